//! How diagnostics look: their format, and whether they have colour.

use std::env;
use std::io::IsTerminal;

use clap::ColorChoice;

use crate::cli::options::OutputFormat;
use crate::diagnostic::{Diagnostic, render_human, render_short, render_unlocated};
use crate::source::Sources;

/// The user's choice of `--format` and `--color`.
#[derive(Clone, Copy)]
pub(crate) struct Appearance {
    pub format: OutputFormat,
    pub color: ColorChoice,
}

impl Appearance {
    /// Whether what is written to this stream has colour.
    pub(super) fn colors(self, stream: &impl IsTerminal) -> bool {
        match self.color {
            ColorChoice::Always => true,
            ColorChoice::Never => false,
            ColorChoice::Auto => {
                stream.is_terminal()
                    && env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
                    && env::var_os("TERM").is_none_or(|term| term != "dumb")
            }
        }
    }

    pub(super) fn render(
        self,
        diagnostic: &Diagnostic,
        sources: &Sources,
        colored: bool,
    ) -> String {
        let is_bare_error =
            diagnostic.is_error() && diagnostic.labels.is_empty() && diagnostic.notes.is_empty();

        if self.format == OutputFormat::Short {
            render_short(diagnostic, sources)
        } else if is_bare_error {
            render_unlocated(diagnostic, colored)
        } else {
            render_human(diagnostic, sources, colored)
        }
    }
}
