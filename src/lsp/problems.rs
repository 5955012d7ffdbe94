//! Diagnostics as the editor shows them.
//!
//! The editor wants each diagnostic at a range of the document that was checked. One that lies in
//! another file is shown at its anchor: the include or the instance that brings that file in.

use rustc_hash::FxHashSet;
use serde_json::{Value, json};

use super::analysis::Analysis;
use super::documents::Documents;
use super::fragment::is_fragment;
use super::position::Range;
use crate::diagnostic::{Code, Diagnostic, Policy, Severity};
use crate::source::{FileId, Span};
use crate::support::text::printable;

/// Editors grow slow with many more problems than this.
const MOST_SHOWN: usize = 500;

/// A diagnostic, with its place in the document.
pub(super) struct PlacedDiagnostic {
    pub diagnostic: Diagnostic,
    pub range: Range,
}

impl PlacedDiagnostic {
    /// A diagnostic that has no place is shown at the start of the document.
    pub fn at_start(diagnostic: Diagnostic) -> Self {
        Self {
            diagnostic,
            range: Range::default(),
        }
    }

    /// The problem in the protocol's form. Labels at its own range become lines of its message, and
    /// the others become related information. Without an analysis, no label has a place.
    pub fn to_json(&self, analysis: Option<&Analysis>, documents: &Documents) -> Value {
        let mut labels_here = Vec::new();
        let mut related = Vec::new();

        if let Some(analysis) = analysis {
            for label in &self.diagnostic.labels {
                if analysis.range(label.span) == Some(self.range) {
                    labels_here.push(label.message.clone());
                } else if let Some(location) = analysis.location(label.span, documents) {
                    let message = printable(&label.message);
                    related.push(json!({"location": location, "message": message}));
                }
            }
        }

        json!({
            "range": self.range,
            "severity": severity_number(self.diagnostic.severity),
            "code": self.diagnostic.code.name(),
            "source": "gatesat",
            "message": full_message(&self.diagnostic, labels_here),
            "relatedInformation": related,
        })
    }
}

/// The protocol's number for a severity.
fn severity_number(severity: Severity) -> u8 {
    match severity {
        Severity::Error => 1,
        Severity::Warning => 2,
        Severity::Note => 3,
    }
}

/// The message, these labels, the notes and the help, each on a line of its own.
fn full_message(diagnostic: &Diagnostic, labels: Vec<String>) -> String {
    let mut lines = vec![diagnostic.message.clone()];
    lines.extend(labels);
    lines.extend(diagnostic.notes.iter().map(|note| format!("note: {note}")));
    if let Some(help) = &diagnostic.help {
        lines.push(format!("help: {help}"));
    }

    lines.retain(|line| !line.is_empty());
    let lines: Vec<_> = lines.iter().map(|line| printable(line)).collect();
    lines.join("\n")
}

/// The problems to show in the document of this analysis.
pub(super) fn problems_in(analysis: &Analysis, policy: &Policy) -> Vec<PlacedDiagnostic> {
    // Its mistakes are shown where it is included.
    if is_fragment(analysis) {
        return Vec::new();
    }

    let has_modules = analysis.own_modules().next().is_some();
    let unfolded = Policy {
        unfolded: true,
        ..policy.clone()
    };
    let mut problems = Vec::new();
    let mut anchors_with_errors = FxHashSet::default();

    for diagnostic in analysis.diagnostics.present(&analysis.sources, &unfolded) {
        // Every file starts out without a module, so that is no mistake here.
        if diagnostic.code == Code::NoModule && !has_modules {
            continue;
        }
        let Some(problem) = place(diagnostic, analysis, &mut anchors_with_errors) else {
            continue;
        };
        if problems.len() == MOST_SHOWN {
            problems.push(overflow_note(problem.diagnostic.code));
            break;
        }
        problems.push(problem);
    }

    problems
}

/// The last problem of a list that is cut short.
fn overflow_note(code: Code) -> PlacedDiagnostic {
    let note = Diagnostic::new(code, "there are more diagnostics than are shown")
        .severity(Severity::Note)
        .help("`gatesat check` counts them all");
    PlacedDiagnostic::at_start(note)
}

/// Finds the range at which to show a diagnostic. Of the errors in other files, only the first at
/// each anchor is shown, and `None` is returned for the rest.
fn place(
    mut diagnostic: Diagnostic,
    analysis: &Analysis,
    anchors_with_errors: &mut FxHashSet<Option<Span>>,
) -> Option<PlacedDiagnostic> {
    let mut labels = diagnostic.labels.iter();
    if let Some(range) = labels.find_map(|label| analysis.range(label.span)) {
        return Some(PlacedDiagnostic { diagnostic, range });
    }
    let Some(line) = analysis.line_name(diagnostic.span()) else {
        return Some(PlacedDiagnostic::at_start(diagnostic));
    };

    let anchor = anchor(analysis, diagnostic.span());
    if diagnostic.is_error() && !anchors_with_errors.insert(anchor) {
        return None;
    }

    diagnostic.message = format!("in {line}: {}", diagnostic.message);
    let range = anchor.and_then(|span| analysis.range(span));
    Some(PlacedDiagnostic {
        diagnostic,
        range: range.unwrap_or_default(),
    })
}

/// Follows includes and instances from a span outwards, until it comes to the document.
fn anchor(analysis: &Analysis, mut span: Span) -> Option<Span> {
    loop {
        let file = analysis.file_of(span)?;
        if file == analysis.file {
            return Some(span);
        }

        let included_from = analysis.sources[file].included_from;
        span = included_from.or_else(|| instance_leading_to(analysis, span, file))?;
        if analysis.file_of(span) == Some(file) {
            return None;
        }
    }
}

/// The instance for whose sake the module around the span was borrowed, or else any module of the
/// span's file.
fn instance_leading_to(analysis: &Analysis, span: Span, file: FileId) -> Option<Span> {
    let modules = &analysis.parsed.tree().modules;
    let borrowed = || analysis.borrowed.iter();

    borrowed()
        .find(|borrowed| {
            analysis
                .sources
                .contains(modules[borrowed.index].span, span)
        })
        .or_else(|| {
            borrowed().find(|borrowed| analysis.file_of(modules[borrowed.index].span) == Some(file))
        })
        .map(|borrowed| borrowed.anchor)
}
