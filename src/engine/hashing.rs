//! The two steps that give the other engines their graph. Each takes linear time, and so needs no
//! budget.

use super::Engine;
use super::outcome::Stage;
use super::problem::Problem;
use crate::support::budget::Limit;

/// Structural hashing, which derives the graph from the arena. That alone settles a goal that
/// compares two copies of one structure.
pub(super) struct Hashing;

impl Engine for Hashing {
    fn memory(&self, problem: &Problem) -> usize {
        30 * problem.verdicts.arena.len()
    }

    fn is_needed(&self) -> bool {
        true
    }

    fn run(&mut self, problem: &mut Problem) -> Result<(), Limit> {
        problem.settings().stop.check()?;
        let timer = problem.settings().progress.enter(Stage::Hashing);
        problem.derive_graph();
        drop(timer);

        problem.settle_constant_targets(Stage::Hashing);
        Ok(())
    }
}

/// Cuts the graph down to the cones of the goals that are still open.
pub(super) struct Trimming;

impl Engine for Trimming {
    fn memory(&self, problem: &Problem) -> usize {
        24 * problem.graph().len()
    }

    fn run(&mut self, problem: &mut Problem) -> Result<(), Limit> {
        problem.trim();
        Ok(())
    }
}
