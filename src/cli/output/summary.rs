//! What every result says of its design.

use std::io::{self, Write};

use serde::Serialize;

use crate::circuit::{Bus, Circuit, Role};
use crate::support::text::{counted, printable, quoted_list};

/// The JSON fields that describe a design.
#[derive(Serialize)]
pub(crate) struct DesignJson<'a> {
    top: &'a str,
    /// If this is not 0, the result covers every state of them, reachable or not.
    flip_flops: usize,
    /// The result takes their outputs as free.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    black_boxes: Vec<BlackBoxJson<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    note: Option<String>,
}

#[derive(Serialize)]
struct BlackBoxJson<'a> {
    name: &'a str,
    module: &'a str,
}

impl<'a> DesignJson<'a> {
    pub fn new(circuit: &'a Circuit) -> Self {
        let black_boxes = circuit.black_boxes.iter().map(|instance| BlackBoxJson {
            name: &instance.name,
            module: &instance.module,
        });
        let notes = cut_notes(circuit);

        Self {
            top: &circuit.name,
            flip_flops: circuit.registers.len(),
            black_boxes: black_boxes.collect(),
            note: (!notes.is_empty()).then(|| notes.join(" ")),
        }
    }
}

/// The sentences that say what a result means for a design that has flip-flops or black boxes.
pub(crate) fn cut_notes(circuit: &Circuit) -> Vec<String> {
    flip_flop_note(circuit)
        .into_iter()
        .chain(black_box_note(circuit))
        .collect()
}

fn black_box_note(circuit: &Circuit) -> Option<String> {
    let names = quoted_list(circuit.black_boxes.iter().map(|instance| &instance.name));

    match circuit.black_boxes.len() {
        0 => None,
        1 => Some(format!(
            "This rests on the black box {names}, whose outputs are taken as free."
        )),
        _ => Some(format!(
            "This rests on the black boxes {names}, whose outputs are taken as free."
        )),
    }
}

fn flip_flop_note(circuit: &Circuit) -> Option<String> {
    let count = circuit.registers.len();
    if count == 0 {
        return None;
    }

    let flip_flops = counted(count, "flip-flop");
    Some(format!(
        "With {flip_flops} cut open, this covers any state, reachable or not."
    ))
}

pub(crate) fn write_cut_notes(circuit: &Circuit, out: &mut dyn Write) -> io::Result<()> {
    for note in cut_notes(circuit) {
        writeln!(out, "{}", printable(&note))?;
    }
    Ok(())
}

/// The size of a design, which is the first line of most results.
pub(crate) struct DesignSummary<'a> {
    pub circuit: &'a Circuit,
    /// How many gates some output depends on.
    pub gates: usize,
}

impl<'a> DesignSummary<'a> {
    /// Counting the gates takes a pass over the arena.
    pub fn new(circuit: &'a Circuit) -> Self {
        Self {
            circuit,
            gates: circuit.gate_counts().total(),
        }
    }

    /// As in `adder: 2 inputs, 1 output, 80 gates`.
    pub fn line(&self) -> String {
        let inputs = &self.circuit.inputs;
        let own_inputs = Bus::group(inputs)
            .into_iter()
            .filter(|bus| inputs[bus.bits[0].port].role != Role::Borrowed);

        format!(
            "{}: {}, {}, {}",
            printable(&self.circuit.name),
            counted(own_inputs.count(), "input"),
            counted(Bus::group(&self.circuit.outputs).len(), "output"),
            counted(self.gates, "gate")
        )
    }

    /// Writes the line, any notes on what is cut open, and an empty line.
    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "{}", self.line())?;
        write_cut_notes(self.circuit, out)?;
        writeln!(out)
    }
}
