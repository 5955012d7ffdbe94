//! The result of `solve`, and the parts of its text.

use std::io::{self, Write};

use serde::Serialize;

use super::json::SolveJson;
use super::table::Table;
use crate::cli::console::{Report, TextOutput};
use crate::cli::output::cycles::{Column, START_MATTERS, ShownRun, write_cycles};
use crate::cli::output::evidence::SavedEvidence;
use crate::cli::output::plain::write_trace;
use crate::cli::output::summary::{DesignSummary, States};
use crate::query::{OutputResult, SolveResult};
use crate::source::Sources;
use crate::support::text::printable;

pub(super) struct SolveReport<'a> {
    pub result: &'a SolveResult<'a>,
    pub states: States<'a>,
    /// The first output that has a run, and that run.
    pub shown: Option<(&'a OutputResult, ShownRun<'a>)>,
    /// Whether the text gives every bit a line with its whole witness, however many there are.
    pub shows_all_outputs: bool,
    /// Whether the user chose the outputs.
    pub are_outputs_named: bool,
    pub evidence: SavedEvidence,
}

impl Report for SolveReport<'_> {
    fn json<'a>(&'a self, sources: &'a Sources) -> impl Serialize {
        SolveJson::new(self.result, self.states, sources)
    }

    fn write_text(&self, out: &mut TextOutput) -> io::Result<()> {
        let result = self.result;
        write_trace(result.trace.as_deref(), out)?;
        DesignSummary::new(result.circuit).write_covering(self.states, out)?;

        let table = if self.shows_all_outputs {
            Table::in_full(result)
        } else {
            Table::to_fit(result, self.are_outputs_named)
        };
        let is_abridged = table.is_abridged;
        write!(out, "{}", table.into_text())?;
        if let Some((output, shown)) = &self.shown {
            write_run(output, shown, out)?;
            if result.outputs.len() > 1 {
                writeln!(out, "\n`--output NAME` shows another bit's run.")?;
            }
        } else if is_abridged {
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

/// Beside the inputs, the table has the bit that is asked about, and the other outputs.
fn write_run(output: &OutputResult, shown: &ShownRun, out: &mut dyn Write) -> io::Result<()> {
    let target = &output.target;
    let mut columns = vec![Column::new(
        &target.name,
        &[target.node],
        false,
        &shown.waveform,
    )];
    let others = Column::of_outputs(shown.circuit, &shown.waveform).into_iter();
    columns.extend(others.filter(|column| column.title != printable(&target.name)));

    writeln!(
        out,
        "\n`{}` is 1 in the last cycle of this run.",
        printable(&target.name)
    )?;
    if shown.depends_on_start([target.node]) {
        writeln!(out, "{START_MATTERS}")?;
        shown.write_start("The design", out)?;
    }
    write_cycles(shown.circuit, &shown.waveform, &columns, out)
}
