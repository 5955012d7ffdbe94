//! What the forms of a diagnostic have in common: the places that they show, and safe text.

use crate::diagnostic::Diagnostic;
use crate::source::{Place, Sources, Span};
use crate::support::text::{printable, shortened};

/// A message with more bytes than this loses its middle.
const LONGEST_MESSAGE: usize = 600;

/// How many levels of `include` are shown, from the innermost outwards.
const MOST_INCLUDES_SHOWN: usize = 3;

/// A label whose place is known as bytes of a file.
pub(super) struct PlacedLabel {
    pub place: Place,
    pub message: String,
    pub is_primary: bool,
}

/// The labels to show: the diagnostic's own, and then the macro and the `include`s that its primary
/// place comes through. Those without a place are left out, and the first of the rest is primary.
pub(super) fn placed_labels(diagnostic: &Diagnostic, sources: &Sources) -> Vec<PlacedLabel> {
    let mut labels = Vec::new();
    let mut add = |span, message| {
        if let Some(place) = sources.place(span) {
            labels.push(PlacedLabel {
                place,
                message: displayable(message),
                is_primary: labels.is_empty(),
            });
        }
    };

    for label in &diagnostic.labels {
        add(label.span, &label.message);
    }
    if let Some(span) = sources.in_macro_definition(diagnostic.span()) {
        add(span, "in this text of the macro");
    }
    for span in includes_around(diagnostic.span(), sources).take(MOST_INCLUDES_SHOWN) {
        add(span, "the file is included here");
    }
    labels
}

/// The `include` that brought in the span's file, then the one that brought in that, and so on.
fn includes_around(span: Span, sources: &Sources) -> impl Iterator<Item = Span> {
    let include_of = |&span: &Span| sources[sources.place(span)?.file].included_from;
    std::iter::successors(include_of(&span), include_of)
}

/// A message may quote the user's text, so it is cut to a readable length and made printable.
pub(super) fn displayable(message: &str) -> String {
    printable(&shortened(message, LONGEST_MESSAGE)).into()
}
