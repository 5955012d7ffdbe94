//! Finds the bits that the goals compare.
//!
//! A miter and a claim with `==` both end in XORs under a few ANDs and ORs. They are looked for in
//! the arena, because hashing forgets which operand was the left one, and whether both were negated.

use crate::circuit::{Arena, Goal, Node, NodeId};

/// A goal with constraints, and a claim of the form `!condition || a == b`, have the XORs under this
/// many conjunctions.
const MOST_CONJUNCTIONS: usize = 2;

/// A longer conjunction is taken for a part of the design.
const MOST_CONJUNCTS: usize = 64;

/// Two nodes whose difference may help to meet a goal.
pub(super) struct Comparison {
    /// The XOR of the two.
    pub differs: NodeId,
    pub left: NodeId,
    pub right: NodeId,
    /// What else has to be so for that, such as the constraints.
    pub conditions: Vec<Goal>,
}

/// A goal that has yet to be looked into.
struct Pending {
    goal: Goal,
    conditions: Vec<Goal>,
    conjunctions_above: usize,
}

/// The comparisons of all the goals, in the order of the arena.
pub(super) fn find_comparisons(arena: &Arena, goals: &[Goal]) -> Vec<Comparison> {
    let mut comparisons = Vec::new();
    let mut is_seen = vec![false; arena.len()];
    let roots = goals.iter().map(|&goal| Pending {
        goal,
        conditions: Vec::new(),
        conjunctions_above: 0,
    });
    let mut stack: Vec<Pending> = roots.collect();

    while let Some(pending) = stack.pop() {
        let goal = without_inverters(arena, pending.goal);
        if std::mem::replace(&mut is_seen[goal.node.index()], true) {
            continue;
        }

        match shape(arena, goal) {
            Shape::Difference([left, right]) => comparisons.push(Comparison {
                differs: goal.node,
                left,
                right,
                conditions: pending.conditions,
            }),
            Shape::Either(operands) => stack.extend(operands.map(|goal| Pending {
                goal,
                conditions: pending.conditions.clone(),
                ..pending
            })),
            Shape::Both(_) if pending.conjunctions_above < MOST_CONJUNCTIONS => {
                push_conjuncts(&conjuncts(arena, goal), &pending, &mut stack);
            }
            Shape::Both(_) | Shape::Other => {}
        }
    }

    comparisons.sort_by_key(|comparison| comparison.differs);
    comparisons
}

/// Each conjunct matters only where the others are met.
fn push_conjuncts(conjuncts: &[Goal], above: &Pending, stack: &mut Vec<Pending>) {
    for (index, &goal) in conjuncts.iter().enumerate() {
        let others = [&conjuncts[..index], &conjuncts[index + 1..]];
        stack.push(Pending {
            goal,
            conditions: [&above.conditions, others[0], others[1]].concat(),
            conjunctions_above: above.conjunctions_above + 1,
        });
    }
}

/// What it takes to meet a goal.
enum Shape {
    Difference([NodeId; 2]),
    Both([Goal; 2]),
    Either([Goal; 2]),
    Other,
}

fn shape(arena: &Arena, goal: Goal) -> Shape {
    let operands = |a, b| [a, b].map(|node| Goal { node, ..goal });
    match (
        xor_operands(arena, goal.node),
        arena.node(goal.node),
        goal.value,
    ) {
        (Some(nodes), _, true) => Shape::Difference(nodes),
        (Some(_), _, false) => Shape::Other,
        (None, Node::And(a, b), true) | (None, Node::Or(a, b), false) => {
            Shape::Both(operands(a, b))
        }
        (None, Node::And(a, b) | Node::Or(a, b), _) => Shape::Either(operands(a, b)),
        _ => Shape::Other,
    }
}

/// The operands of a node of the form that [`Arena::xor`] and the operator `^` make.
fn xor_operands(arena: &Arena, node: NodeId) -> Option<[NodeId; 2]> {
    if let Node::And(either, not_both) = arena.node(node)
        && let Node::Or(a, b) = arena.node(either)
        && let Node::Not(both) = arena.node(not_both)
        && arena.node(both) == Node::And(a, b)
    {
        return Some([a, b]);
    }
    None
}

/// The goals that make up a conjunction, or none if they are too many.
fn conjuncts(arena: &Arena, goal: Goal) -> Vec<Goal> {
    let mut conjuncts = Vec::new();
    let mut stack = vec![goal];

    while let Some(goal) = stack.pop() {
        let goal = without_inverters(arena, goal);
        match shape(arena, goal) {
            Shape::Both(operands) => stack.extend(operands),
            _ => conjuncts.push(goal),
        }
        if conjuncts.len() + stack.len() > MOST_CONJUNCTS {
            return Vec::new();
        }
    }
    conjuncts
}

fn without_inverters(arena: &Arena, mut goal: Goal) -> Goal {
    while let Node::Not(node) = arena.node(goal.node) {
        let value = !goal.value;
        goal = Goal { node, value };
    }
    goal
}
