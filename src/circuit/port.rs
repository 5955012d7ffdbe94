//! A circuit's inputs and outputs.
//!
//! The arena is combinational, so each flip-flop and latch is cut out of it. The value that it
//! holds becomes an input port, and each of its own inputs becomes an output port.

use super::{Bounds, NodeId};
use crate::source::Span;

/// A named input or output of a circuit, with one or more bits.
#[derive(Clone, Debug)]
pub(crate) struct Port {
    pub name: String,
    /// The declared range, which a scalar lacks.
    pub bounds: Option<Bounds>,
    /// The node of each bit, least significant first.
    pub nodes: Vec<NodeId>,
    pub role: Role,
    /// For an output that feeds a flip-flop, the index of the input port that holds its state.
    pub state: Option<usize>,
    /// Its place in the module's header, among inputs and outputs together.
    pub order: usize,
    /// False for a port that is only an expression in the header.
    pub is_named: bool,
    pub signed: bool,
    /// Whether it is an input that leads only to power pins, or an `inout` that leads nowhere.
    pub is_power: bool,
    /// Where it is declared.
    pub span: Span,
    /// For each bit of an output, the statement that drives it.
    pub drivers: Vec<Span>,
}

impl Port {
    /// The name of the bit at a position: `a` for a scalar, and otherwise such as `a[3]`.
    pub fn bit_name(&self, position: usize) -> String {
        match self.bounds {
            Some(bounds) => format!("{}[{}]", self.name, bounds.index(position)),
            None => self.name.clone(),
        }
    }
}

/// What a port stands for. The roles after `State` feed a flip-flop or latch, and so are outputs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Role {
    /// A port of the top module.
    Pin,
    /// An input of the design that this one is compared with, which a constraint may name.
    Borrowed,
    /// What a black box gives, which is an input.
    BoxResult,
    /// What a black box is fed, which is an output.
    BoxFeed,
    /// The value that a flip-flop or latch holds, which is an input.
    State,
    /// The value that it takes next.
    Next,
    /// The clock of a flip-flop.
    Clock,
    /// The condition under which a latch is open.
    Enable,
    /// The condition that makes the value 0 at once.
    Clear,
    /// The condition that makes the value 1 at once.
    Preset,
}

impl Role {
    /// Whether it belongs to a flip-flop or a latch.
    pub fn is_of_register(self) -> bool {
        !matches!(
            self,
            Self::Pin | Self::Borrowed | Self::BoxResult | Self::BoxFeed
        )
    }

    /// The name of a flip-flop's port with this role, such as `q$next`. An index stays last, as in
    /// `q$next[3]`, so that the bits form a bus.
    pub fn qualify(self, flip_flop: &str) -> String {
        let suffix = self.suffix();
        match split_index(flip_flop) {
            Some((base, index)) => format!("{base}{suffix}[{index}]"),
            None => format!("{flip_flop}{suffix}"),
        }
    }

    /// Splits a name such as `q$next` into the flip-flop and the role of its pin.
    pub fn split_pin(name: &str) -> Option<(&str, Self)> {
        let pins = [
            Self::State,
            Self::Next,
            Self::Clock,
            Self::Enable,
            Self::Clear,
            Self::Preset,
        ];
        pins.into_iter()
            .find_map(|role| Some((name.strip_suffix(role.suffix())?, role)))
    }

    fn suffix(self) -> &'static str {
        match self {
            Self::Pin | Self::Borrowed | Self::BoxResult | Self::BoxFeed => "",
            Self::State => "$state",
            Self::Next => "$next",
            Self::Clock => "$clock",
            Self::Enable => "$enable",
            Self::Clear => "$clear",
            Self::Preset => "$preset",
        }
    }
}

/// One bit in a list of ports, such as a circuit's inputs or its outputs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct PortBit {
    /// The index of the port in the list.
    pub port: usize,
    /// The bit's position in the port, where 0 is the least significant.
    pub position: usize,
}

impl PortBit {
    /// The bits of all the ports in order, each port from its least significant bit.
    pub fn all(ports: &[Port]) -> impl Iterator<Item = Self> {
        (0..ports.len()).flat_map(|port| Self::of_port(ports, port))
    }

    /// The bits of `ports[port]`, least significant first.
    pub fn of_port(ports: &[Port], port: usize) -> impl Iterator<Item = Self> {
        (0..ports[port].nodes.len()).map(move |position| Self { port, position })
    }

    pub fn node(self, ports: &[Port]) -> NodeId {
        ports[self.port].nodes[self.position]
    }

    pub fn name(self, ports: &[Port]) -> String {
        ports[self.port].bit_name(self.position)
    }
}

/// Splits a name such as `a[3]` into `a` and 3.
///
/// The index must be written as it would be printed. `a[03]` and `a[+3]` are not split, since their
/// parts would not give the name back.
pub(crate) fn split_index(name: &str) -> Option<(&str, i64)> {
    let (base, digits) = name.strip_suffix(']')?.rsplit_once('[')?;
    let index: i32 = digits.parse().ok()?;

    if base.is_empty() || index.to_string() != digits {
        return None;
    }
    Some((base, index.into()))
}
