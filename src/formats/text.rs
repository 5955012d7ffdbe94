//! A netlist file's text, and errors that point into it.

use crate::diagnostic::{Code, Diagnostic};
use crate::source::{FileId, Sources, Span};
use std::path::Path;
use std::sync::Arc;

/// A file's text, which can give the span of any slice of itself.
pub(super) struct Text {
    pub text: Arc<String>,
    start: u32,
    /// The file's name without its folder and extension.
    pub stem: String,
}

impl Text {
    pub fn new(file: FileId, sources: &Sources) -> Self {
        let file = &sources[file];
        let name = Path::new(&file.name)
            .file_name()
            .map(|name| name.to_string_lossy());
        let stem = name
            .as_deref()
            .and_then(|name| name.split('.').next())
            .filter(|stem| !stem.is_empty() && !stem.starts_with('<'));
        Self {
            text: Arc::clone(&file.text),
            start: file.span(0..0).start,
            stem: stem.unwrap_or("top").into(),
        }
    }

    pub fn span(&self, part: &str) -> Span {
        let start = self.start + (part.as_ptr() as usize - self.text.as_ptr() as usize) as u32;
        Span {
            start,
            end: start + part.len() as u32,
        }
    }

    /// Without their endings, whichever kind those are.
    pub fn lines(&self) -> impl Iterator<Item = &str> {
        let text = self.text.trim_end_matches('\x1a');
        text.split_terminator('\n')
            .flat_map(|line| line.strip_suffix('\r').unwrap_or(line).split('\r'))
    }
}

pub(super) fn malformed(span: Span, message: impl Into<String>, help: &str) -> Box<Diagnostic> {
    Box::new(
        Diagnostic::new(Code::MalformedFile, message)
            .label(span, "here")
            .help(help),
    )
}
