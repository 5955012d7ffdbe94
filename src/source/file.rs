//! One file's text, and the lines and columns in it.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use super::encoding::Encoding;
use super::error::FileError;
use super::paths::is_standard_input;
use super::span::Span;

/// A decoded file, or other text that messages can point into, such as an option's value.
///
/// The offsets that its methods take count bytes from the start of `text`.
#[derive(Clone, Debug)]
pub(crate) struct SourceFile {
    /// What messages call the file.
    pub name: String,
    /// `None` if the text does not come from a file on the disk.
    pub path: Option<PathBuf>,
    pub text: Arc<String>,
    /// The `` `include `` that brought the file in, if one did.
    pub included_from: Option<Span>,
    /// The offset that spans give its first byte. It is set when the file is added to the sources.
    pub(super) start: u32,
    encoding: Encoding,
    /// The offset of each line. Most runs need no line numbers, so this is filled on first use.
    line_starts: OnceLock<Vec<u32>>,
}

impl SourceFile {
    pub fn from_text(name: impl Into<String>, text: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            path: None,
            text: Arc::new(text.into()),
            included_from: None,
            start: 0,
            encoding: Encoding::PLAIN,
            line_starts: OnceLock::new(),
        }
    }

    /// Decodes the bytes that were read from `path`.
    pub fn from_bytes(path: &Path, bytes: Vec<u8>) -> Result<Self, FileError> {
        let mut file = if is_standard_input(path) {
            Self::from_text("<stdin>", "")
        } else {
            Self::empty_at(path)
        };

        let Some((text, encoding)) = Encoding::decode(bytes) else {
            return Err(FileError::Binary { name: file.name });
        };
        file.text = Arc::new(text);
        file.encoding = encoding;
        Ok(file)
    }

    /// The file at `path`, with the text that an editor has for it.
    pub(super) fn from_editor(path: &Path, text: &Arc<String>) -> Self {
        Self {
            text: Arc::clone(text),
            ..Self::empty_at(path)
        }
    }

    fn empty_at(path: &Path) -> Self {
        Self {
            path: Some(path.into()),
            ..Self::from_text(path.display().to_string(), "")
        }
    }

    /// The span of these bytes of the text.
    pub fn span(&self, range: Range<usize>) -> Span {
        Span {
            start: self.start + range.start as u32,
            end: self.start + range.end as u32,
        }
    }

    /// The bytes of `text` in this file's encoding. `None` if that encoding cannot hold the text.
    pub fn encode(&self, text: &str) -> Option<Vec<u8>> {
        self.encoding.encode(text)
    }

    /// The ending that a line added to this file should have.
    pub fn line_ending(&self) -> &'static str {
        ["\r\n", "\n", "\r"]
            .into_iter()
            .find(|ending| self.text.contains(ending))
            .unwrap_or("\n")
    }

    pub fn line_count(&self) -> usize {
        self.line_starts().len()
    }

    /// The line that holds the offset, counted from 0.
    pub fn line_of(&self, offset: usize) -> usize {
        let starts = self.line_starts();
        starts.partition_point(|&start| start as usize <= offset) - 1
    }

    /// The bytes of a line, counted from 0, without its ending.
    pub fn line_range(&self, line: usize) -> Range<usize> {
        let starts = self.line_starts();
        let start = starts[line] as usize;
        let end = starts
            .get(line + 1)
            .map_or(self.text.len(), |&next| next as usize);

        let content = self.text[start..end].trim_end_matches(['\r', '\n']);
        start..start + content.len()
    }

    pub fn position(&self, offset: usize) -> LineAndColumn {
        let line = self.line_of(offset);
        let line_start = self.line_starts()[line] as usize;
        let column = self.text[line_start..offset].chars().count();
        LineAndColumn {
            line: line + 1,
            column: column + 1,
        }
    }

    fn line_starts(&self) -> &[u32] {
        self.line_starts
            .get_or_init(|| find_line_starts(self.text.as_bytes()))
    }
}

/// A place in a file. Both count from 1, and the column counts characters.
pub(crate) struct LineAndColumn {
    pub line: usize,
    pub column: usize,
}

/// A line ends at LF, at CRLF, or at a CR alone.
fn find_line_starts(bytes: &[u8]) -> Vec<u32> {
    let mut starts = vec![0];
    for (offset, &byte) in bytes.iter().enumerate() {
        let is_lone_return = byte == b'\r' && bytes.get(offset + 1) != Some(&b'\n');
        if byte == b'\n' || is_lone_return {
            starts.push(offset as u32 + 1);
        }
    }
    starts
}
