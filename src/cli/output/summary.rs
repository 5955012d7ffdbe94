//! What every result says of its design.

use std::io::{self, Write};

use serde::Serialize;

use crate::circuit::{Bus, Circuit};
use crate::support::text::{counted, printable};

/// The JSON fields that describe a design.
#[derive(Serialize)]
pub(crate) struct DesignJson<'a> {
    top: &'a str,
    /// If this is not 0, the result covers every state of them, reachable or not.
    flip_flops: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    note: Option<String>,
}

impl<'a> DesignJson<'a> {
    pub fn new(circuit: &'a Circuit) -> Self {
        Self {
            top: &circuit.name,
            flip_flops: circuit.state_bits(),
            note: flip_flop_note(circuit),
        }
    }
}

/// Says what a result means for a design that has flip-flops.
pub(crate) fn flip_flop_note(circuit: &Circuit) -> Option<String> {
    let count = circuit.state_bits();
    if count == 0 {
        return None;
    }

    let flip_flops = counted(count, "flip-flop");
    Some(format!(
        "With {flip_flops} cut open, this covers any state, reachable or not."
    ))
}

pub(crate) fn write_flip_flop_note(circuit: &Circuit, out: &mut dyn Write) -> io::Result<()> {
    match flip_flop_note(circuit) {
        Some(note) => writeln!(out, "{note}"),
        None => Ok(()),
    }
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
        format!(
            "{}: {}, {}, {}",
            printable(&self.circuit.name),
            counted(Bus::group(&self.circuit.inputs).len(), "input"),
            counted(Bus::group(&self.circuit.outputs).len(), "output"),
            counted(self.gates, "gate")
        )
    }

    /// Writes the line, any note on flip-flops, and an empty line.
    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "{}", self.line())?;
        write_flip_flop_note(self.circuit, out)?;
        writeln!(out)
    }
}
