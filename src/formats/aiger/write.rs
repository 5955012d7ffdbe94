//! Writes AIGER, ASCII or binary, with a symbol for each port bit.

use std::io::{self, Write};

use crate::circuit::{Circuit, Node, NodeId};
use crate::formats::naming::{bit_wishes, distinct};

pub(crate) fn write(circuit: &Circuit, is_binary: bool, out: &mut dyn Write) -> io::Result<()> {
    let (arena, inputs) = (&circuit.arena, circuit.arena.input_count());
    let needed = arena.cone(circuit.output_nodes());
    let (mut literals, mut gates) = (vec![0; arena.len()], Vec::new());
    for (id, node) in arena.iter().filter(|(id, _)| needed[id.index()]) {
        // An OR is an AND with everything negated.
        let mut and = |a: NodeId, b: NodeId, negate: usize| {
            let (a, b) = (literals[a.index()] ^ negate, literals[b.index()] ^ negate);
            gates.push([
                2 * (inputs + gates.len() + 1),
                usize::max(a, b),
                usize::min(a, b),
            ]);
            (2 * (inputs + gates.len())) ^ negate
        };
        literals[id.index()] = match node {
            Node::Constant(value) => value.into(),
            Node::Input(position) => 2 * (position as usize + 1),
            Node::And(a, b) => and(a, b, 0),
            Node::Or(a, b) => and(a, b, 1),
            Node::Not(a) => literals[a.index()] ^ 1,
        };
    }
    let magic = if is_binary { "aig" } else { "aag" };
    writeln!(
        out,
        "{magic} {} {inputs} 0 {} {}",
        inputs + gates.len(),
        circuit.output_nodes().count(),
        gates.len()
    )?;
    (1..=inputs)
        .filter(|_| !is_binary)
        .try_for_each(|variable| writeln!(out, "{}", 2 * variable))?;
    circuit
        .output_nodes()
        .try_for_each(|node| writeln!(out, "{}", literals[node.index()]))?;
    for [own, a, b] in gates {
        if is_binary {
            write_number(own - a, out)?;
            write_number(a - b, out)?;
        } else {
            writeln!(out, "{own} {a} {b}")?;
        }
    }
    for (kind, wishes) in ['i', 'o'].into_iter().zip(bit_wishes(circuit)) {
        distinct(&wishes, |_| true)
            .iter()
            .enumerate()
            .try_for_each(|(position, name)| writeln!(out, "{kind}{position} {name}"))?;
    }
    Ok(())
}

/// Seven bits a byte, low ones first, with the high bit set on all but the last.
fn write_number(mut value: usize, out: &mut dyn Write) -> io::Result<()> {
    while value > 0x7f {
        out.write_all(&[value as u8 | 0x80])?;
        value >>= 7;
    }
    out.write_all(&[value as u8])
}
