//! The places where a circuit's value is neither 0 nor 1, and the outputs that they may reach.
//!
//! The arena has only two values. Each `x` or `z` is a gate of its own there that is always 0, so
//! that a question can find it, and work out for which inputs it matters.

use rustc_hash::FxHashMap;

use super::{Arena, NodeId};
use crate::source::Span;

/// The unknown values of a circuit. It has none if the user chose a value for them.
#[derive(Clone, Debug, Default)]
pub(crate) struct Unknowns {
    pub sources: Vec<UnknownSource>,
    /// The output bits and probes whose nodes cannot be trusted, each with the index of a source
    /// in its cone. A question removes those that it proves never to be unknown.
    pub suspects: FxHashMap<NodeId, usize>,
}

/// One `x` or `z`.
#[derive(Clone, Debug)]
pub(crate) struct UnknownSource {
    /// The gate that stands for it.
    pub node: NodeId,
    pub span: Span,
    /// `None` for one that is written, or that comes of a table or an open pin.
    pub bus: Option<BusState>,
    /// Whether it is an `x`, which a specification may use to say that any value will do. A `z`, an
    /// open pin and a faulty bus never say that.
    pub is_x: bool,
}

/// A net that has no value under some settings of its drivers.
#[derive(Clone, Debug)]
pub(crate) struct BusState {
    pub fault: BusFault,
    /// `None` for a tri-state gate that is alone on its net. It then has no list of drivers.
    pub net: Option<String>,
    pub drivers: Vec<BusDriver>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum BusFault {
    /// No driver is on.
    Floats,
    /// Two drivers of one strength are on, with different values.
    Fought,
}

#[derive(Clone, Debug)]
pub(crate) struct BusDriver {
    pub span: Span,
    /// The path of the instance that it is in, which is empty for the top module.
    pub instance: String,
    /// Whether it is a pull, or otherwise weaker than a gate.
    pub is_weak: bool,
    pub enable: NodeId,
    pub value: NodeId,
}

impl Unknowns {
    /// Each of the `observed` nodes that has a source in its cone is a suspect.
    pub fn new(
        arena: &Arena,
        sources: Vec<UnknownSource>,
        observed: impl Iterator<Item = NodeId>,
    ) -> Self {
        if sources.is_empty() {
            return Self::default();
        }

        let mut first_source = vec![None; arena.len()];
        for (index, source) in sources.iter().enumerate() {
            first_source[source.node.index()] = Some(index);
        }
        for (id, node) in arena.iter() {
            let inherited = node
                .operands()
                .find_map(|operand| first_source[operand.index()]);
            first_source[id.index()] = first_source[id.index()].or(inherited);
        }

        let suspects = observed
            .filter_map(|node| Some((node, first_source[node.index()]?)))
            .collect();
        Self { sources, suspects }
    }

    /// These without each `x`, which then counts as the 0 that stands for it.
    pub fn without_x(&self, arena: &Arena) -> Self {
        let others = self.sources.iter().filter(|source| !source.is_x);
        Self::new(
            arena,
            others.cloned().collect(),
            self.suspects.keys().copied(),
        )
    }

    pub fn is_known(&self, node: NodeId) -> bool {
        !self.suspects.contains_key(&node)
    }

    pub fn are_known(&self, nodes: &[NodeId]) -> bool {
        nodes.iter().all(|&node| self.is_known(node))
    }
}
