//! How diagnostics look: their format, and whether they have colour.

use std::env;
use std::io::IsTerminal;

use clap::ColorChoice;

use crate::cli::options::OutputFormat;
use crate::diagnostic::{Diagnostic, render_human, render_short};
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
        if self.format == OutputFormat::Short {
            render_short(diagnostic, sources)
        } else {
            render_human(diagnostic, sources, colored)
        }
    }
}
