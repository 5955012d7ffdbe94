//! Counts the patterns that make a function true, from the paths of its diagram.

use std::collections::BTreeMap;

use num_bigint::BigUint;

use super::builder::{Builder, Limits};
use super::edge::Edge;
use super::manager::Manager;
use super::order::{Order, deepest_first};
use crate::engine::count::Share;
use crate::engine::graph::{Graph, Lit};
use crate::support::budget::{Budget, Limit};

/// An operation recurses once for each input, so more would take too much of the stack.
const MOST_INPUTS: usize = 2048;

/// The steps of each attempt in the first round, and how many times more each later round gives.
const FIRST_STEPS: u64 = 1 << 20;
const GROWTH_OF_STEPS: u64 = 4;

/// A function to count.
#[derive(Clone, Copy)]
pub(in crate::engine) struct Subject<'a> {
    pub graph: &'a Graph,
    pub root: Lit,
    /// For the input at each position of an assignment, which bit of its word it is.
    pub significance: &'a [usize],
}

/// A way to build the diagram. Its size depends wholly on the order, and no one order suits all.
#[derive(Clone, Copy)]
pub(in crate::engine) struct Attempt {
    order: Order,
    sifts: bool,
}

pub(in crate::engine) const ATTEMPTS: [Attempt; 5] = [
    Attempt {
        order: Order::Interleaved,
        sifts: false,
    },
    Attempt {
        order: Order::BySignificance,
        sifts: false,
    },
    Attempt {
        order: Order::Interleaved,
        sifts: true,
    },
    Attempt {
        order: Order::DepthFirst,
        sifts: true,
    },
    Attempt {
        order: Order::FarthestFirst,
        sifts: false,
    },
];

/// Makes each attempt in turn, in rounds of rising budgets.
pub(in crate::engine) fn count_by_diagram(
    subject: Subject,
    budget: &mut Budget,
) -> Result<Share, Limit> {
    let mut attempts = ATTEMPTS.to_vec();
    let mut steps = FIRST_STEPS;

    while !attempts.is_empty() {
        let mut unfinished = Vec::new();
        for attempt in attempts {
            let allowed = steps.min(budget.steps_left());
            let mut own = budget.part(allowed);
            let share = attempt.count(subject, &mut own);
            budget.spend((allowed - own.steps_left()) as usize)?;

            match share {
                // One that has steps left ran out of memory, and would do so again.
                Err(Limit::Budget) if own.steps_left() > 0 => {}
                Err(Limit::Budget) if budget.steps_left() > 0 => unfinished.push(attempt),
                _ => return share,
            }
        }
        attempts = unfinished;
        steps *= GROWTH_OF_STEPS;
    }
    Err(Limit::Budget)
}

impl Attempt {
    pub fn count(self, subject: Subject, budget: &mut Budget) -> Result<Share, Limit> {
        let Subject {
            graph,
            root,
            significance,
        } = subject;
        let vertices = deepest_first(graph, &[root]).vars;
        let gates = vertices
            .iter()
            .filter(|&&var| graph.vertex(var).operands().is_some());

        let mut inputs = self.order.inputs(graph, &vertices, significance);
        // A gate on an input above all the others adds one node, and on one below them copies all.
        inputs.reverse();

        let limits = Limits {
            inputs: MOST_INPUTS,
            sifts: self.sifts,
        };
        let mut builder = Builder::new(
            graph,
            &vertices,
            &[root],
            limits,
            budget.part(budget.steps_left()),
        );
        let built = inputs
            .iter()
            .chain(gates)
            .try_for_each(|&var| builder.build(var));
        let share = built.and_then(|()| builder.share(root));

        *budget = budget.part(builder.steps_left());
        share
    }
}

/// All the patterns start at the root, and each node sends half of those that reach it each way.
/// Going level by level keeps only a front of the numbers, which may be long.
pub(super) fn share_of_paths(manager: &mut Manager, root: Edge) -> Result<Share, Limit> {
    let inputs = manager.nodes.variable_count();
    let place = |manager: &Manager, edge: Edge| {
        let variable = manager.nodes.get(edge.node()).variable;
        (manager.levels[variable as usize], edge)
    };

    let mut front = BTreeMap::from([(place(manager, root), BigUint::from(1_u8) << inputs)]);
    let mut ones = BigUint::ZERO;
    while let Some(((_, edge), patterns)) = front.pop_first() {
        manager.budget.spend(1)?;
        if edge == Edge::TRUE {
            ones = patterns;
        } else if edge != Edge::FALSE {
            let half = patterns >> 1;
            let variable = manager.nodes.get(edge.node()).variable;
            let cofactors = manager.nodes.cofactors(edge, variable);
            for child in [cofactors.low, cofactors.high] {
                *front.entry(place(manager, child)).or_default() += &half;
            }
        }
    }
    Ok(Share { ones, inputs })
}
