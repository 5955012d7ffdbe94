//! `gatesat stats`

use std::io::{self, Write};

use serde::Serialize;

use crate::circuit::{Bus, Circuit, Port};
use crate::cli::console::{Console, Report, TextOutput};
use crate::cli::loading;
use crate::cli::options::DesignOptions;
use crate::cli::show::About;
use crate::cli::status::{Failure, Status};
use crate::query::QuestionText;
use crate::support::text::{columns, counted, printable};

#[derive(clap::Args)]
pub(crate) struct Stats {
    #[command(flatten)]
    files: DesignOptions,
}

#[derive(Serialize)]
struct Measured<'a> {
    #[serde(flatten)]
    about: About,
    inputs: Vec<PortSize<'a>>,
    outputs: Vec<PortSize<'a>>,
    input_bits: usize,
    output_bits: usize,
    /// Those that some output depends on.
    gates: usize,
    and: usize,
    or: usize,
    not: usize,
    depth: u32,
    #[serde(skip)]
    circuit: &'a Circuit,
}

#[derive(Serialize)]
struct PortSize<'a> {
    name: &'a str,
    width: usize,
}

fn port_list(ports: &[Port]) -> String {
    const MOST: usize = 10;
    let buses = Bus::group(ports);
    let mut names: Vec<_> = buses
        .iter()
        .take(MOST)
        .map(|bus| printable(&bus.part_name(0..bus.bits.len())).into_owned())
        .collect();
    names.extend((buses.len() > MOST).then(|| format!("... {} more", buses.len() - MOST)));
    names.join(" ")
}

impl Report for Measured<'_> {
    fn json(&self, _: &crate::source::Sources) -> impl Serialize {
        self
    }

    fn write_text(&self, out: &mut TextOutput) -> io::Result<()> {
        self.about.write(out)?;
        let lines = [
            vec![
                "inputs".into(),
                counted(self.input_bits, "bit"),
                port_list(&self.circuit.inputs),
            ],
            vec![
                "outputs".into(),
                counted(self.output_bits, "bit"),
                port_list(&self.circuit.outputs),
            ],
            vec![
                "gates".into(),
                self.gates.to_string(),
                format!("{} AND, {} OR, {} NOT", self.and, self.or, self.not),
            ],
            vec!["depth".into(), self.depth.to_string()],
        ];
        write!(out, "{}", columns("", &lines))
    }
}

pub(crate) fn run(Stats { files }: &Stats, console: &mut Console) -> Result<Status, Failure> {
    let circuit = &loading::load(files, &QuestionText::default(), console)?.circuit;
    let crate::circuit::GateCounts { and, or, not } = circuit.gate_counts();
    let [inputs, outputs] = [&circuit.inputs, &circuit.outputs].map(|ports| {
        ports
            .iter()
            .map(|port| PortSize {
                name: &port.name,
                width: port.nodes.len(),
            })
            .collect()
    });
    let (input_bits, output_bits, depth) = (
        circuit.arena.input_count(),
        circuit.output_nodes().count(),
        circuit.arena.depth(circuit.output_nodes()),
    );
    Ok(console.print(
        &Measured {
            about: About::with_gates(circuit, and + or + not),
            inputs,
            outputs,
            input_bits,
            output_bits,
            gates: and + or + not,
            and,
            or,
            not,
            depth,
            circuit,
        },
        Status::Yes,
    ))
}

impl Stats {
    pub fn run(&self, console: &mut Console) -> Result<Status, Failure> {
        run(self, console)
    }
}
