//! Binary decision diagrams, for cones that are too wide to simulate and too full of XOR to search.
//!
//! Sums of many independent bits are the usual case: their diagrams stay small. Those of a
//! multiplier never do, so this has a budget like any other engine. A target's diagram is the
//! constant false just when the target is impossible, and any path to true is a witness.

mod builder;
mod count;
mod edge;
mod manager;
mod nodes;
mod order;
mod sift;

use super::Engine;

use super::outcome::Stage;
use super::problem::{Problem, literals};
use crate::support::budget::{Budget, Limit};
use builder::{Builder, Limits};
#[cfg(test)]
pub(super) use count::ATTEMPTS;
pub(super) use count::{Subject, count_by_diagram};
use order::deepest_first;

/// More inputs would make sifting slow, and take the time of the other engines.
const LIMITS: Limits = Limits {
    inputs: 256,
    sifts: true,
};

/// Builds the diagram of each open target. It can add nothing to a proof, and steps aside for one.
pub(super) struct Diagrams {
    /// How many nodes it may visit, in operations, garbage collection and sifting together.
    pub steps: u64,
    /// A graph of this many vertices or more is not tried.
    pub vertex_limit: u64,
}

impl Engine for Diagrams {
    fn run(&mut self, problem: &mut Problem) -> Result<(), Limit> {
        if problem.graph().len() as u64 >= self.vertex_limit {
            return Ok(());
        }

        let settings = problem.settings();
        if settings.proof.is_none() {
            let _timer = settings.progress.enter(Stage::Diagrams);
            // Whatever was settled before the budget ran out stays settled.
            let _ = settle_targets(problem, Budget::new(self.steps, &settings.stop));
        }
        settings.stop.check()
    }
}

/// Settles the open targets in turn, for as long as the budget lasts.
fn settle_targets(problem: &Problem, budget: Budget) -> Result<(), Limit> {
    let graph = problem.graph();
    let targets = problem.open_targets();
    let roots = literals(&targets);

    let order = deepest_first(graph, &roots);

    let mut builder = Builder::new(graph, &order.vars, &roots, LIMITS, budget);
    let mut start = 0;
    for (target, end) in targets.into_iter().zip(order.ends) {
        for &var in &order.vars[start..end] {
            builder.build(var)?;
        }
        start = end;

        problem.settle(target, builder.answer(target.lit), Stage::Diagrams);
    }
    Ok(())
}
