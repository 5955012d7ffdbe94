//! A diagnostic for programs, with files, lines and columns in place of spans.
//!
//! These types are serialised as they stand, so the names and the order of their fields are those
//! of the JSON output.

use std::fmt;

use serde::Serialize;

use super::labels::{PlacedLabel, displayable, placed_labels};
use crate::diagnostic::{Diagnostic, Replacement, Severity};
use crate::source::{Place, Sources};

/// A [`Diagnostic`] that can be read without its sources.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Located {
    pub code: &'static str,
    pub severity: Severity,
    pub message: String,
    pub help: Option<String>,
    pub notes: Vec<String>,
    pub labels: Vec<LocatedLabel>,
    pub replacements: Vec<LocatedReplacement>,
}

impl Located {
    /// A label or a replacement that has no place in a file is left out.
    pub fn new(diagnostic: &Diagnostic, sources: &Sources) -> Self {
        let notes = diagnostic.notes.iter().map(|note| displayable(note));
        let labels = placed_labels(diagnostic, sources)
            .into_iter()
            .map(|label| LocatedLabel::new(label, sources));
        let replacements = diagnostic
            .replacements
            .iter()
            .filter_map(|replacement| LocatedReplacement::new(replacement, sources));

        Self {
            code: diagnostic.code.name(),
            severity: diagnostic.severity,
            message: displayable(&diagnostic.message),
            help: diagnostic.help.as_deref().map(displayable),
            notes: notes.collect(),
            labels: labels.collect(),
            replacements: replacements.collect(),
        }
    }
}

/// A remark on a range of text.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct LocatedLabel {
    #[serde(flatten)]
    pub range: TextRange,
    /// Whether this is where the fault is. That is true of the first label only.
    pub primary: bool,
    pub message: String,
}

impl LocatedLabel {
    fn new(label: PlacedLabel, sources: &Sources) -> Self {
        Self {
            range: TextRange::new(&label.place, sources),
            primary: label.is_primary,
            message: label.message,
        }
    }
}

/// A [`Replacement`] for a range of text.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct LocatedReplacement {
    #[serde(flatten)]
    pub range: TextRange,
    pub text: String,
    pub certain: bool,
}

impl LocatedReplacement {
    fn new(replacement: &Replacement, sources: &Sources) -> Option<Self> {
        let place = sources.place(replacement.span)?;
        Some(Self {
            range: TextRange::new(&place, sources),
            text: replacement.text.clone(),
            certain: replacement.certain,
        })
    }
}

/// A stretch of a file. Lines and columns count from 1, and a column is one character. The end is
/// just past the last character.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct TextRange {
    pub file: String,
    pub line: usize,
    pub column: usize,
    pub end_line: usize,
    pub end_column: usize,
}

impl TextRange {
    pub fn new(place: &Place, sources: &Sources) -> Self {
        let file = &sources[place.file];
        let start = file.position(place.range.start);
        let end = file.position(place.range.end);

        Self {
            file: file.name.clone(),
            line: start.line,
            column: start.column,
            end_line: end.line,
            end_column: end.column,
        }
    }
}

/// Shows only the start, as `file:line:column`.
impl fmt::Display for TextRange {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", self.file, self.line, self.column)
    }
}
