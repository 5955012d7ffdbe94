//! Counts the inputs that satisfy a question, and lists some of them.

use num_bigint::BigUint;

use super::constraints::conflicting_constraints;
use super::error::QueryError;
use super::problem::Problem;
use crate::circuit::{Assignment, Circuit, Goal};
use crate::diagnostic::{Code, Diagnostic, Severity};
use crate::engine::{self, Settings, Uncounted};
use crate::support::budget::Limit;

/// What `count` found.
pub(crate) struct CountResult {
    /// The names and expressions that are 1 under each pattern that is counted.
    pub asserted: Vec<String>,
    /// The exact count over all the input bits, or the limit that prevented it.
    pub count: Result<BigUint, Limit>,
    pub solutions: Vec<Assignment>,
    /// Why fewer solutions are listed than were asked for and exist.
    pub list_limit: Option<Limit>,
    pub warning: Option<Diagnostic>,
}

/// Counts the patterns that make the problem's assertions 1, and lists up to `most_listed`.
pub(crate) fn count(
    problem: &Problem,
    most_listed: usize,
    settings: &Settings,
) -> Result<CountResult, QueryError> {
    let assertions = problem.assertions()?;
    let mut arena = problem.circuit.arena.clone();
    let goal = Goal {
        node: arena.all(assertions.iter().map(|target| target.node)),
        value: true,
    };

    let (solutions, list_limit) = if most_listed > 0 {
        engine::enumerate(&arena, goal, most_listed, settings)
    } else {
        (Vec::new(), None)
    };

    // A list that ends by itself is a count too.
    let is_list_complete = solutions.len() < most_listed && list_limit.is_none();
    let count = if is_list_complete {
        Ok(solutions.len().into())
    } else {
        engine::count(&arena, goal, &significance(&problem.circuit), settings)
    };

    let warning = match &count {
        Ok(count) if *count == BigUint::ZERO && problem.asks_about_constraints() => {
            Some(conflict_warning(problem))
        }
        Err(Uncounted::TooWide(inputs)) => Some(too_wide_warning(*inputs)),
        _ => None,
    };

    Ok(CountResult {
        asserted: assertions.into_iter().map(|target| target.name).collect(),
        count: count.map_err(|uncounted| match uncounted {
            Uncounted::Stopped(limit) => limit,
            Uncounted::TooWide(_) => Limit::Budget,
        }),
        solutions,
        list_limit,
        warning,
    })
}

/// For each input, which bit of its port it is.
fn significance(circuit: &Circuit) -> Vec<usize> {
    let mut significance = vec![0; circuit.arena.input_count()];
    for port in &circuit.inputs {
        for (bit, &node) in port.nodes.iter().enumerate() {
            significance[circuit.arena.position(node)] = bit;
        }
    }
    significance
}

fn conflict_warning(problem: &Problem) -> Diagnostic {
    conflicting_constraints(problem)
        .severity(Severity::Warning)
        .help("`solve --why`, with the same constraints, shows what they conflict with")
}

fn too_wide_warning(inputs: usize) -> Diagnostic {
    let message = format!(
        "an exact count would try all 2^{inputs} values of some inputs, and their decision diagram is too large"
    );
    Diagnostic::new(Code::CountOutOfReach, message).help(
        "`gatesat convert` with the same options and `-o question.cnf` writes a formula with this \
         many models, for a model counter",
    )
}
