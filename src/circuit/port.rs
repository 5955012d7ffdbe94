//! A circuit's inputs and outputs.

use super::{Bounds, NodeId};
use crate::source::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Role {
    /// A port of the top module.
    Pin,
    /// The value that a flip-flop or latch holds. The other roles are its outputs.
    State,
    Next,
    Clock,
    Enable,
    Clear,
    Preset,
}

impl Role {
    /// The name of this port of a flip-flop. The index stays last, so that the bits form a bus.
    pub fn qualify(self, flip_flop: &str) -> String {
        let suffix = [
            "", "$state", "$next", "$clock", "$enable", "$clear", "$preset",
        ][self as usize];
        split_index(flip_flop).map_or(format!("{flip_flop}{suffix}"), |(base, index)| {
            format!("{base}{suffix}[{index}]")
        })
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Port {
    pub name: String,
    /// `None` for a scalar.
    pub bounds: Option<Bounds>,
    /// Least significant first.
    pub nodes: Vec<NodeId>,
    pub role: Role,
    /// For a flip-flop's output, the input port that holds its state.
    pub state: Option<usize>,
    /// Its place in the header, among inputs and outputs together.
    pub order: usize,
    /// False for a port that is only an expression in the header.
    pub is_named: bool,
    /// The declaration.
    pub span: Span,
    /// For each bit of an output, the statement that drives it.
    pub drivers: Vec<Span>,
    /// The bits that an `x` or `z` reaches, and where that is written. Their nodes mean nothing.
    pub unknown: Vec<UnknownBit>,
}

/// A bit of an output that an `x` or `z` reaches.
#[derive(Clone, Copy, Debug)]
pub(crate) struct UnknownBit {
    pub position: usize,
    /// Where the `x` or `z` is written.
    pub source: Span,
}

impl Port {
    pub fn bit_name(&self, position: usize) -> String {
        self.bounds.map_or_else(
            || self.name.clone(),
            |bounds| format!("{}[{}]", self.name, bounds.index(position)),
        )
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct PortBit {
    pub port: usize,
    pub position: usize,
}

impl PortBit {
    /// In order, each port from its least significant bit.
    pub fn all(ports: &[Port]) -> impl Iterator<Item = Self> {
        ports.iter().enumerate().flat_map(|(port, found)| {
            (0..found.nodes.len()).map(move |position| Self { port, position })
        })
    }

    pub fn node(self, ports: &[Port]) -> NodeId {
        ports[self.port].nodes[self.position]
    }

    pub fn name(self, ports: &[Port]) -> String {
        ports[self.port].bit_name(self.position)
    }
}

/// `a[3]` as `a` and 3.
pub(crate) fn split_index(name: &str) -> Option<(&str, i64)> {
    let (base, digits) = name.strip_suffix(']')?.rsplit_once('[')?;
    let index: i32 = digits.parse().ok()?;
    (!base.is_empty() && index.to_string() == digits).then_some((base, index.into()))
}
