//! How many inputs satisfy a question, and which.

use num_bigint::BigUint;

use super::constraints::conflicting_constraints;
use super::{Problem, QueryError};
use crate::circuit::{Assignment, Goal};
use crate::diagnostic::{Code, Diagnostic, Severity};
use crate::engine::{self, Settings, Uncounted};
use crate::support::budget::Limit;

pub(crate) struct CountResult {
    /// What is 1 in each pattern that is counted.
    pub asserted: Vec<String>,
    pub count: Result<BigUint, Limit>,
    pub solutions: Vec<Assignment>,
    /// Why fewer solutions are listed than were asked for and exist.
    pub list_limit: Option<Limit>,
    pub warning: Option<Diagnostic>,
}

pub(crate) fn count(
    problem: &Problem,
    listed: usize,
    settings: &Settings,
) -> Result<CountResult, QueryError> {
    let (assertions, mut arena) = (problem.assertions()?, problem.circuit.arena.clone());
    let goal = Goal {
        node: arena.all(assertions.iter().map(|target| target.node)),
        value: true,
    };
    let (solutions, list_limit) = if listed > 0 {
        engine::enumerate(&arena, goal, listed, settings)
    } else {
        (Vec::new(), None)
    };
    // A list that ends by itself is a count too.
    let is_all = solutions.len() < listed && list_limit.is_none();
    let counted = if is_all {
        Ok(solutions.len().into())
    } else {
        engine::count(&arena, goal, settings)
    };
    let warning = match &counted {
        Ok(count) if *count == BigUint::ZERO && !problem.constraints.is_empty() && problem.selected.is_empty() => {
            Some(conflicting_constraints(problem).severity(Severity::Warning).help("`solve --why`, with the same constraints, shows what they conflict with"))
        }
        Err(Uncounted::TooWide(inputs)) => Some(
            Diagnostic::new(Code::CountOutOfReach, format!("an exact count would try all 2^{inputs} values of the inputs that matter"))
                .help("`gatesat convert` with the same options and `-o question.cnf` writes a formula with this many models, for a model counter"),
        ),
        _ => None,
    };
    let count = counted.map_err(|uncounted| {
        if let Uncounted::Stopped(limit) = uncounted {
            limit
        } else {
            Limit::Budget
        }
    });
    Ok(CountResult {
        asserted: assertions.into_iter().map(|target| target.name).collect(),
        count,
        solutions,
        list_limit,
        warning,
    })
}
