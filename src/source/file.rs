//! One file's text, and the lines and columns in it.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use super::encoding::Encoding;
use super::{FileError, Span};

#[derive(Clone, Debug)]
pub(crate) struct SourceFile {
    /// What messages call it.
    pub name: String,
    /// `None` for text that is no file's.
    pub path: Option<PathBuf>,
    pub text: Arc<String>,
    pub included_from: Option<Span>,
    /// The offset that spans give its first byte.
    pub(super) start: u32,
    encoding: Encoding,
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

    pub fn from_bytes(path: &Path, bytes: Vec<u8>) -> Result<Self, FileError> {
        let is_stdin = path == Path::new("-");
        let name = if is_stdin {
            "<stdin>".into()
        } else {
            path.display().to_string()
        };
        let Some((text, encoding)) = Encoding::decode(bytes) else {
            return Err(FileError::Binary { name });
        };
        Ok(Self {
            path: (!is_stdin).then(|| path.into()),
            encoding,
            ..Self::from_text(name, text)
        })
    }

    pub fn span(&self, range: Range<usize>) -> Span {
        Span {
            start: self.start + range.start as u32,
            end: self.start + range.end as u32,
        }
    }

    /// The bytes of `text`, saved as this file was.
    pub fn encode(&self, text: &str) -> Option<Vec<u8>> {
        self.encoding.encode(text)
    }

    /// The kind that new lines in it should have.
    pub fn line_ending(&self) -> &'static str {
        ["\r\n", "\n", "\r"]
            .into_iter()
            .find(|end| self.text.contains(end))
            .unwrap_or("\n")
    }

    /// A line ends at LF, at CRLF, or at a CR alone.
    fn line_starts(&self) -> &[u32] {
        self.line_starts.get_or_init(|| {
            let bytes = self.text.as_bytes();
            let ends_line = |&at: &usize| {
                bytes[at] == b'\n' || bytes[at] == b'\r' && bytes.get(at + 1) != Some(&b'\n')
            };
            std::iter::once(0)
                .chain((0..bytes.len()).filter(ends_line).map(|at| at as u32 + 1))
                .collect()
        })
    }

    /// Counted from 0.
    pub fn line_of(&self, offset: usize) -> usize {
        self.line_starts()
            .partition_point(|&start| start as usize <= offset)
            - 1
    }

    pub fn line_count(&self) -> usize {
        self.line_starts().len()
    }

    /// The line without its ending.
    pub fn line_range(&self, line: usize) -> Range<usize> {
        let starts = self.line_starts();
        let start = starts[line] as usize;
        let end = starts
            .get(line + 1)
            .map_or(self.text.len(), |&next| next as usize);
        start..start + self.text[start..end].trim_end_matches(['\r', '\n']).len()
    }

    /// The line, and the column in characters, both counted from 1.
    pub fn position(&self, offset: usize) -> (usize, usize) {
        let line = self.line_of(offset);
        (
            line + 1,
            self.text[self.line_starts()[line] as usize..offset]
                .chars()
                .count()
                + 1,
        )
    }
}
