//! A diagnostic for programs.

use serde::Serialize;

use super::labels::{placed_labels, tidy};
use crate::diagnostic::{Diagnostic, Severity};
use crate::source::{Place, Sources};

/// Lines and columns count from 1, columns in characters. The end is just past the last character.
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
        let ((line, column), (end_line, end_column)) = (
            file.position(place.range.start),
            file.position(place.range.end),
        );
        Self {
            file: file.name.clone(),
            line,
            column,
            end_line,
            end_column,
        }
    }
}

impl std::fmt::Display for TextRange {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}:{}:{}", self.file, self.line, self.column)
    }
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct LocatedLabel {
    #[serde(flatten)]
    pub range: TextRange,
    pub primary: bool,
    pub message: String,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct LocatedReplacement {
    #[serde(flatten)]
    pub range: TextRange,
    pub text: String,
    pub certain: bool,
}

/// A diagnostic that stands without its sources, in the shape of its JSON.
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
    pub fn new(diagnostic: &Diagnostic, sources: &Sources) -> Self {
        let labels = placed_labels(diagnostic, sources)
            .into_iter()
            .enumerate()
            .map(|(index, (place, message))| LocatedLabel {
                range: TextRange::new(&place, sources),
                primary: index == 0,
                message,
            });
        let replacements = diagnostic.replacements.iter().filter_map(|replacement| {
            let range = TextRange::new(&sources.place(replacement.span)?, sources);
            Some(LocatedReplacement {
                range,
                text: replacement.text.clone(),
                certain: replacement.certain,
            })
        });
        Self {
            code: diagnostic.code.name(),
            severity: diagnostic.severity,
            message: tidy(&diagnostic.message),
            help: diagnostic.help.as_deref().map(tidy),
            notes: diagnostic.notes.iter().map(|note| tidy(note)).collect(),
            labels: labels.collect(),
            replacements: replacements.collect(),
        }
    }
}
