//! How a reader says that it cannot read something.

use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;

/// The result of reading a part of a file. The diagnostic is boxed to keep the usual case small.
pub(crate) type ReadResult<T> = Result<T, Box<Diagnostic>>;

/// The error for text that breaks the rules of its format.
pub(crate) fn malformed(span: Span, message: impl Into<String>, help: &str) -> Box<Diagnostic> {
    let diagnostic = Diagnostic::new(Code::MalformedFile, message)
        .label(span, "here")
        .help(help);
    Box::new(diagnostic)
}
