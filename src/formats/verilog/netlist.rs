//! Writes a circuit as one flat Verilog module of `and`, `or` and `not` gates.

use std::io::{self, Write};

use super::names::ModuleNames;
use crate::circuit::{Circuit, Node, NodeId, Port, PortBit};

pub(crate) fn write_verilog(circuit: &Circuit, out: &mut dyn Write) -> io::Result<()> {
    let writer = ModuleWriter::new(circuit);
    writer.write_ports(out)?;
    writer.write_gates(out)?;
    writer.write_output_assignments(out)?;
    writeln!(out, "endmodule")
}

/// A circuit, with the names that it is written under.
struct ModuleWriter<'a> {
    circuit: &'a Circuit,
    names: ModuleNames,
    /// The expression for each input bit, such as `a[3]`.
    input_bits: Vec<String>,
}

/// A port as the module declares it.
struct PortDeclaration<'a> {
    direction: &'static str,
    name: &'a str,
    port: &'a Port,
}

impl<'a> ModuleWriter<'a> {
    fn new(circuit: &'a Circuit) -> Self {
        let names = ModuleNames::of(circuit);
        let input_bits = PortBit::all(&circuit.inputs)
            .map(|bit| bit_select(bit, &circuit.inputs, &names.inputs))
            .collect();

        Self {
            circuit,
            names,
            input_bits,
        }
    }

    /// Writes the module's header, and the declaration of each port.
    fn write_ports(&self, out: &mut dyn Write) -> io::Result<()> {
        let declarations = self.port_declarations();

        let names: Vec<_> = declarations.iter().map(|port| port.name).collect();
        writeln!(out, "module {}(", self.names.module)?;
        writeln!(out, "  {}", names.join(",\n  "))?;
        writeln!(out, ");")?;

        for declaration in declarations {
            let direction = declaration.direction;
            let name = declaration.name;
            match declaration.port.bounds {
                Some(bounds) => writeln!(out, "  {direction} {bounds} {name};")?,
                None => writeln!(out, "  {direction} {name};")?,
            }
        }
        Ok(())
    }

    /// The ports in the order of the design's own header, so that connections by position still
    /// fit.
    fn port_declarations(&self) -> Vec<PortDeclaration<'_>> {
        let sides = [
            ("input", &self.circuit.inputs, &self.names.inputs),
            ("output", &self.circuit.outputs, &self.names.outputs),
        ];

        let mut declarations = Vec::new();
        for (direction, ports, names) in sides {
            for (port, name) in ports.iter().zip(names) {
                declarations.push(PortDeclaration {
                    direction,
                    name,
                    port,
                });
            }
        }

        declarations.sort_by_key(|declaration| declaration.port.order);
        declarations
    }

    /// Writes the gates that some output depends on, after a wire for each.
    fn write_gates(&self, out: &mut dyn Write) -> io::Result<()> {
        let arena = &self.circuit.arena;
        let is_needed = arena.cone(self.circuit.output_nodes());
        let is_written = |(id, node): &(NodeId, Node)| is_needed[id.index()] && node.is_gate();

        for (id, _) in arena.iter().filter(is_written) {
            writeln!(out, "  wire {};", self.net(id))?;
        }

        for (id, node) in arena.iter().filter(is_written) {
            let kind = node.kind_name();
            let operands: Vec<_> = node.operands().map(|operand| self.net(operand)).collect();
            writeln!(out, "  {kind} ({}, {});", self.net(id), operands.join(", "))?;
        }
        Ok(())
    }

    fn write_output_assignments(&self, out: &mut dyn Write) -> io::Result<()> {
        let outputs = &self.circuit.outputs;
        for bit in PortBit::all(outputs) {
            let target = bit_select(bit, outputs, &self.names.outputs);
            writeln!(out, "  assign {target} = {};", self.net(bit.node(outputs)))?;
        }
        Ok(())
    }

    /// The expression for a node's value.
    fn net(&self, node: NodeId) -> String {
        match self.circuit.arena.node(node) {
            Node::Constant(value) => format!("1'b{}", u8::from(value)),
            Node::Input(position) => self.input_bits[position as usize].clone(),
            _ => format!("{}{}", self.names.inner_prefix, node.index()),
        }
    }
}

/// The expression for one bit of `ports`, which are written under `names`.
fn bit_select(bit: PortBit, ports: &[Port], names: &[String]) -> String {
    let name = &names[bit.port];
    match ports[bit.port].bounds {
        Some(bounds) => format!("{name}[{}]", bounds.index(bit.position)),
        None => name.clone(),
    }
}
