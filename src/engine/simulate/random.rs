//! The engine that tries random patterns. It finds most witnesses, and can refute nothing.

use super::patterns::Patterns;
use super::witnesses::Simulator;
use crate::engine::Engine;
use crate::engine::outcome::Stage;
use crate::engine::problem::Problem;
use crate::support::budget::Limit;

const FIRST_PASS_BLOCKS: u64 = 4;
/// Each pass has this many times the patterns of the last.
const GROWTH: u64 = 4;

/// Each seed of the user's stands for this many of ours, so that every pass has its own.
const SEEDS_PER_RUN: u64 = 8;

/// Makes passes of ever more random patterns, for as long as they find witnesses.
pub(in crate::engine) struct RandomSimulation {
    /// The most passes that it makes.
    pub passes: u64,
    /// The operations on a block that one pass may take. It always tries at least one block.
    pub work_per_pass: u64,
}

impl Engine for RandomSimulation {
    fn memory(&self, problem: &Problem) -> usize {
        50 * problem.graph().len()
    }

    fn run(&mut self, problem: &mut Problem) -> Result<(), Limit> {
        let settings = problem.settings();
        let _timer = settings.progress.enter(Stage::Simulation);
        let first_seed = settings.seed.wrapping_mul(SEEDS_PER_RUN);
        let mut wanted_blocks = FIRST_PASS_BLOCKS;

        for pass in 0..self.passes {
            settings.stop.check()?;
            let open = problem.open_targets();
            let simulator = Simulator::compile(problem, &open);

            let affordable_blocks = self.work_per_pass / simulator.program.cost().max(1);
            let patterns = Patterns::Random {
                seed: first_seed.wrapping_add(pass),
                blocks: wanted_blocks.min(affordable_blocks).max(1),
            };
            simulator.run(patterns, Stage::Simulation)?;

            if problem.open_targets().len() == open.len() {
                break;
            }
            wanted_blocks *= GROWTH;
        }
        Ok(())
    }
}
