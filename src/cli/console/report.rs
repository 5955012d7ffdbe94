//! What a command hands to the console: a result that can be written as JSON or as text.

use std::io::{self, Write};

use serde::Serialize;

use super::appearance::Appearance;
use crate::diagnostic::Diagnostic;
use crate::source::Sources;

/// A command's result. Only the form that the user asked for is ever made.
pub(crate) trait Report {
    /// The result's fields in the JSON document. Their names and order are released.
    fn json<'a>(&'a self, sources: &'a Sources) -> impl Serialize;

    fn write_text(&self, out: &mut TextOutput) -> io::Result<()>;
}

/// The report of a command that failed, whose diagnostics say it all.
#[derive(Serialize)]
pub(super) struct NoResult {}

impl Report for NoResult {
    fn json(&self, _: &Sources) -> impl Serialize {
        self
    }

    fn write_text(&self, _: &mut TextOutput) -> io::Result<()> {
        Ok(())
    }
}

/// Standard output, with what a result's text needs in order to quote the source.
pub(crate) struct TextOutput<'a> {
    pub(super) stream: &'a mut dyn Write,
    pub(super) appearance: Appearance,
    pub sources: &'a Sources,
}

impl TextOutput<'_> {
    /// Writes a note that is part of the result, after an empty line.
    pub fn write_note(&mut self, note: &Diagnostic) -> io::Result<()> {
        let colored = self.appearance.colors(&io::stdout());
        let text = self.appearance.render(note, self.sources, colored);
        writeln!(self, "\n{}", text.trim_end())
    }
}

impl Write for TextOutput<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.stream.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.stream.flush()
    }
}
