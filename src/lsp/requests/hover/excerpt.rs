//! Quotes the user's text within one line of a hover.

use crate::lsp::analysis::Analysis;
use crate::source::Span;
use crate::support::text::shortened;

/// Text of more bytes than this loses its middle.
const LONGEST_EXCERPT: usize = 80;

/// The text of the span, with each run of white space as one space.
pub(super) fn excerpt(analysis: &Analysis, span: Span) -> String {
    let words: Vec<_> = analysis.sources.text(span).split_whitespace().collect();
    shortened(&words.join(" "), LONGEST_EXCERPT).into()
}
