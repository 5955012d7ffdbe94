//! Decides whether a machine can reach a goal: make a node 1 in some frame after its start.
//!
//! `simulate` and `unroll` find runs. `registers` and `signals` prove equalities by `induction`,
//! and merge what is equal, which often leaves the goal a constant; `retime` helps them. `ic3`
//! finds runs and invariants. `schedule` gives them their turns. They work on a `system`, and copy it into `frames`.
//!
//! Every run is replayed on the machine before it counts.

mod correspondence;
mod frames;
mod ic3;
mod induction;
mod reached;
mod reduction;
mod registers;
mod retime;
mod schedule;
mod signals;
mod simulate;
mod system;
#[cfg(test)]
mod tests;
mod unroll;

pub(crate) use correspondence::{Correspondence, Equality, find_correspondence};
pub(crate) use reached::{Reach, TimedOutcome};
pub(crate) use schedule::decide_over_time;

use super::cnf::{Assumptions, GraphSolver};
use super::graph::Graph;
use crate::support::budget::{Budget, Limit};

/// A conflict takes about as long as giving a value to this many variables.
const STEPS_PER_CONFLICT: u64 = 500;
/// So does the start of any call of the solver.
const STEPS_PER_CALL: u64 = 200;

/// Asks the solver, and takes the work that it does out of the budget.
fn is_satisfiable(
    solver: &mut GraphSolver,
    graph: &Graph,
    assumptions: Assumptions,
    budget: &mut Budget,
) -> Result<bool, Limit> {
    let conflicts_before = solver.conflicts();
    let most_conflicts = budget.steps_left() / STEPS_PER_CONFLICT;
    let is_satisfiable = solver.is_satisfiable(graph, assumptions, Some(most_conflicts))?;

    let mut steps = STEPS_PER_CALL + (solver.conflicts() - conflicts_before) * STEPS_PER_CONFLICT;
    if is_satisfiable {
        steps += solver.size() as u64;
    }
    budget.spend(steps as usize)?;
    Ok(is_satisfiable)
}
