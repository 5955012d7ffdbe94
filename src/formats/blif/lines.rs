//! Cuts a BLIF file into lines of words. A `#` starts a comment, and a `\` continues a line.

use std::iter;

use crate::formats::reading::{FileText, without_hash_comment};
use crate::source::Span;

/// A line together with its continuations. It is a command, or a row of a `.names`.
pub(super) struct Line<'t> {
    /// There is at least one.
    pub words: Vec<&'t str>,
    /// From the first word to the last.
    pub span: Span,
}

impl<'t> Line<'t> {
    /// The first word, which says what kind of command the line is.
    pub fn keyword(&self) -> &'t str {
        self.words[0]
    }

    pub fn is_command(&self) -> bool {
        self.keyword().starts_with('.')
    }

    pub fn starts_model(&self) -> bool {
        self.keyword() == ".model"
    }
}

/// The lines of the file that are not blank.
pub(super) fn logical_lines(text: &FileText) -> impl Iterator<Item = Line<'_>> {
    let mut physical_lines = text.lines();
    iter::from_fn(move || {
        let words = next_words(&mut physical_lines);
        let span = text.span(words.first()?).to(text.span(words.last()?));
        Some(Line { words, span })
    })
}

/// The words of the next logical line. There are none only at the end of the file.
fn next_words<'t>(physical_lines: &mut impl Iterator<Item = &'t str>) -> Vec<&'t str> {
    let mut words = Vec::new();
    for line in physical_lines {
        let line = without_comment(line).trim_end();
        if let Some(continued) = line.strip_suffix('\\') {
            words.extend(continued.split_whitespace());
            continue;
        }

        words.extend(line.split_whitespace());
        if !words.is_empty() {
            break;
        }
    }
    words
}

/// A `#` in the string of a parameter or an attribute starts no comment.
fn without_comment(line: &str) -> &str {
    let plain = without_hash_comment(line);
    let may_have_string = plain.len() < line.len()
        && [".param", ".attr"]
            .iter()
            .any(|keyword| line.trim_start().starts_with(keyword));
    if !may_have_string {
        return plain;
    }

    let mut is_in_string = false;
    let mut is_escaped = false;
    for (at, character) in line.char_indices() {
        match character {
            '#' if !is_in_string => return &line[..at],
            '"' if !is_escaped => is_in_string = !is_in_string,
            _ => {}
        }
        is_escaped = character == '\\' && !is_escaped;
    }
    line
}
