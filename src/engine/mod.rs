//! Decides goals on an arena. The engines see gates and goals, never names or spans.
//!
//! [`decide`] makes a [`Problem`] of the goals and hands it to one [`Engine`] after another, in
//! the order and with the budgets that `schedule/plan.rs` lists. Each engine settles what it can.
//! At the end, every witness is checked on the arena.
//!
//! Questions over time are about a machine and not an arena. They have their own engines in
//! `sequential`, which call on these.
//!
//! To add an engine, give it a folder with a type that implements [`Engine`], a [`Stage`] by
//! which results name it, and a line in the plan.

// The engines.
mod algebra;
mod bdd;
mod cnf;
mod hashing;
mod paper;
mod search;
mod sequential;
mod simulate;
mod sweep;

// What they work on and share.
mod goal_by_goal;
mod graph;
mod lanes;
mod outcome;
mod partition;
mod problem;
mod progress;
mod proof;
mod settings;
mod sides;
mod threads;
mod vectors;
mod verdicts;
mod witness_check;

// The questions that are put to them.
mod count;
mod enumerate;
mod schedule;

pub(crate) use cnf::{External, minimal_core};
pub(crate) use count::{Uncounted, count};
pub(crate) use enumerate::enumerate;
pub(crate) use outcome::{Outcome, Stage};
pub(crate) use progress::Progress;
pub(crate) use proof::Proof;
pub(crate) use schedule::{decide, decide_by_the_paper, decide_externally};
pub(crate) use sequential::{
    Correspondence, Equality, Reach, TimedOutcome, decide_over_time, find_correspondence,
};
pub(crate) use settings::{Effort, Settings};
pub(crate) use witness_check::check_answers;

use crate::support::budget::Limit;
use problem::Problem;

/// A method of settling goals. The fields of a type that implements this are its budget, which
/// counts work and not seconds, so that one thread and one seed give one result.
trait Engine: Send {
    /// Settles the open goals that it can, and may leave the problem simpler than it found it.
    /// If a proof is being written, an engine that cannot add to it must refute nothing.
    ///
    /// Running out of budget is no error. An error says that the run is over, because it was
    /// stopped or because nothing is left to settle.
    fn run(&mut self, problem: &mut Problem) -> Result<(), Limit>;

    /// About how many bytes `run` would take. The default suits a solver on the whole graph.
    fn memory(&self, problem: &Problem) -> usize {
        200 * problem.graph().len()
    }

    /// Whether the run ends if there is no memory for it, rather than going on without it.
    fn is_needed(&self) -> bool {
        false
    }

    /// Whether it can tell beforehand that `run` would settle every goal.
    fn is_sure_to_finish(&self, _problem: &Problem) -> bool {
        false
    }
}
