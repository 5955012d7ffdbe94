//! The values that one input pattern gives to a circuit's nodes, and to its ports by name.

use std::slice;

use serde::{Serialize, Serializer};

use super::named_run::NamedRun;
use crate::circuit::{Arena, Assignment, Circuit, NodeId, Port};

/// A value for each of some ports: a string of bits, most significant first.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Values {
    entries: Vec<(String, String)>,
    run: Option<Box<NamedRun>>,
}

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
        self.entries
            .iter()
            .map(|(name, bits)| (name.as_str(), bits.as_str()))
    }

    /// The run whose last cycle has these inputs, if they answer a question over time.
    pub fn run(&self) -> Option<&NamedRun> {
        self.run.as_deref()
    }

    /// When the values are read as inputs, a later one overrides an earlier one.
    pub(crate) fn extend(&mut self, entries: impl Iterator<Item = (String, String)>) {
        self.entries.extend(entries);
    }

    pub(crate) fn append(&mut self, other: Self) {
        self.entries.extend(other.entries);
    }

    pub(crate) fn with_run(self, run: Option<NamedRun>) -> Self {
        let run = run.map(Box::new);
        Self { run, ..self }
    }

    pub(crate) fn from_entries(entries: impl Iterator<Item = (String, String)>) -> Self {
        Self {
            entries: entries.collect(),
            run: None,
        }
    }

    /// The values of these ports, given that of each node.
    pub(crate) fn of<'a>(
        ports: impl IntoIterator<Item = &'a Port>,
        value: impl Fn(NodeId) -> bool,
    ) -> Self {
        let entries = ports.into_iter().map(|port| {
            let bits = bits_of(port.nodes.iter().copied(), &value);
            (port.name.clone(), bits)
        });
        Self::from_entries(entries)
    }

    pub(crate) fn of_inputs(circuit: &Circuit, pattern: &Assignment) -> Self {
        Self::of(&circuit.inputs, |node| pattern.get(circuit.position(node)))
    }

    pub(crate) fn of_outputs(circuit: &Circuit, pattern: &Assignment) -> Self {
        let values = NodeValues::evaluate(&circuit.arena, pattern);
        Self::of(&circuit.outputs, |node| values.get(node))
    }
}

impl Serialize for Values {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.iter())
    }
}

/// The value of every node of an arena under one pattern.
pub(crate) struct NodeValues {
    /// The arena evaluates 64 patterns at once. Ours is the lowest bit of each word.
    words: Vec<u64>,
}

impl NodeValues {
    pub fn evaluate(arena: &Arena, pattern: &Assignment) -> Self {
        Self {
            words: arena.evaluate(slice::from_ref(pattern)),
        }
    }

    pub fn get(&self, node: NodeId) -> bool {
        self.words[node.index()] & 1 == 1
    }
}

/// Takes nodes with the least significant first, and gives their bits with the most significant
/// first, as they are written.
pub(crate) fn bits_of(
    nodes: impl DoubleEndedIterator<Item = NodeId>,
    value: impl Fn(NodeId) -> bool,
) -> String {
    nodes
        .rev()
        .map(|node| if value(node) { '1' } else { '0' })
        .collect()
}
