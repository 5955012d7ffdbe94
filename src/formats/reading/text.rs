//! The text of the file that is being read.

use std::path::Path;
use std::sync::Arc;

use crate::source::{FileId, Sources, Span};

/// A file's text, which can give the span of any slice of itself.
///
/// So a reader works with plain `&str` and carries no positions. In return, every string that it
/// asks about must be a slice of this text: a copy or a literal has no span.
pub(crate) struct FileText {
    text: Arc<String>,
    /// The empty span at the start of the file.
    start: Span,
    /// The name for a module that the file does not name.
    default_module_name: String,
}

impl FileText {
    pub fn new(file: FileId, sources: &Sources) -> Self {
        let file = &sources[file];
        Self {
            text: Arc::clone(&file.text),
            start: file.span(0..0),
            default_module_name: file_stem(&file.name).unwrap_or_else(|| "top".into()),
        }
    }

    pub fn as_str(&self) -> &str {
        &self.text
    }

    /// The empty span at the start of the file.
    pub fn start(&self) -> Span {
        self.start
    }

    /// The file's name without its folder and extensions, or `top` if it has no such name.
    pub fn default_module_name(&self) -> &str {
        &self.default_module_name
    }

    /// The lines, without their endings, which may be LF, CRLF or a CR alone.
    pub fn lines(&self) -> impl Iterator<Item = &str> {
        const DOS_END_OF_FILE: char = '\x1a';

        self.text
            .trim_end_matches(DOS_END_OF_FILE)
            .split_terminator('\n')
            .flat_map(|line| line.strip_suffix('\r').unwrap_or(line).split('\r'))
    }

    /// The span of a slice of this text.
    pub fn span(&self, slice: &str) -> Span {
        let start = self.start.start + self.offset(slice) as u32;
        Span {
            start,
            end: start + slice.len() as u32,
        }
    }

    /// The text from the start of the slice `first` to the end of the slice `last`.
    pub fn through(&self, first: &str, last: &str) -> &str {
        &self.text[self.offset(first)..self.offset(last) + last.len()]
    }

    /// The text that follows the slice.
    pub fn after(&self, slice: &str) -> &str {
        &self.text[self.offset(slice) + slice.len()..]
    }

    fn offset(&self, slice: &str) -> usize {
        slice.as_ptr() as usize - self.text.as_ptr() as usize
    }
}

/// The line up to its first `#`.
pub(crate) fn without_hash_comment(line: &str) -> &str {
    line.split_once('#').map_or(line, |(before, _)| before)
}

/// The name up to its first dot. `None` if that is empty, or stands for no file, as `<stdin>` does.
fn file_stem(path: &str) -> Option<String> {
    let name = Path::new(path).file_name()?.to_string_lossy();
    let stem = name.split('.').next()?;
    if stem.is_empty() || stem.starts_with('<') {
        return None;
    }
    Some(stem.into())
}
