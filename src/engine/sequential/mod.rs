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

/// A step is the propagation of one literal. Learning from a conflict takes about this many.
const STEPS_PER_CONFLICT: u64 = 200;
/// So does the start of any call of the solver.
const STEPS_PER_CALL: u64 = 200;
/// Both also take a step for this many of the solver's vertices.
const VERTICES_PER_STEP: u64 = 16;

/// Asks the solver, and takes the work that it does out of the budget.
fn is_satisfiable(
    solver: &mut GraphSolver,
    graph: &Graph,
    assumptions: Assumptions,
    budget: &mut Budget,
) -> Result<bool, Limit> {
    let before = solver.work();
    let for_size = solver.size() as u64 / VERTICES_PER_STEP;
    let most_conflicts = budget.steps_left() / (STEPS_PER_CONFLICT + for_size);
    let is_satisfiable = solver.is_satisfiable(graph, assumptions, Some(most_conflicts))?;

    let after = solver.work();
    let steps = STEPS_PER_CALL
        + for_size
        + (after.conflicts - before.conflicts) * STEPS_PER_CONFLICT
        + (after.propagations - before.propagations);
    budget.spend(steps as usize)?;
    Ok(is_satisfiable)
}
