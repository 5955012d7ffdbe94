//! What pairing needs to know of registers: the names that each goes by, and whose pin an output
//! is.
//!
//! A register, which is a flip-flop or a latch, is an input port for the value that it holds, and
//! an output port for each of its pins. Once two registers' inputs are paired, their pins are
//! paired by role, whatever they are called.

use rustc_hash::FxHashMap;

use crate::circuit::{Circuit, NetBit, NodeId, PortBit, Role};
use crate::query::sides::{Side, Sides};

/// A pair of registers, identified by the index of the left one's input port.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct PairId(usize);

/// A pin of a paired register. Pins of the two designs that correspond are equal.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct RegisterPin {
    register: PairId,
    pub role: Role,
}

/// The registers that have a partner in the other design.
pub(super) struct PairedRegisters<'a> {
    designs: Sides<&'a Circuit>,
    /// The pair that each is in, by the index of its own input port.
    by_port: Sides<FxHashMap<usize, PairId>>,
}

impl<'a> PairedRegisters<'a> {
    /// Finds the pairs of inputs in which both are registers.
    pub fn among(inputs: &[Sides<PortBit>], designs: Sides<&'a Circuit>) -> Self {
        let mut by_port: Sides<FxHashMap<usize, PairId>> = Sides::default();
        for bits in inputs {
            let is_register =
                |side: Side| designs[side].inputs[bits[side].port].role == Role::State;
            if is_register(Side::Left) && is_register(Side::Right) {
                let pair = PairId(bits.left.port);
                by_port.left.insert(bits.left.port, pair);
                by_port.right.insert(bits.right.port, pair);
            }
        }
        Self { designs, by_port }
    }

    /// The pin that an output bit is, if it belongs to a paired register.
    pub fn pin(&self, side: Side, output: PortBit) -> Option<RegisterPin> {
        let port = &self.designs[side].outputs[output.port];
        Some(RegisterPin {
            register: *self.by_port[side].get(&port.state?)?,
            role: port.role,
        })
    }
}

/// The names of each register, by the node of the value that it holds: its own name, that name with
/// `$state`, and then the nets that carry the value, those of the outermost instances first.
pub(super) fn register_aliases(design: &Circuit) -> FxHashMap<NodeId, Vec<String>> {
    let mut aliases = FxHashMap::default();
    for port in design.inputs.iter().filter(|port| port.role == Role::State) {
        let names = vec![port.name.clone(), Role::State.qualify(&port.name)];
        aliases.insert(port.nodes[0], names);
    }
    if aliases.is_empty() {
        return aliases;
    }

    for NetBit { cell, node } in design.origins.net_bits() {
        if let Some(names) = aliases.get_mut(&node)
            && let Some(net) = design.origins.cell_name(cell)
        {
            names.push(net);
        }
    }
    aliases
}
