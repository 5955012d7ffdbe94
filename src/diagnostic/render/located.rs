//! A diagnostic for programs, with files, lines and columns in place of spans.
//!
//! These types are the library's diagnostics. They are also serialised as they stand, so the names
//! and the order of their fields are those of the JSON output.

use std::fmt;
use std::ops::Range;

use serde::Serialize;

use super::labels::{PlacedLabel, displayable, placed_labels};
use super::snippet::Snippet;
use crate::diagnostic::{Diagnostic, Replacement, Severity};
use crate::source::{Place, Sources};

/// An error or a warning about a design. Its [`miette::Diagnostic`] has the source and the labels.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Located {
    /// Its kind, such as `missing-semicolon`, which `gatesat explain` describes.
    pub code: &'static str,
    /// Whether it is an error.
    pub severity: Severity,
    /// What is wrong, in one line.
    pub message: String,
    /// What to do about it.
    pub help: Option<String>,
    /// Further facts, which have no place of their own.
    pub notes: Vec<String>,
    /// The places to show, the primary one first. It is empty if the fault has no place.
    pub labels: Vec<LocatedLabel>,
    /// The edits that together would mend it. They do not overlap.
    pub replacements: Vec<LocatedReplacement>,
    /// The file of the primary label.
    #[serde(skip)]
    pub(super) snippet: Option<Snippet>,
}

impl Located {
    /// A label or a replacement that has no place in a file is left out.
    pub(crate) fn new(diagnostic: &Diagnostic, sources: &Sources) -> Self {
        let notes = diagnostic.notes.iter().map(|note| displayable(note));
        let labels = placed_labels(diagnostic, sources);
        let snippet = labels
            .first()
            .map(|primary| Snippet::of(&sources[primary.place.file]));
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
            labels: labels
                .into_iter()
                .map(|label| LocatedLabel::new(label, sources))
                .collect(),
            replacements: replacements.collect(),
            snippet,
        }
    }
}

impl fmt::Display for Located {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Located {}

/// A remark on a range of text.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct LocatedLabel {
    /// The text that it is about.
    #[serde(flatten)]
    pub range: TextRange,
    /// Whether this is where the fault is. That is true of the first label only.
    pub primary: bool,
    /// The remark, which may be empty.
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

/// An edit that puts new text in place of a range.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct LocatedReplacement {
    /// The text to take away, which is empty for an insertion.
    #[serde(flatten)]
    pub range: TextRange,
    /// The text to put there.
    pub text: String,
    /// Whether nothing else can have been meant, so that `gatesat check --fix` applies it.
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

/// A stretch of a file. Lines and columns count from 1, and a column is one character.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct TextRange {
    /// The file's name, as it was given.
    pub file: String,
    /// The line of the first character.
    pub line: usize,
    /// The column of the first character.
    pub column: usize,
    /// The line of the place just past the last character.
    pub end_line: usize,
    /// The column of the place just past the last character.
    pub end_column: usize,
    /// The same stretch as bytes of the file's text, in UTF-8 and without a byte order mark.
    #[serde(skip)]
    pub bytes: Range<usize>,
}

impl TextRange {
    pub(crate) fn new(place: &Place, sources: &Sources) -> Self {
        let file = &sources[place.file];
        let start = file.position(place.range.start);
        let end = file.position(place.range.end);

        Self {
            file: file.name.clone(),
            line: start.line,
            column: start.column,
            end_line: end.line,
            end_column: end.column,
            bytes: place.range.clone(),
        }
    }
}

/// Shows only the start, as `file:line:column`.
impl fmt::Display for TextRange {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", self.file, self.line, self.column)
    }
}
