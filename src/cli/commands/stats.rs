//! `gatesat stats` shows a design's ports, gates and depth.

use std::io::{self, Write};

use clap::Args;
use serde::Serialize;

use crate::circuit::{Bus, Circuit, GateCounts, Port};
use crate::cli::console::{Console, Report, TextOutput};
use crate::cli::loading::load;
use crate::cli::options::DesignOptions;
use crate::cli::output::summary::{DesignJson, DesignSummary};
use crate::cli::status::{Failure, Status};
use crate::query::QuestionText;
use crate::source::Sources;
use crate::support::text::{columns, counted, printable};

/// How many input buses the text names, and how many output buses.
const MOST_BUSES: usize = 10;

#[derive(Args)]
pub(crate) struct Stats {
    #[command(flatten)]
    design: DesignOptions,
}

impl Stats {
    pub fn run(&self, console: &mut Console) -> Result<Status, Failure> {
        let problem = load(&self.design, &QuestionText::default(), console)?;
        let circuit = &problem.circuit;

        let report = StatsReport {
            circuit,
            input_bits: circuit.arena.input_count(),
            output_bits: circuit.output_nodes().count(),
            gates: circuit.gate_counts(),
            depth: circuit.arena.depth(circuit.output_nodes()),
        };
        Ok(console.print(&report, Status::Yes))
    }
}

struct StatsReport<'a> {
    circuit: &'a Circuit,
    input_bits: usize,
    output_bits: usize,
    /// Only the gates that some output depends on are counted.
    gates: GateCounts,
    /// The most gates on a path to an output.
    depth: u32,
}

#[derive(Serialize)]
struct StatsJson<'a> {
    #[serde(flatten)]
    design: DesignJson<'a>,
    inputs: Vec<PortJson<'a>>,
    outputs: Vec<PortJson<'a>>,
    input_bits: usize,
    output_bits: usize,
    gates: usize,
    and: usize,
    or: usize,
    not: usize,
    depth: u32,
}

#[derive(Serialize)]
struct PortJson<'a> {
    name: &'a str,
    width: usize,
}

impl Report for StatsReport<'_> {
    fn json(&self, _: &Sources) -> impl Serialize {
        StatsJson {
            design: DesignJson::new(self.circuit),
            inputs: ports_json(&self.circuit.inputs),
            outputs: ports_json(&self.circuit.outputs),
            input_bits: self.input_bits,
            output_bits: self.output_bits,
            gates: self.gates.total(),
            and: self.gates.and,
            or: self.gates.or,
            not: self.gates.not,
            depth: self.depth,
        }
    }

    fn write_text(&self, out: &mut TextOutput) -> io::Result<()> {
        let circuit = self.circuit;
        let gates = self.gates.total();
        DesignSummary { circuit, gates }.write(out)?;

        let GateCounts { and, or, not } = self.gates;
        let kinds = format!("{and} AND, {or} OR, {not} NOT");
        let lines = [
            ports_line("inputs", self.input_bits, &circuit.inputs),
            ports_line("outputs", self.output_bits, &circuit.outputs),
            vec!["gates".into(), gates.to_string(), kinds],
            vec!["depth".into(), self.depth.to_string()],
        ];
        write!(out, "{}", columns("", &lines))
    }
}

fn ports_json(ports: &[Port]) -> Vec<PortJson<'_>> {
    ports
        .iter()
        .map(|port| PortJson {
            name: &port.name,
            width: port.nodes.len(),
        })
        .collect()
}

/// The cells of a line such as `inputs   16 bits   a[7:0] b[7:0]`.
fn ports_line(title: &str, bits: usize, ports: &[Port]) -> Vec<String> {
    let buses = Bus::group(ports);
    let mut names: Vec<String> = buses
        .iter()
        .take(MOST_BUSES)
        .map(|bus| printable(&bus.part_name(0..bus.bits.len())).into_owned())
        .collect();
    if buses.len() > MOST_BUSES {
        names.push(format!("... {} more", buses.len() - MOST_BUSES));
    }

    vec![title.into(), counted(bits, "bit"), names.join(" ")]
}
