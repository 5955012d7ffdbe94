//! Decides whether two designs compute the same.
//!
//! The pairing says which port bits correspond. The miter feeds both designs the same inputs, and
//! has a goal for each pair of outputs: that they differ. The engines decide those goals, and the
//! comparison reads their outcomes back in the terms of the two designs.
//!
//! Where every register has a namesake, they are cut open: what one holds is an input, and what it
//! is fed is an output. They are compared like any other port, so the verdict covers every state.
//! Black boxes are cut out in the same way.
//!
//! Otherwise both designs go into one machine, the product. `relation` looks for equalities between
//! its registers that induction proves, and `runs` for a difference after the start.
//! `task` chooses among these.
//!
//! The left design is the specification: where one of its outputs is `x`, any value will do.

mod assumptions;
mod black_boxes;
mod clocks;
mod comparison;
mod ignored;
mod mismatch;
mod miter;
mod names;
mod pairing;
mod product;
mod registers;
mod relation;
mod runs;
mod task;
mod unpaired;

pub(crate) use assumptions::Assumption;
pub(crate) use comparison::{ComparedPair, Comparison, Coverage, Difference, PairedBoxes};
pub(crate) use ignored::inputs_to_borrow;
pub(crate) use pairing::Matching;

use self::clocks::left_out_clock;
use self::names::Hints;
use self::runs::compare_over_time;
use self::task::Task;
use super::error::QueryError;
use super::problem::Problem;
use super::sides::{Side, Sides};
use super::strategy::Strategy;
use crate::circuit::Circuit;

/// How two designs are compared.
#[derive(Clone, Copy)]
pub(crate) struct EquivOptions<'a> {
    pub matching: Matching,
    /// The ports that need no partner. The left design must have borrowed [`inputs_to_borrow`].
    pub ignored_ports: &'a [String],
    /// Whether to go on after the first difference, until every pair of outputs is settled.
    pub settles_all_outputs: bool,
}

/// Why two designs cannot be compared.
pub(crate) struct EquivError {
    pub diagnostic: QueryError,
    /// The design whose source it points into. One about both counts as the left one's.
    pub side: Side,
}

impl From<QueryError> for EquivError {
    fn from(diagnostic: QueryError) -> Self {
        Self {
            diagnostic,
            side: Side::Left,
        }
    }
}

fn on_side(side: Side) -> impl Fn(QueryError) -> EquivError {
    move |diagnostic| EquivError { diagnostic, side }
}

/// Compares the problem's design, which is the left one, with `right` under its constraints.
pub(crate) fn equiv(
    problem: &Problem,
    right: &Circuit,
    options: EquivOptions,
    strategy: &Strategy,
) -> Result<Comparison, EquivError> {
    let left = &problem.circuit;
    let designs = Sides { left, right };
    let mut task = Task {
        problem,
        designs,
        options,
        strategy: strategy.clone(),
        hints: Hints::find(designs),
        left_out_clock: left_out_clock(designs)?,
    };
    task.strategy.settings.wants_one_witness = !options.settles_all_outputs;

    let mut comparison = match &problem.time {
        Some(time) => compare_over_time(&task, &task.pair_ports()?, time)?,
        None => task.compare()?,
    };
    Assumption::mark_namesakes(&mut comparison.assumptions, designs, &task.hints);
    let assumed = Assumption::of_designs(designs, task.left_out_clock);
    comparison.assumptions.extend(assumed);
    Ok(comparison)
}
