//! The loop of the engines that ask a solver about one goal at a time.
//!
//! A witness for one goal often meets its neighbours too, and simulating it costs less than asking
//! again. So the witnesses are gathered in batches and tried on all the goals that are open.

use super::graph::Lit;
use super::outcome::Stage;
use super::problem::Problem;
use super::simulate::{Patterns, try_patterns};
use crate::circuit::Answer;
use crate::support::budget::Limit;

/// A batch that settles no more goals than this was not worth its cost, and the next is larger.
const FEW_GOALS: usize = 4;

/// Asks `solve` whether each open target can be true, but for those that are constants. `solve`
/// returns `None` when its budget is spent, which ends the loop.
pub(super) fn solve_goal_by_goal(
    problem: &Problem,
    stage: Stage,
    mut solve: impl FnMut(Lit) -> Option<Answer>,
) -> Result<(), Limit> {
    let stop = &problem.settings().stop;
    let mut witnesses = Vec::new();
    let mut batch_size = 1;

    for &target in problem.targets() {
        if !problem.verdicts.is_open(target.goal) || target.lit.is_constant() {
            continue;
        }

        stop.check()?;
        let Some(answer) = solve(target.lit) else {
            break;
        };
        if let Some(witness) = answer.witness() {
            witnesses.push(witness.clone());
        }
        problem.settle(target, answer, stage);

        if witnesses.len() >= batch_size {
            stop.check()?;
            let open = problem.open_targets();
            try_patterns(problem, &open, Patterns::Given(&witnesses), stage)?;
            witnesses.clear();

            let settled = open.len() - problem.open_targets().len();
            if settled <= FEW_GOALS {
                batch_size *= 2;
            }
        }
    }
    stop.check()
}
