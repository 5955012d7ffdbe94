//! Seeded random arenas and their truth tables, for the engines' tests.

use super::{Arena, Assignment, Goal, Node, NodeId};

/// Operands are mostly recent nodes, which gives reconvergence and many constant gates.
pub(crate) fn arena(seed: u64, max_inputs: usize, max_gates: usize) -> Arena {
    let mut rng = fastrand::Rng::with_seed(seed);
    let mut arena = Arena::new(rng.usize(1..=max_inputs));
    for _ in 0..rng.usize(1..=max_gates) {
        let len = arena.len();
        let mut operand = || match rng.u8(..40) {
            0 => NodeId::new(rng.usize(..2)),
            1..20 => NodeId::new(rng.usize(2..len)),
            _ => NodeId::new(rng.usize(len.saturating_sub(6).max(2)..len)),
        };
        let (a, b) = (operand(), operand());
        arena.push([Node::And(a, b), Node::Or(a, b), Node::Not(a)][rng.usize(..3)]);
    }
    arena
}

/// Both values of every node.
pub(crate) fn goals(arena: &Arena) -> Vec<Goal> {
    arena
        .iter()
        .flat_map(|(node, _)| [true, false].map(|value| Goal { node, value }))
        .collect()
}

/// One pattern at a time, sharing no code with the word-wide evaluation that it checks.
pub(crate) fn values(arena: &Arena, input: impl Fn(usize) -> bool) -> Vec<bool> {
    let mut values: Vec<bool> = Vec::new();
    for (_, node) in arena.iter() {
        values.push(match node {
            Node::Constant(value) => value,
            Node::Input(position) => input(position as usize),
            Node::And(a, b) => values[a.index()] && values[b.index()],
            Node::Or(a, b) => values[a.index()] || values[b.index()],
            Node::Not(a) => !values[a.index()],
        });
    }
    values
}

pub(crate) fn meets(arena: &Arena, goal: Goal, pattern: &Assignment) -> bool {
    values(arena, |position| pattern.get(position))[goal.node.index()] == goal.value
}

/// The values that each node takes anywhere in the truth table.
pub(crate) struct Truth(Vec<[bool; 2]>);

impl Truth {
    pub fn of(arena: &Arena) -> Self {
        let mut seen = vec![[false; 2]; arena.len()];
        for row in 0..1_usize << arena.input_count() {
            for (seen, value) in seen
                .iter_mut()
                .zip(values(arena, |bit| row >> bit & 1 == 1))
            {
                seen[usize::from(value)] = true;
            }
        }
        Self(seen)
    }

    pub fn allows(&self, goal: Goal) -> bool {
        self.0[goal.node.index()][usize::from(goal.value)]
    }
}
