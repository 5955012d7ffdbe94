//! What every form shows of a diagnostic.

use crate::diagnostic::Diagnostic;
use crate::source::{Place, Sources};
use crate::support::text::{printable, shortened};

/// Each label's place and message, then the macro or `include` that the first comes through.
pub(super) fn placed_labels(diagnostic: &Diagnostic, sources: &Sources) -> Vec<(Place, String)> {
    let mut labels: Vec<_> = diagnostic
        .labels
        .iter()
        .map(|label| (label.span, label.message.as_str()))
        .collect();
    labels.extend(
        sources
            .macro_text(diagnostic.span())
            .map(|text| (text, "in this text of the macro")),
    );
    let including = |span| {
        sources
            .place(span)
            .and_then(|place| sources[place.file].included_from)
    };
    let includes = std::iter::successors(including(diagnostic.span()), |&span| including(span));
    labels.extend(
        includes
            .take(3)
            .map(|span| (span, "the file is included here")),
    );
    labels
        .into_iter()
        .filter_map(|(span, message)| Some((sources.place(span)?, tidy(message))))
        .collect()
}

pub(super) fn tidy(message: &str) -> String {
    printable(&shortened(message, 600)).into()
}
