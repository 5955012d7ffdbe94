//! The engine that asks gatesat's own [`Solver`] about each goal, for a short while.
//!
//! It finds the witnesses that are too rare for random patterns, and short proofs.

mod solver;

pub(super) use solver::{Allowance, Exchange, InputValue, Model, Solution, Solver};

use super::Engine;
use super::goal_by_goal::solve_goal_by_goal;
use super::outcome::Stage;
use super::problem::Problem;
use crate::circuit::{Answer, Assignment};
use crate::support::budget::Limit;

/// With more active gates than this, the solver starts afresh before the next goal.
const MOST_ACTIVE_GATES: usize = 20_000;

/// Conflict-driven search on one goal after another.
pub(super) struct Search {
    pub conflicts_per_goal: u64,
    /// The propagations that may go on goals for which no witness is found. Refutations count too,
    /// because sweeping would share the work of many proofs.
    pub wasted_propagations: u64,
}

impl Engine for Search {
    fn run(&mut self, problem: &mut Problem) -> Result<(), Limit> {
        let graph = problem.graph();
        let mut solver = Solver::new(problem.settings());
        let _timer = problem.settings().progress.enter(Stage::Search);
        let mut waste_left = self.wasted_propagations;

        solve_goal_by_goal(problem, Stage::Search, |target| {
            if solver.active_gates() > MOST_ACTIVE_GATES {
                solver.recycle(graph);
            }

            let work_before = solver.work();
            let answer = match solver.solve(graph, &[target], self.conflicts_per_goal) {
                Solution::Satisfiable(model) => {
                    return Some(Answer::Satisfiable(witness(&model, graph.input_count())));
                }
                Solution::Unsatisfiable => Answer::Unsatisfiable,
                Solution::Unknown(limit) => Answer::Unknown(limit),
            };
            waste_left = waste_left.checked_sub(solver.work() - work_before)?;
            Some(answer)
        })
    }
}

/// The model, with 0 for each input that it leaves open.
fn witness(model: &[InputValue], input_count: usize) -> Assignment {
    let ones = model.iter().filter(|input| input.value);
    Assignment::with_ones(input_count, ones.map(|input| input.position as usize))
}
