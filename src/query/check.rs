//! Finds all that would keep a design from being asked about.

use rustc_hash::FxHashSet;

use super::strategy::decide_with_limited_effort;
use super::target::Target;
use super::unknown::{Embedding, clear_suspects};
use crate::circuit::Circuit;
use crate::diagnostic::{Diagnostics, Error};
use crate::elaborate::ElaboratedModules;
use crate::load::ParsedDesign;
use crate::source::Sources;

/// Each error for an unknown value takes a search of its own.
const MOST_UNKNOWN_VALUES: usize = 20;

/// What checking leaves for the linter and the editor to look at.
pub(crate) struct CheckResult {
    /// The name of the top module, if there is just one and it was elaborated without errors.
    pub top: Option<String>,
    /// After an error these are only partly made, and fit only for looking at.
    pub modules: ElaboratedModules,
}

/// Elaborates every top module, and reports the outputs that an `x` or `z` reaches. In RTL an `x` is
/// the usual way to write a don't-care, and passes. Returns `None` if an error left nothing to look at.
pub(crate) fn check(
    parsed: &mut ParsedDesign,
    sources: &mut Sources,
    diagnostics: &mut Diagnostics,
) -> Result<Option<CheckResult>, Error> {
    let allows_x = parsed.has_procedural_code();
    let Some(mut elaboration) =
        parsed.elaborate_all_tops(decide_with_limited_effort, sources, diagnostics)?
    else {
        return Ok(None);
    };

    // After an error the circuits mean nothing.
    if diagnostics.has_errors() {
        elaboration.circuits.clear();
    }
    for circuit in &mut elaboration.circuits {
        report_unknown_outputs(circuit, allows_x, diagnostics);
    }

    let top = match &elaboration.circuits[..] {
        [only] => Some(only.name.clone()),
        _ => None,
    };
    Ok(Some(CheckResult {
        top,
        modules: elaboration.modules,
    }))
}

/// Outputs that have the same `x` or `z` in their cones get one error between them.
fn report_unknown_outputs(circuit: &mut Circuit, allows_x: bool, diagnostics: &mut Diagnostics) {
    if allows_x {
        circuit.unknowns = circuit.unknowns.without_x(&circuit.arena);
    }
    clear_suspects(circuit, &[]);
    let unknowns = &circuit.unknowns;
    if unknowns.suspects.is_empty() {
        return;
    }

    let mut reported = FxHashSet::default();
    for output in Target::all(circuit) {
        if let Some(&source) = unknowns.suspects.get(&output.node)
            && reported.len() < MOST_UNKNOWN_VALUES
            && reported.insert(unknowns.sources[source].span)
            && let Err(error) = Embedding::alone(circuit, &[]).check_known(&[output])
        {
            diagnostics.report(*error);
        }
    }
}
