//! Writes a circuit as ASCII or binary AIGER, with a name for each port bit and with no latches.

use std::io::{self, Write};

use super::binary::write_number;
use super::graph::PortKind;
use crate::circuit::{Circuit, Node};
use crate::formats::writing::{WantedName, distinct_names};

pub(crate) fn write_ascii(circuit: &Circuit, out: &mut dyn Write) -> io::Result<()> {
    let graph = AndInverterGraph::of(circuit);
    graph.write_header("aag", out)?;

    for variable in 1..=graph.input_count {
        writeln!(out, "{}", 2 * variable)?;
    }
    graph.write_outputs(out)?;
    for gate in &graph.gates {
        writeln!(out, "{} {} {}", gate.literal, gate.larger, gate.smaller)?;
    }

    write_symbols(circuit, out)
}

pub(crate) fn write_binary(circuit: &Circuit, out: &mut dyn Write) -> io::Result<()> {
    let graph = AndInverterGraph::of(circuit);
    graph.write_header("aig", out)?;

    graph.write_outputs(out)?;
    for gate in &graph.gates {
        write_number(gate.literal - gate.larger, out)?;
        write_number(gate.larger - gate.smaller, out)?;
    }

    write_symbols(circuit, out)
}

/// The part of a circuit that its outputs depend on, numbered as a binary file must be: first the
/// inputs, and then each gate after its operands.
struct AndInverterGraph {
    input_count: usize,
    gates: Vec<Gate>,
    /// The literal of each output bit.
    outputs: Vec<usize>,
}

/// An AND gate's own literal, and those of its operands.
struct Gate {
    literal: usize,
    larger: usize,
    smaller: usize,
}

impl AndInverterGraph {
    fn of(circuit: &Circuit) -> Self {
        let arena = &circuit.arena;
        let is_needed = arena.cone(circuit.output_nodes());
        let mut graph = Self {
            input_count: arena.input_count(),
            gates: Vec::new(),
            outputs: Vec::new(),
        };

        let mut literals = vec![0; arena.len()];
        for (id, node) in arena.iter().filter(|(id, _)| is_needed[id.index()]) {
            literals[id.index()] = match node {
                Node::Constant(value) => value.into(),
                Node::Input(position) => 2 * (position as usize + 1),
                Node::Not(a) => negate(literals[a.index()]),
                Node::And(a, b) => graph.and(literals[a.index()], literals[b.index()]),
                Node::Or(a, b) => graph.or(literals[a.index()], literals[b.index()]),
            };
        }

        let outputs = circuit.output_nodes();
        graph.outputs = outputs.map(|node| literals[node.index()]).collect();
        graph
    }

    fn and(&mut self, a: usize, b: usize) -> usize {
        let literal = 2 * (self.variable_count() + 1);
        self.gates.push(Gate {
            literal,
            larger: a.max(b),
            smaller: a.min(b),
        });
        literal
    }

    fn or(&mut self, a: usize, b: usize) -> usize {
        negate(self.and(negate(a), negate(b)))
    }

    fn variable_count(&self) -> usize {
        self.input_count + self.gates.len()
    }

    fn write_header(&self, magic: &str, out: &mut dyn Write) -> io::Result<()> {
        let variables = self.variable_count();
        let inputs = self.input_count;
        let outputs = self.outputs.len();
        let gates = self.gates.len();
        writeln!(out, "{magic} {variables} {inputs} 0 {outputs} {gates}")
    }

    fn write_outputs(&self, out: &mut dyn Write) -> io::Result<()> {
        for literal in &self.outputs {
            writeln!(out, "{literal}")?;
        }
        Ok(())
    }
}

fn negate(literal: usize) -> usize {
    literal ^ 1
}

/// A name may have any printable character, and an output may have the name of an input.
fn write_symbols(circuit: &Circuit, out: &mut dyn Write) -> io::Result<()> {
    let sections = [
        (PortKind::Input, WantedName::of_input_bits(circuit)),
        (PortKind::Output, WantedName::of_output_bits(circuit)),
    ];

    for (kind, wanted) in sections {
        for (position, name) in distinct_names(&wanted, |_| true).iter().enumerate() {
            writeln!(out, "{}{position} {name}", kind.letter())?;
        }
    }
    Ok(())
}
