//! SAT sweeping: the paper's pre-processor, extended from "is this gate constant" to "are these
//! two equal".
//!
//! The graph is rebuilt in topological order. Each new vertex that simulation cannot tell from an
//! earlier one is proved equal and merged, so that hashing merges what follows from it for free.
//! On two related designs, that turns one hard question into many easy ones.
//!
//! `sweeper` rebuilds the graph, `candidates` proposes the pairs, and `prover` decides each.

mod budget;
mod candidates;
mod classes;
mod nearby;
mod pair;
mod patterns;
mod pending_values;
mod prover;
mod sweeper;
mod window;

pub(super) use budget::SweepBudget;
pub(super) use patterns::PatternPool;

use super::Engine;
use super::outcome::Stage;
use super::problem::Problem;
use crate::support::budget::Limit;
use sweeper::Sweeper;

/// One sweep, which leaves the problem with a smaller graph. It settles the targets that become
/// constants, and those that its patterns happen to meet.
pub(super) struct Sweeping<'a> {
    pub budget: SweepBudget,
    /// The counterexamples of earlier sweeps, to which this one adds.
    pub patterns: &'a mut PatternPool,
}

impl Engine for Sweeping<'_> {
    fn run(&mut self, problem: &mut Problem) -> Result<(), Limit> {
        let _timer = problem.settings().progress.enter(Stage::Sweeping);

        let swept = Sweeper::new(problem, self.patterns, self.budget).sweep()?;

        problem.replace_graph(swept);
        problem.settle_constant_targets(Stage::Sweeping);
        problem.trim();
        Ok(())
    }
}
