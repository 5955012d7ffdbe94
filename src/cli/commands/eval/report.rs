//! The result of `eval` for one pattern.

use std::io::{self, Write};

use serde::Serialize;

use crate::circuit::{Bus, Circuit, PortBit, Role};
use crate::cli::console::{Report, TextOutput};
use crate::cli::output::summary::{DesignJson, write_cut_notes};
use crate::cli::output::values::{bus_lines, write_folded};
use crate::query::{NodeValues, PartialAssignment, Values};
use crate::source::Sources;
use crate::support::text::{printable, quoted_list};

pub(super) struct EvalReport<'a> {
    pub circuit: &'a Circuit,
    /// The inputs that were given. The others are taken as 0.
    pub inputs: PartialAssignment,
    /// How many of the last outputs are those of `--show`.
    pub shown_count: usize,
}

#[derive(Serialize)]
struct EvalJson<'a> {
    #[serde(flatten)]
    design: DesignJson<'a>,
    inputs: Values,
    outputs: Values,
}

impl Report for EvalReport<'_> {
    fn json(&self, _: &Sources) -> impl Serialize {
        let pattern = self.inputs.filled_with_zeros();
        EvalJson {
            design: DesignJson::new(self.circuit),
            inputs: Values::of_inputs(self.circuit, &pattern),
            outputs: Values::of_outputs(self.circuit, &pattern),
        }
    }

    fn write_text(&self, out: &mut TextOutput) -> io::Result<()> {
        let values = NodeValues::evaluate(&self.circuit.arena, &self.inputs.filled_with_zeros());
        let mut outputs = self.circuit.outputs.clone();
        outputs.retain(|port| port.role != Role::Clock);

        // What `--show` asks for comes last, and so must not be folded away.
        let (own, shown) = outputs.split_at(outputs.len() - self.shown_count);
        let [own, shown] = [own, shown].map(|ports| bus_lines(ports, &values));
        write_folded("", &own, &shown, out)?;

        let unset = self.buses_with_unset_bits();
        if !unset.is_empty() {
            let names = quoted_list(unset);
            writeln!(out, "\nTaken as 0 where not set: {}.", printable(&names))?;
        }
        write_cut_notes(self.circuit, out)
    }
}

impl EvalReport<'_> {
    fn buses_with_unset_bits(&self) -> Vec<String> {
        let circuit = self.circuit;
        let is_unset = |bit: &PortBit| {
            let position = circuit.position(bit.node(&circuit.inputs));
            self.inputs.get(position).is_none()
        };

        Bus::group(&circuit.inputs)
            .into_iter()
            .filter(|bus| bus.bits.iter().any(is_unset))
            .map(|bus| bus.name)
            .collect()
    }
}
