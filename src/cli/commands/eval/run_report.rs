//! The result of `eval` for a saved run.

use std::io::{self, Write};

use serde::Serialize;

use crate::circuit::{Circuit, Waveform};
use crate::cli::console::{Report, TextOutput};
use crate::cli::output::cycles::{Column, write_cycles};
use crate::cli::output::summary::{DesignJson, States};
use crate::query::Values;
use crate::source::Sources;
use crate::support::text::columns;

pub(super) struct RunReport<'a> {
    pub circuit: &'a Circuit,
    pub waveform: Waveform,
}

#[derive(Serialize)]
struct RunJson<'a> {
    #[serde(flatten)]
    design: DesignJson<'a>,
    #[serde(flatten)]
    last: CycleJson,
    cycles: Vec<CycleJson>,
}

#[derive(Serialize)]
struct CycleJson {
    inputs: Values,
    outputs: Values,
}

impl Report for RunReport<'_> {
    fn json(&self, _: &Sources) -> impl Serialize {
        let Self { circuit, waveform } = self;
        let cycle = |cycle| CycleJson {
            inputs: Values::in_cycle(&circuit.inputs, waveform, cycle),
            outputs: Values::in_cycle(&circuit.outputs, waveform, cycle),
        };

        RunJson {
            design: DesignJson::covering(circuit, States::OfRun),
            last: cycle(waveform.rows.len() - 1),
            cycles: (0..waveform.rows.len()).map(cycle).collect(),
        }
    }

    fn write_text(&self, out: &mut TextOutput) -> io::Result<()> {
        let outputs = Column::of_outputs(self.circuit, &self.waveform);
        write_cycles(self.circuit, &self.waveform, &outputs, out)?;

        let lines: Vec<_> = outputs.into_iter().map(Column::into_last_line).collect();
        write!(
            out,
            "\nIn the last cycle, the outputs are\n{}",
            columns("  ", &lines)
        )?;
        States::OfRun.write_notes(self.circuit, out)
    }
}
