//! All that can be found wrong with a design without a solver.

use super::Target;
use crate::diagnostic::{Diagnostics, Error};
use crate::elaborate::ElaboratedModules;
use crate::load::ParsedDesign;
use crate::source::Sources;

pub(crate) struct CheckResult {
    /// If there is just one, and no error.
    pub top: Option<String>,
    /// After an error they are partly made, and fit only for looking at.
    pub modules: ElaboratedModules,
}

/// `None` if an error left nothing to look at.
pub(crate) fn check(
    parsed: &mut ParsedDesign,
    sources: &mut Sources,
    diagnostics: &mut Diagnostics,
) -> Result<Option<CheckResult>, Error> {
    let Some(done) = parsed.survey(sources, diagnostics)? else {
        return Ok(None);
    };
    let circuits = if diagnostics.has_errors() {
        &[][..]
    } else {
        &done.circuits
    };
    diagnostics.extend(
        circuits
            .iter()
            .flat_map(Target::all)
            .filter_map(|target| target.unknown_value()),
    );
    let top = if let [only] = circuits {
        Some(only.name.clone())
    } else {
        None
    };
    Ok(Some(CheckResult {
        top,
        modules: done.modules,
    }))
}
