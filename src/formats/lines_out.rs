//! Writes BLIF and BENCH, which both name each net and give a gate a line.

use std::io::{self, Write};

use super::naming::{bit_wishes, distinct, inner_prefix, legal};
use crate::circuit::{Circuit, Node, NodeId};

struct Nets<'a> {
    circuit: &'a Circuit,
    inputs: Vec<String>,
    outputs: Vec<String>,
    prefix: String,
}

impl<'a> Nets<'a> {
    fn new(
        circuit: &'a Circuit,
        is_allowed: impl Fn(char) -> bool + Copy,
        is_reserved: impl Fn(&str) -> bool,
    ) -> Self {
        let [mut inputs, mut outputs] = bit_wishes(circuit);
        inputs
            .iter_mut()
            .chain(&mut outputs)
            .filter(|wish| is_reserved(&wish.0))
            .for_each(|wish| wish.0.insert(0, '_'));
        let mut names = distinct(&[&inputs[..], &outputs[..]].concat(), is_allowed);
        // An output that is its namesake input stays one net, which these formats allow.
        for (at, node) in circuit.output_nodes().enumerate() {
            if let Node::Input(position) = circuit.arena.node(node)
                && inputs[position as usize].0 == outputs[at].0
            {
                let shared = [position as usize, inputs.len() + at];
                let name = shared
                    .map(|at| names[at].clone())
                    .into_iter()
                    .min_by_key(String::len)
                    .unwrap_or_default();
                shared
                    .into_iter()
                    .for_each(|at| names[at].clone_from(&name));
            }
        }
        let prefix = inner_prefix(&names);
        Self {
            circuit,
            outputs: names.split_off(inputs.len()),
            inputs: names,
            prefix,
        }
    }

    fn name(&self, node: NodeId) -> String {
        match self.circuit.arena.node(node) {
            Node::Input(position) => self.inputs[position as usize].clone(),
            _ => format!("{}{}", self.prefix, node.index()),
        }
    }

    /// Each net to define, with its gate (`None` for a buffer) and the names of the operands.
    fn definitions(&self) -> impl Iterator<Item = (String, Option<Node>, Vec<String>)> {
        let needed = self.circuit.arena.cone(self.circuit.output_nodes());
        let gates = self
            .circuit
            .arena
            .iter()
            .filter(move |(id, node)| needed[id.index()] && !matches!(node, Node::Input(_)));
        let gates = gates.map(|(id, node)| {
            (
                self.name(id),
                Some(node),
                node.operands().map(|operand| self.name(operand)).collect(),
            )
        });
        let buffers = self
            .outputs
            .iter()
            .zip(self.circuit.output_nodes())
            .filter(|&(name, node)| *name != self.name(node));
        gates.chain(buffers.map(|(name, node)| (name.clone(), None, vec![self.name(node)])))
    }
}

pub(super) fn write_blif(circuit: &Circuit, out: &mut dyn Write) -> io::Result<()> {
    let is_allowed = |c: char| !c.is_whitespace() && !"#\\".contains(c);
    let nets = Nets::new(circuit, is_allowed, |name| {
        matches!(name, "$true" | "$false" | "$undef")
    });
    writeln!(out, ".model {}", legal(&circuit.name, is_allowed))?;
    for (keyword, names) in [(".inputs", &nets.inputs), (".outputs", &nets.outputs)] {
        names
            .chunks(8)
            .try_for_each(|names| writeln!(out, "{keyword} {}", names.join(" ")))?;
    }
    for (name, gate, mut signals) in nets.definitions() {
        let cover = match gate {
            Some(Node::And(..)) => "11 1\n",
            Some(Node::Or(..)) => "1- 1\n-1 1\n",
            Some(Node::Not(_)) => "0 1\n",
            Some(Node::Constant(true)) => "1\n",
            Some(_) => "",
            None => "1 1\n",
        };
        signals.push(name);
        write!(out, ".names {}\n{cover}", signals.join(" "))?;
    }
    writeln!(out, ".end")
}

pub(super) fn write_bench(circuit: &Circuit, out: &mut dyn Write) -> io::Result<()> {
    // ABC takes any line that starts with one of these words for a port.
    let is_reserved = |name: &str| name.starts_with("INPUT") || name.starts_with("OUTPUT");
    let nets = Nets::new(
        circuit,
        |c| c.is_ascii_graphic() && !"#(),=".contains(c),
        is_reserved,
    );
    nets.inputs
        .iter()
        .try_for_each(|name| writeln!(out, "INPUT({name})"))?;
    nets.outputs
        .iter()
        .try_for_each(|name| writeln!(out, "OUTPUT({name})"))?;
    nets.definitions()
        .try_for_each(|(name, gate, operands)| match gate {
            Some(Node::Constant(value)) => {
                writeln!(out, "{name} = {}", if value { "vdd" } else { "gnd" })
            }
            _ => writeln!(
                out,
                "{name} = {}({})",
                gate.map_or("buff", Node::kind_name).to_ascii_uppercase(),
                operands.join(", ")
            ),
        })
}
