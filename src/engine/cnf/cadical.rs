//! The engine that asks CaDiCaL about each goal that the others have left.

use super::graph_solver::GraphSolver;
use crate::circuit::Answer;
use crate::engine::Engine;
use crate::engine::goal_by_goal::solve_goal_by_goal;
use crate::engine::outcome::Stage;
use crate::engine::problem::Problem;
use crate::support::budget::Limit;

/// The conflicts are shared equally among the open goals, but in no more parts than this.
const MOST_SHARES: u64 = 4;

/// A call takes time in proportion to the graph, even when it meets no conflict. This many
/// vertices are charged as one conflict.
const VERTICES_PER_CONFLICT: u64 = 500;

/// CaDiCaL on the clauses of the graph.
pub(in crate::engine) struct Cadical {
    /// The conflicts allowed for all the goals together.
    pub conflicts: u64,
    /// A graph of this many vertices or more is not tried.
    pub vertex_limit: u64,
}

impl Engine for Cadical {
    fn memory(&self, problem: &Problem) -> usize {
        1_200 * problem.graph().len()
    }

    fn run(&mut self, problem: &mut Problem) -> Result<(), Limit> {
        let vertices = problem.graph().len() as u64;
        if vertices >= self.vertex_limit {
            return Ok(());
        }

        let mut solver = GraphSolver::new(problem.settings());
        let _timer = problem.settings().progress.enter(Stage::Cadical);

        let shares = (problem.open_targets().len() as u64).clamp(1, MOST_SHARES);
        let conflicts_per_goal = self.conflicts / shares;
        let mut conflicts_left = self.conflicts;

        solve_goal_by_goal(problem, Stage::Cadical, |target| {
            if conflicts_left == 0 {
                return None;
            }

            let answer = solver.solve(problem.graph(), target, Some(conflicts_per_goal));
            let spent = match answer {
                Answer::Unknown(_) => conflicts_per_goal,
                _ => vertices / VERTICES_PER_CONFLICT + 1,
            };
            conflicts_left = conflicts_left.saturating_sub(spent);
            Some(answer)
        })
    }
}
