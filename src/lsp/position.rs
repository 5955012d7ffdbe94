//! The editor's names for places in a text. It counts lines and UTF-16 units, where we count bytes.

use std::ops;

use serde::{Deserialize, Serialize};

use super::uri::Uri;
use crate::source::SourceFile;

/// A gap between two characters. Both numbers count from 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(super) struct Position {
    pub line: usize,
    /// How many UTF-16 units of the line come before it.
    pub character: usize,
}

impl Position {
    /// The position of a byte offset.
    fn of(file: &SourceFile, offset: usize) -> Self {
        let line = file.line_of(offset);
        let before = &file.text[file.line_range(line).start..offset];
        let character = if before.is_ascii() {
            before.len()
        } else {
            before.encode_utf16().count()
        };
        Self { line, character }
    }

    /// Its byte offset. A position past the end of its line, or of the file, stands for that end.
    pub fn offset(self, file: &SourceFile) -> usize {
        if self.line >= file.line_count() {
            return file.text.len();
        }

        let line = file.line_range(self.line);
        let mut units = 0;
        for (offset_in_line, character) in file.text[line.clone()].char_indices() {
            units += character.len_utf16();
            if units > self.character {
                return line.start + offset_in_line;
            }
        }
        line.end
    }
}

/// The text between two positions.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct Range {
    pub start: Position,
    pub end: Position,
}

impl Range {
    pub fn of(file: &SourceFile, bytes: &ops::Range<usize>) -> Self {
        Self {
            start: Position::of(file, bytes.start),
            end: Position::of(file, bytes.end),
        }
    }

    pub fn contains(self, other: Self) -> bool {
        self.start <= other.start && other.end <= self.end
    }

    pub fn shares_a_line(self, other: Self) -> bool {
        self.start.line <= other.end.line && other.start.line <= self.end.line
    }
}

/// A range in some document.
#[derive(Clone, Debug, Serialize)]
pub(super) struct Location {
    pub uri: Uri,
    pub range: Range,
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn positions_count_utf16_units_after_any_line_ending() {
        let file = SourceFile::from_text("a.v", "a\r\nb\ré😀x\n");
        let at = |line, character| Position { line, character };
        let x = file.text.find('x').unwrap();

        assert_eq!(Position::of(&file, x), at(2, 3));
        assert_eq!(at(2, 3).offset(&file), x);

        // These are past the end of a line, inside a character, and past the end of the file.
        assert_eq!(at(0, 9).offset(&file), 1);
        assert_eq!(at(2, 2).offset(&file), x - 4);
        assert_eq!(at(9, 0).offset(&file), x + 2);
    }
}
