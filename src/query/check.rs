//! Finds all that can be found wrong with a design without a solver.

use super::target::Target;
use crate::diagnostic::{Diagnostics, Error};
use crate::elaborate::ElaboratedModules;
use crate::load::ParsedDesign;
use crate::source::Sources;

/// What checking leaves for the linter and the editor to look at.
pub(crate) struct CheckResult {
    /// The name of the top module, if there is just one and it was elaborated without errors.
    pub top: Option<String>,
    /// After an error these are only partly made, and fit only for looking at.
    pub modules: ElaboratedModules,
}

/// Elaborates every top module, and reports the outputs that an `x` or `z` reaches. Returns `None`
/// if an error left nothing to look at.
pub(crate) fn check(
    parsed: &mut ParsedDesign,
    sources: &mut Sources,
    diagnostics: &mut Diagnostics,
) -> Result<Option<CheckResult>, Error> {
    let Some(elaboration) = parsed.elaborate_all_tops(sources, diagnostics)? else {
        return Ok(None);
    };

    // After an error the circuits mean nothing.
    let circuits = if diagnostics.has_errors() {
        &[][..]
    } else {
        &elaboration.circuits
    };
    for output in circuits.iter().flat_map(Target::all) {
        if let Some(error) = output.unknown_value_error() {
            diagnostics.report(error);
        }
    }

    let top = match circuits {
        [only] => Some(only.name.clone()),
        _ => None,
    };
    Ok(Some(CheckResult {
        top,
        modules: elaboration.modules,
    }))
}
