//! Spells out many witnesses by name, each with only the inputs that it depends on.
//!
//! Whole ports are the easier to read. But a design with one very wide port and as many outputs
//! would then have a result whose size is the square of its own, so there the bits are named.

use super::values::Values;
use crate::circuit::{Arena, Assignment, Circuit, NodeId, PortBit};

/// Witnesses that would take more bytes than this in all are given in less detail.
const MOST_BYTES: usize = 1 << 26;

/// What quotes and commas add to an entry.
const BYTES_PER_ENTRY: usize = 6;

/// How much of a pattern is given.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Detail {
    EveryPort,
    /// Each port that has a bit in the support.
    PortsInSupport,
    /// The same, but of a port with fewer than half its bits in the support, only those bits.
    BitsInSupport,
}

pub(crate) struct WitnessNames<'a> {
    circuit: &'a Circuit,
    /// The bit of the input ports at each position of a pattern.
    bits: Vec<PortBit>,
    detail: Detail,
}

impl<'a> WitnessNames<'a> {
    /// For witnesses of the `roots`, in as much detail as suits their size but no more than `most`.
    /// `arena` starts with the circuit's inputs.
    pub fn new(circuit: &'a Circuit, arena: &Arena, roots: &[NodeId], most: Detail) -> Self {
        let mut names = Self {
            circuit,
            bits: circuit.input_bits_by_position(),
            detail: most,
        };

        let bytes = |port: usize| {
            let port = &circuit.inputs[port];
            port.name.len() + port.nodes.len() + BYTES_PER_ENTRY
        };
        let bytes_of_all: usize = (0..circuit.inputs.len()).map(bytes).sum();
        if bytes_of_all.saturating_mul(roots.len()) > MOST_BYTES {
            let supports = arena.supports(roots.to_vec());
            let ports = supports.flat_map(|support| names.by_port(&support));
            let bytes_in_supports: usize = ports.map(|bits| bytes(bits[0].port)).sum();

            names.detail = if bytes_in_supports > MOST_BYTES {
                Detail::BitsInSupport
            } else {
                Detail::PortsInSupport
            };
        }
        names
    }

    /// `support` has the positions of the inputs that the pattern's root depends on.
    pub fn values(&self, pattern: &Assignment, support: &[usize]) -> Values {
        let Circuit { inputs, .. } = self.circuit;
        let value = |node| pattern.get(self.circuit.position(node));
        if self.detail == Detail::EveryPort {
            return Values::of(inputs, value);
        }

        let mut values = Values::default();
        for bits in self.by_port(support) {
            let port = &inputs[bits[0].port];
            if self.detail == Detail::PortsInSupport || 2 * bits.len() >= port.nodes.len() {
                values.append(Values::of([port], value));
            } else {
                let digit = |bit: &PortBit| u8::from(value(bit.node(inputs))).to_string();
                values.extend(bits.iter().map(|bit| (bit.name(inputs), digit(bit))));
            }
        }
        values
    }

    /// The bits of the support, in a list for each port that has any.
    fn by_port(&self, support: &[usize]) -> Vec<Vec<PortBit>> {
        let own = support
            .iter()
            .filter_map(|&position| self.bits.get(position));
        let mut bits: Vec<PortBit> = own.copied().collect();
        bits.sort_unstable();

        let ports = bits.chunk_by(|a, b| a.port == b.port);
        ports.map(<[PortBit]>::to_vec).collect()
    }
}
