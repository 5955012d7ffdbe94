//! Decides whether two designs compute the same.
//!
//! The pairing says which port bits correspond. The miter feeds both designs the same inputs, and
//! has a goal for each pair of outputs: that they differ. The engines decide those goals, and the
//! comparison reads their outcomes back in the terms of the two designs.
//!
//! Registers are cut open: what one holds is an input, and what it is fed is an output. They are
//! paired and compared like any other port, so the verdict covers every state. Black boxes are
//! cut out in the same way.
//!
//! The left design is the specification: where one of its outputs is `x`, any value will do.

mod black_boxes;
mod comparison;
mod ignored;
mod mismatch;
mod miter;
mod pairing;
mod registers;
mod unpaired;

pub(crate) use comparison::{ComparedPair, Comparison, Difference, PairedBoxes};
pub(crate) use ignored::inputs_to_borrow;
pub(crate) use pairing::Matching;

use self::miter::Miter;
use self::pairing::Pairing;
use super::constraints::check_constraints;
use super::error::QueryError;
use super::problem::Problem;
use super::sides::{Side, Sides};
use super::strategy::Strategy;
use crate::diagnostic::{Code, Diagnostic};

use crate::circuit::{Answer, Circuit};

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

/// Compares the problem's design, which is the left one, with `right` under its constraints.
pub(crate) fn equiv(
    problem: &Problem,
    right: &Circuit,
    options: EquivOptions,
    strategy: &Strategy,
) -> Result<Comparison, EquivError> {
    let left = &problem.circuit;
    let designs = Sides { left, right };
    let pairing = Pairing::find(designs, options)?;
    let mut miter = Miter::build(problem, right, &pairing);

    // There must be outputs to compare, they must have values, and some input must count.
    if miter.goals.is_empty() {
        return Err(nothing_to_compare(left).into());
    }
    for side in Side::BOTH {
        miter
            .check_known(side)
            .map_err(|diagnostic| EquivError { diagnostic, side })?;
    }
    let feasibility = check_constraints(problem, strategy)?;

    let mut strategy = strategy.clone();
    strategy.settings.wants_one_witness = !options.settles_all_outputs;
    strategy.settings.progress.begin(miter.goals.len(), 1);
    let answers = strategy.decide(&miter.arena, &miter.goals, || left.node_names())?;

    let outcome = feasibility.qualify(comparison::overall_outcome(&answers.outcomes));
    let why = (strategy.explains && outcome.answer == Answer::Unsatisfiable)
        .then(|| miter.explain_agreement(&strategy.settings.stop));

    Ok(Comparison::new(miter, &pairing, answers, outcome, why))
}

fn nothing_to_compare(left: &Circuit) -> QueryError {
    let message = format!("`{}` has no outputs to ask about", left.name);
    let help = if left.outputs.is_empty() {
        "give it an output, or choose another module with `--top`"
    } else {
        "leave at least one output that is not ignored"
    };
    Diagnostic::new(Code::BadArgument, message)
        .help(help)
        .into()
}
