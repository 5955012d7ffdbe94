//! Decides whether two designs compute the same.
//!
//! The pairing says which port bits correspond. The miter feeds both designs the same inputs, and
//! has a goal for each pair of outputs: that they differ. The engines decide those goals, and the
//! comparison reads their outcomes back in the terms of the two designs.
//!
//! Registers are cut open: what one holds is an input, and what it is fed is an output. They are
//! paired and compared like any other port, so the verdict covers every state.

mod comparison;
mod mismatch;
mod miter;
mod pairing;
mod registers;
mod unpaired;

pub(crate) use comparison::{ComparedPair, Comparison, Difference};
pub(crate) use pairing::Matching;

use self::miter::Miter;
use self::pairing::Pairing;
use super::constraints::check_constraints;
use super::error::QueryError;
use super::problem::Problem;
use super::sides::Sides;
use super::strategy::Strategy;
use super::unknown::check_outputs_known;
use crate::circuit::{Answer, Circuit};

/// How two designs are compared.
#[derive(Clone, Copy)]
pub(crate) struct EquivOptions {
    pub matching: Matching,
    /// Whether to go on after the first difference, until every pair of outputs is settled.
    pub settles_all_outputs: bool,
}

/// Compares the problem's design, which is the left one, with `right` under its constraints.
pub(crate) fn equiv(
    problem: &Problem,
    right: &Circuit,
    options: EquivOptions,
    strategy: &Strategy,
) -> Result<Comparison, QueryError> {
    let left = &problem.circuit;
    let designs = Sides { left, right };
    let pairing = Pairing::find(designs, options.matching)?;

    // There must be outputs to compare, no `x` may reach them, and some input must count.
    problem.targets()?;
    check_outputs_known(right)?;
    let feasibility = check_constraints(problem, strategy)?;

    let mut miter = Miter::build(problem, right, &pairing);

    let mut strategy = strategy.clone();
    strategy.settings.wants_one_witness = !options.settles_all_outputs;
    strategy.settings.progress.begin(miter.goals.len(), 1);
    let answers = strategy.decide(&miter.arena, &miter.goals, || left.node_names())?;

    let outcome = feasibility.qualify(comparison::overall_outcome(&answers.outcomes));
    let why = (strategy.explains && outcome.answer == Answer::Unsatisfiable)
        .then(|| miter.explain_agreement(&strategy.settings.stop));

    Ok(Comparison::new(miter, answers, outcome, why))
}
