//! Seeded random arenas and their truth tables, for the engines' tests.

use fastrand::Rng;

use super::{Arena, Assignment, Goal, Node, NodeId};

/// A random arena with at least one input and one gate. One seed always gives the same arena.
pub(crate) fn arena(seed: u64, max_inputs: usize, max_gates: usize) -> Arena {
    let mut rng = Rng::with_seed(seed);
    let mut arena = Arena::new(rng.usize(1..=max_inputs));

    for _ in 0..rng.usize(1..=max_gates) {
        let a = operand(&arena, &mut rng);
        let b = operand(&arena, &mut rng);
        arena.push(match rng.usize(..3) {
            0 => Node::And(a, b),
            1 => Node::Or(a, b),
            _ => Node::Not(a),
        });
    }
    arena
}

/// Operands are mostly recent nodes, which gives reconvergence and many constant gates.
fn operand(arena: &Arena, rng: &mut Rng) -> NodeId {
    const RECENT_NODES: usize = 6;

    let constants = 0..arena.first_input();
    let others = arena.first_input()..arena.len();
    let recent = others.end.saturating_sub(RECENT_NODES).max(others.start)..others.end;

    let candidates = match rng.u8(..40) {
        0 => constants,
        1..20 => others,
        _ => recent,
    };
    NodeId::new(rng.usize(candidates))
}

/// A goal for each value of every node.
pub(crate) fn goals(arena: &Arena) -> Vec<Goal> {
    arena
        .iter()
        .flat_map(|(node, _)| [true, false].map(|value| Goal { node, value }))
        .collect()
}

/// Every node's value under one pattern. This shares no code with the arena's own evaluation, so
/// that it can check it.
pub(crate) fn values(arena: &Arena, input: impl Fn(usize) -> bool) -> Vec<bool> {
    let mut values: Vec<bool> = Vec::new();
    for (_, node) in arena.iter() {
        let value = match node {
            Node::Constant(value) => value,
            Node::Input(position) => input(position as usize),
            Node::And(a, b) => values[a.index()] && values[b.index()],
            Node::Or(a, b) => values[a.index()] || values[b.index()],
            Node::Not(a) => !values[a.index()],
        };
        values.push(value);
    }
    values
}

/// Whether the pattern is a witness for the goal.
pub(crate) fn meets(arena: &Arena, goal: Goal, pattern: &Assignment) -> bool {
    let values = values(arena, |position| pattern.get(position));
    values[goal.node.index()] == goal.value
}

/// The right answer to every goal of an arena, found by trying all the patterns.
pub(crate) struct Truth {
    can_be_zero: Vec<bool>,
    can_be_one: Vec<bool>,
}

impl Truth {
    pub fn of(arena: &Arena) -> Self {
        let mut truth = Self {
            can_be_zero: vec![false; arena.len()],
            can_be_one: vec![false; arena.len()],
        };

        for pattern in 0..1_usize << arena.input_count() {
            let values = values(arena, |position| pattern >> position & 1 == 1);
            for (node, value) in values.into_iter().enumerate() {
                truth.can_be_zero[node] |= !value;
                truth.can_be_one[node] |= value;
            }
        }
        truth
    }

    /// Whether some pattern meets the goal.
    pub fn allows(&self, goal: Goal) -> bool {
        if goal.value {
            self.can_be_one[goal.node.index()]
        } else {
            self.can_be_zero[goal.node.index()]
        }
    }
}
