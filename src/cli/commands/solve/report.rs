//! The result of `solve`, and the parts of its text.

use std::io::{self, Write};

use serde::Serialize;

use super::json::SolveJson;
use super::table::Table;
use crate::cli::console::{Report, TextOutput};
use crate::cli::output::evidence::SavedEvidence;
use crate::cli::output::plain::write_trace;
use crate::cli::output::summary::DesignSummary;
use crate::query::SolveResult;
use crate::source::Sources;

pub(super) struct SolveReport<'a> {
    pub result: &'a SolveResult<'a>,
    /// Whether the text gives every bit a line with its whole witness, however many there are.
    pub shows_all_outputs: bool,
    pub evidence: SavedEvidence,
}

impl Report for SolveReport<'_> {
    fn json<'a>(&'a self, sources: &'a Sources) -> impl Serialize {
        SolveJson::new(self.result, sources)
    }

    fn write_text(&self, out: &mut TextOutput) -> io::Result<()> {
        let result = self.result;
        write_trace(result.trace.as_deref(), out)?;
        DesignSummary::new(result.circuit).write(out)?;

        let table = if self.shows_all_outputs {
            Table::in_full(result)
        } else {
            Table::to_fit(result)
        };
        let is_abridged = table.is_abridged;
        write!(out, "{}", table.into_text())?;
        if is_abridged {
            writeln!(
                out,
                "\n`--output NAME` shows one bit's whole witness, and `--all-outputs` every bit's."
            )?;
        }

        for output in &result.outputs {
            if let Some(why) = &output.why {
                out.write_note(&why.note)?;
            }
        }
        self.evidence.write(out)
    }
}
