//! Writes a flat Verilog module of `and`, `or` and `not` gates.

use std::io::{self, Write};

use crate::circuit::{Circuit, Node, NodeId, Port, PortBit};
use crate::formats::naming::{distinct, inner_prefix, input_wishes, legal};
use crate::syntax::verilog_identifier;

fn is_allowed(c: char) -> bool {
    // Icarus takes a backtick for a macro, even in an escaped name.
    c.is_ascii_graphic() && c != '`'
}

/// The module's name as it is written, and the names of its inputs and then its outputs.
pub(super) fn names(circuit: &Circuit) -> (String, Vec<String>) {
    let roles = circuit
        .inputs
        .iter()
        .chain(&circuit.outputs)
        .map(|port| port.role);
    let wishes: Vec<_> = input_wishes(circuit)
        .chain(circuit.outputs.iter().map(|port| port.name.clone()))
        .zip(roles)
        .collect();
    (
        verilog_identifier(&legal(&circuit.name, is_allowed)).into(),
        distinct(&wishes, is_allowed),
    )
}

pub(crate) fn write(circuit: &Circuit, out: &mut dyn Write) -> io::Result<()> {
    let ports: Vec<_> = circuit.inputs.iter().chain(&circuit.outputs).collect();
    let (module, names) = names(circuit);
    let prefix = inner_prefix(&names);
    let bit = |name: &str, port: &Port, position: usize| {
        port.bounds.map_or_else(
            || verilog_identifier(name).into(),
            |bounds| format!("{}[{}]", verilog_identifier(name), bounds.index(position)),
        )
    };
    let inputs: Vec<_> = PortBit::all(&circuit.inputs)
        .map(|at| bit(&names[at.port], ports[at.port], at.position))
        .collect();
    let net = |node: NodeId| match circuit.arena.node(node) {
        Node::Constant(value) => format!("1'b{}", u8::from(value)),
        Node::Input(position) => inputs[position as usize].clone(),
        _ => format!("{prefix}{}", node.index()),
    };

    let mut order: Vec<_> = (0..ports.len()).collect();
    order.sort_by_key(|&at| ports[at].order);
    let header: Vec<_> = order
        .iter()
        .map(|&at| verilog_identifier(&names[at]))
        .collect();
    writeln!(out, "module {module}(\n  {}\n);", header.join(",\n  "))?;
    for at in order {
        let direction = if at < circuit.inputs.len() {
            "input"
        } else {
            "output"
        };
        let range = ports[at]
            .bounds
            .map_or(String::new(), |bounds| format!("{bounds} "));
        writeln!(
            out,
            "  {direction} {range}{};",
            verilog_identifier(&names[at])
        )?;
    }
    let needed = circuit.arena.cone(circuit.output_nodes());
    let gates = || {
        circuit
            .arena
            .iter()
            .filter(|(id, node)| needed[id.index()] && node.is_gate())
    };
    for (id, _) in gates() {
        writeln!(out, "  wire {};", net(id))?;
    }
    for (id, node) in gates() {
        let operands: Vec<_> = node.operands().map(net).collect();
        writeln!(
            out,
            "  {} ({}, {});",
            node.kind_name(),
            net(id),
            operands.join(", ")
        )?;
    }
    for at in PortBit::all(&circuit.outputs) {
        let port = circuit.inputs.len() + at.port;
        writeln!(
            out,
            "  assign {} = {};",
            bit(&names[port], ports[port], at.position),
            net(at.node(&circuit.outputs))
        )?;
    }
    writeln!(out, "endmodule")
}
