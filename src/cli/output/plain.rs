//! Text that is printed as it is: a whole result, or what goes before or after one.

use std::io::{self, Write};

use serde::Serialize;

use crate::cli::console::{Report, TextOutput};
use crate::source::Sources;

/// A result that is only text, such as the manual page.
#[derive(Serialize)]
pub(crate) struct PlainText {
    pub text: String,
}

impl Report for PlainText {
    fn json(&self, _: &Sources) -> impl Serialize {
        self
    }

    fn write_text(&self, out: &mut TextOutput) -> io::Result<()> {
        out.write_all(self.text.as_bytes())
    }
}

/// Writes the paper's trace, if there is one. It goes before the result.
pub(crate) fn write_trace(trace: Option<&str>, out: &mut dyn Write) -> io::Result<()> {
    match trace {
        Some(trace) => writeln!(out, "{trace}"),
        None => Ok(()),
    }
}
