//! The editor's names for files and places: URIs, and positions in UTF-16 units.

use std::path::{Path, PathBuf};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, percent_encode};
use serde::{Deserialize, Serialize};

use crate::source::SourceFile;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(super) struct Uri(String);

impl Uri {
    /// Text that has never been saved has a scheme of the editor's own, and no path.
    pub fn path(&self) -> Option<PathBuf> {
        let rest = self.0.strip_prefix("file:")?;
        let path = rest
            .strip_prefix("//localhost")
            .or(rest.strip_prefix("//"))
            .unwrap_or(rest);
        let bytes: Vec<_> = percent_decode_str(path).collect();
        #[cfg(unix)]
        return Some(
            <std::ffi::OsString as std::os::unix::ffi::OsStringExt>::from_vec(bytes).into(),
        );
        // A drive's letter comes first.
        #[cfg(not(unix))]
        return Some(
            String::from_utf8_lossy(&bytes)
                .trim_start_matches('/')
                .into(),
        );
    }

    pub fn of_path(path: &Path) -> Self {
        const RESERVED: &AsciiSet = &NON_ALPHANUMERIC
            .remove(b'/')
            .remove(b'.')
            .remove(b'-')
            .remove(b'_')
            .remove(b'~');
        let path = std::path::absolute(path).unwrap_or(path.into());
        let slashed = |&byte: &u8| {
            if std::path::is_separator(byte.into()) {
                b'/'
            } else {
                byte
            }
        };
        let bytes: Vec<_> = path
            .as_os_str()
            .as_encoded_bytes()
            .iter()
            .map(slashed)
            .collect();
        Self(format!(
            "file:///{}",
            percent_encode(bytes.strip_prefix(b"/").unwrap_or(&bytes), RESERVED)
        ))
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }
}

/// Both count from 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(super) struct Position {
    pub line: usize,
    pub character: usize,
}

impl Position {
    fn of(file: &SourceFile, offset: usize) -> Self {
        let line = file.line_of(offset);
        let before = &file.text[file.line_range(line).start..offset];
        Self {
            line,
            character: if before.is_ascii() {
                before.len()
            } else {
                before.encode_utf16().count()
            },
        }
    }

    /// A position past the end of its line, or of the file, stands for that end.
    pub fn offset(self, file: &SourceFile) -> usize {
        if self.line >= file.line_count() {
            return file.text.len();
        }
        let (line, mut units) = (file.line_range(self.line), 0);
        let found = file.text[line.clone()].char_indices().find(|(_, c)| {
            units += c.len_utf16();
            units > self.character
        });
        found.map_or(line.end, |(at, _)| line.start + at)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct Range {
    pub start: Position,
    pub end: Position,
}

impl Range {
    pub fn of(file: &SourceFile, bytes: &std::ops::Range<usize>) -> Self {
        Self {
            start: Position::of(file, bytes.start),
            end: Position::of(file, bytes.end),
        }
    }

    pub fn shares_a_line(self, other: Self) -> bool {
        self.start.line <= other.end.line && other.start.line <= self.end.line
    }
}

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
        assert_eq!(
            (Position::of(&file, x), at(2, 3).offset(&file)),
            (at(2, 3), x)
        );
        assert_eq!(
            [at(0, 9), at(2, 2), at(9, 0)].map(|position| position.offset(&file)),
            [1, x - 4, x + 2]
        );
    }

    #[test]
    #[cfg(unix)]
    fn paths_survive_being_uris() {
        let path = Path::new("/a b/größe#1%.v");
        assert_eq!(
            Uri::of_path(path).0,
            "file:///a%20b/gr%C3%B6%C3%9Fe%231%25.v"
        );
        assert_eq!(Uri::of_path(path).path().as_deref(), Some(path));
        assert_eq!(Uri("untitled:1".into()).path(), None);
    }
}
