//! The engine that tries every pattern, and so refutes each goal for which it finds no witness.
//!
//! Its cost doubles with each input. If all the goals together are too much for the budget, it
//! takes those that depend on the fewest inputs.

use super::patterns::{Patterns, UNCOUNTABLE_INPUTS};
use super::support::{Group, group_by_support};
use super::witnesses::Simulator;
use crate::circuit::Answer;
use crate::engine::Engine;
use crate::engine::graph::Graph;
use crate::engine::outcome::Stage;
use crate::engine::problem::Problem;
use crate::support::budget::Limit;

/// When some goals will be left in any case, the budget is divided by this, since whatever settles
/// those may settle the others too.
const PARTIAL_WORK_DIVISOR: u64 = 16;

/// A support is too wide if even a cone of this many gates over it would exceed the budget.
const SMALL_CONE_GATES: usize = 32;

/// Compiling a program is charged as this many runs of it.
const RUNS_PER_COMPILATION: u64 = 4;

/// Simulation of all patterns. It can add nothing to a proof, so it steps aside for one.
pub(in crate::engine) struct ExhaustiveSimulation {
    /// The operations on a block that it may take in all.
    pub work: u64,
}

impl Engine for ExhaustiveSimulation {
    fn run(&mut self, problem: &mut Problem) -> Result<(), Limit> {
        if problem.settings().proof.is_some() {
            return Ok(());
        }
        let _timer = problem.settings().progress.enter(Stage::Simulation);

        if self.is_sure_to_finish(problem) {
            let everything = Group {
                input_count: used_inputs(problem.graph()),
                targets: problem.open_targets(),
            };
            return exhaust(problem, &[everything], self.work);
        }

        let work = self.work / PARTIAL_WORK_DIVISOR;
        let groups = group_by_support(problem.graph(), problem.open_targets(), most_inputs(work));
        exhaust(problem, &groups, work)
    }

    fn is_sure_to_finish(&self, problem: &Problem) -> bool {
        let graph = problem.graph();
        problem.settings().proof.is_none()
            && work_to_exhaust(used_inputs(graph), graph.len()) <= self.work
    }
}

/// Settles the groups in turn, and skips those that would take more work than is left.
fn exhaust(problem: &Problem, groups: &[Group], mut work_left: u64) -> Result<(), Limit> {
    for group in groups {
        problem.settings().stop.check()?;

        // Compiling reads the whole graph.
        let Some(available) = work_left.checked_sub(problem.graph().len() as u64) else {
            break;
        };
        let simulator = Simulator::compile(problem, &group.targets);
        let program = &simulator.program;
        work_left = available.saturating_sub(program.cost() * RUNS_PER_COMPILATION);

        let needed = work_to_exhaust(group.input_count, program.instructions.len());
        if needed > available {
            continue;
        }
        work_left = work_left.min(available - needed);

        simulator.run(Patterns::All, Stage::Simulation)?;
        // This changes nothing for the targets that have just been given a witness.
        for &target in &group.targets {
            problem.settle(target, Answer::Unsatisfiable, Stage::Simulation);
        }
    }
    Ok(())
}

fn work_to_exhaust(inputs: usize, gates: usize) -> u64 {
    Patterns::All.blocks(inputs).saturating_mul(gates as u64)
}

/// The widest support that is worth looking at with this much work.
fn most_inputs(work: u64) -> usize {
    (0..UNCOUNTABLE_INPUTS)
        .take_while(|&inputs| work_to_exhaust(inputs, SMALL_CONE_GATES) <= work)
        .last()
        .unwrap_or(0)
}

fn used_inputs(graph: &Graph) -> usize {
    let vertices = graph.vertices().iter();
    vertices
        .filter_map(|vertex| vertex.input_position())
        .count()
}
