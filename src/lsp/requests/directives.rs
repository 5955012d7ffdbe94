//! Finds the macro or the included file that is named at a position.
//!
//! Directives leave no trace in the syntax tree, so this looks at the tokens as they are written.
//! That also serves in text that a condition leaves out, and in the body of another macro.

use std::ops::Range;

use crate::lsp::analysis::Analysis;
use crate::lsp::position::Position;
use crate::source::{SourceFile, Span};
use crate::syntax::{MacroChange, token_ranges};

/// The directives that a macro's name follows without its backtick.
const NAMING_DIRECTIVES: [&str; 5] = ["`define", "`undef", "`ifdef", "`ifndef", "`elsif"];

/// A macro's name in the document, and the `` `define `` that it refers to.
pub(super) struct MacroReference {
    pub span: Span,
    /// The name in the `` `define ``.
    pub defined_name: Span,
    /// All the text of the `` `define ``.
    pub definition: Span,
    pub standing: Standing,
}

/// Whether a definition is in force where its macro is named.
#[derive(Clone, Copy)]
pub(super) enum Standing {
    InForce,
    /// It is read later, as that of an include guard is.
    Later,
    /// The `` `undef `` whose name has this span has removed it.
    Removed(Span),
}

/// The macro that is named at this position, if the document or what it includes ever defines it.
pub(super) fn macro_at(analysis: &Analysis, position: Position) -> Option<MacroReference> {
    let history = analysis.parsed.macro_history();
    if history.is_empty() {
        return None;
    }

    let file = &analysis.sources[analysis.file];
    let word = macro_word_at(&file.text, position.offset(file))?;
    let name = file.text[word.clone()].trim_start_matches(['`', '\\']);
    let symbol = analysis.parsed.tree().names.find(name)?;

    let (earlier, later): (Vec<&MacroChange>, Vec<_>) = history
        .iter()
        .filter(|change| change.name.symbol == symbol)
        .partition(|change| offset_of_reading(analysis, change.name.span) <= word.start);

    let is_define = |change: &&&MacroChange| change.definition.is_some();
    let (define, standing) = match (earlier.iter().rfind(is_define), earlier.last()) {
        (Some(define), Some(last)) if last.definition.is_none() => {
            (define, Standing::Removed(last.name.span))
        }
        (Some(define), _) => (define, Standing::InForce),
        (None, _) => (later.iter().find(is_define)?, Standing::Later),
    };

    Some(MacroReference {
        span: file.span(word),
        defined_name: define.name.span,
        definition: define.definition?,
        standing,
    })
}

/// The token that touches the offset, if it could name a macro. Of two, the later counts.
fn macro_word_at(text: &str, offset: usize) -> Option<Range<usize>> {
    let mut found = None;
    let mut previous = "";

    for range in token_ranges(text).take_while(|range| range.start <= offset) {
        let word = &text[range.clone()];
        if offset <= range.end && (word.starts_with('`') || NAMING_DIRECTIVES.contains(&previous)) {
            found = Some(range);
        }
        previous = word;
    }
    found
}

/// How far the document had been read when the span was. What `-D` gives comes before it all.
fn offset_of_reading(analysis: &Analysis, span: Span) -> usize {
    let mut next = Some(span);
    while let Some(place) = next.and_then(|span| analysis.sources.place(span)) {
        if place.file == analysis.file {
            return place.range.start;
        }
        next = analysis.sources[place.file].included_from;
    }
    0
}

/// The file that the `` `include `` at this position brought in.
pub(super) fn included_file_at(analysis: &Analysis, position: Position) -> Option<&SourceFile> {
    let document = &analysis.sources[analysis.file];
    let offset = position.offset(document);

    for file in analysis.sources.files() {
        let place = file
            .included_from
            .and_then(|name| analysis.sources.place(name));
        let Some(name) = place.filter(|place| place.file == analysis.file) else {
            continue;
        };

        let before_name = document.text[..name.range.start].trim_end();
        let start = before_name
            .strip_suffix("`include")
            .map_or(name.range.start, str::len);
        if (start..=name.range.end).contains(&offset) {
            return Some(file);
        }
    }
    None
}
