//! Constraints that no input meets.

use super::problem::Problem;
use crate::diagnostic::{Code, Diagnostic};

const MOST_LABELS: usize = 8;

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
