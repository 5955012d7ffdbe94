//! Patterns and results in the user's port names.

use serde::Serialize;

use crate::circuit::{Arena, Assignment, Circuit, NodeId, Port};

/// A value for each of some ports: a string of bits, most significant first.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Values(Vec<(String, String)>);

impl Values {
    /// The port's bits, such as `"0110"`.
    pub fn bits(&self, port: &str) -> Option<&str> {
        self.iter()
            .find(|&(name, _)| name == port)
            .map(|(_, bits)| bits)
    }

    /// The port's value without a sign, if it fits.
    pub fn number(&self, port: &str) -> Option<u128> {
        u128::from_str_radix(self.bits(port)?, 2).ok()
    }

    /// Each port's name and bits, in the order of the header.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0
            .iter()
            .map(|(name, bits)| (name.as_str(), bits.as_str()))
    }

    pub(crate) fn of<'a>(
        ports: impl IntoIterator<Item = &'a Port>,
        value: impl Fn(NodeId) -> bool,
    ) -> Self {
        Self(
            ports
                .into_iter()
                .map(|port| {
                    (
                        port.name.clone(),
                        bits_of(port.nodes.iter().copied(), &value),
                    )
                })
                .collect(),
        )
    }

    pub(crate) fn of_inputs(circuit: &Circuit, pattern: &Assignment) -> Self {
        Self::of(&circuit.inputs, |node| pattern.get(circuit.position(node)))
    }

    pub(crate) fn of_outputs(circuit: &Circuit, pattern: &Assignment) -> Self {
        let values = circuit.arena.evaluate(std::slice::from_ref(pattern));
        Self::of(&circuit.outputs, |node| values[node.index()] & 1 == 1)
    }
}

impl Serialize for Values {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.iter())
    }
}

/// `nodes` are least significant first.
pub(crate) fn bits_of(
    nodes: impl DoubleEndedIterator<Item = NodeId>,
    value: impl Fn(NodeId) -> bool,
) -> String {
    nodes
        .rev()
        .map(|node| if value(node) { '1' } else { '0' })
        .collect()
}

/// For each root in turn, the input ports that it depends on. `arena` extends the circuit's.
pub(crate) fn supports<'a>(
    circuit: &'a Circuit,
    arena: &'a Arena,
    roots: &'a [NodeId],
) -> impl Iterator<Item = Vec<usize>> {
    roots.chunks(64).flat_map(move |roots| {
        let cones = arena.cones(roots);
        let masks: Vec<u64> = circuit
            .inputs
            .iter()
            .map(|port| {
                port.nodes
                    .iter()
                    .fold(0, |mask, node| mask | cones[node.index()])
            })
            .collect();
        (0..roots.len()).map(move |root| {
            (0..masks.len())
                .filter(|&port| masks[port] >> root & 1 == 1)
                .collect()
        })
    })
}
