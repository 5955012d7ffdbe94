//! Guards against constraints that no input meets, under which any claim would hold vacuously.

use super::error::QueryError;
use super::explanation::Explanation;
use super::problem::Problem;
use super::strategy::Strategy;
use crate::circuit::{Answer, Goal};
use crate::diagnostic::{Code, Diagnostic};
use crate::engine::{Outcome, decide};
use crate::support::budget::Limit;

const MOST_LABELS: usize = 8;

/// What is known of constraints that were not found to conflict.
#[derive(Clone, Copy)]
pub(super) enum Feasibility {
    /// Some input meets them.
    Shown,
    /// This limit left it open.
    Unknown(Limit),
}

impl Feasibility {
    /// Turns "there is no counterexample" into "unknown" if that may be vacuous.
    pub fn qualify(self, outcome: Outcome) -> Outcome {
        match self {
            Self::Unknown(limit) if outcome.answer == Answer::Unsatisfiable => Outcome {
                answer: Answer::Unknown(limit),
                stage: None,
            },
            _ => outcome,
        }
    }
}

/// Fails if the constraints cannot hold together.
pub(super) fn check_constraints(
    problem: &Problem,
    strategy: &Strategy,
) -> Result<Feasibility, QueryError> {
    if problem.constraints.is_empty() {
        return Ok(Feasibility::Shown);
    }

    let mut arena = problem.circuit.arena.clone();
    let goal = Goal {
        node: problem.conjoin_constraints(&mut arena),
        value: true,
    };
    let settings = strategy.settings.aside();

    match decide(&arena, &[goal], &settings).remove(0).answer {
        Answer::Satisfiable(_) => Ok(Feasibility::Shown),
        Answer::Unknown(limit) => Ok(Feasibility::Unknown(limit)),
        Answer::Unsatisfiable if strategy.explains => {
            let core = Explanation::of_conflict(problem, &settings.stop).note;
            let error = Diagnostic {
                labels: core.labels,
                notes: core.notes,
                ..conflicting_constraints(problem)
            };
            Err(error.help("drop or weaken one of these constraints").into())
        }
        Answer::Unsatisfiable => Err(conflicting_constraints(problem).into()),
    }
}

/// The diagnostic for constraints that no input meets.
pub(super) fn conflicting_constraints(problem: &Problem) -> Diagnostic {
    let message = "no input meets the constraints";
    let mut diagnostic = Diagnostic::new(Code::ConflictingConstraints, message)
        .help("`--why` shows what they conflict with");
    for constraint in problem.constraints.iter().take(MOST_LABELS) {
        diagnostic = diagnostic.label(constraint.span, "required here");
    }
    diagnostic
}
