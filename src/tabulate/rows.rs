//! One gate's part of the circuit truth table.
//!
//! A gate's rows count in binary through its inputs, taken in the order of their columns, as in
//! the paper's Tables 2 and 4.

use crate::circuit::{Node, NodeId};

/// A set of one gate's rows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Rows(u8);

impl Rows {
    /// The paper's degree of freedom.
    pub fn degree(self) -> u32 {
        self.0.count_ones()
    }

    pub fn contains(self, row: usize) -> bool {
        self.0 >> row & 1 == 1
    }

    pub fn iter(self) -> impl Iterator<Item = usize> {
        (0..4).filter(move |&row| self.contains(row))
    }

    pub fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    /// The rows that are left when `pin` has `value`.
    pub fn keeping(self, pin: Pin, value: bool) -> Self {
        Self(self.0 & if value { pin.ones.0 } else { !pin.ones.0 })
    }
}

/// A column in which a gate has entries.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pin {
    pub net: NodeId,
    /// The rows in which the entry is 1.
    pub ones: Rows,
}

/// The inputs in column order, then the output.
pub(crate) fn pins(gate: NodeId, node: Node) -> impl Iterator<Item = Pin> + Clone {
    let pin = |net, ones| Pin {
        net,
        ones: Rows(ones),
    };
    let binary = |a: NodeId, b, ones| {
        [
            pin(a.min(b), 0b1100),
            pin(a.max(b), 0b1010),
            pin(gate, ones),
        ]
    };
    let (pins, count) = match node {
        Node::And(a, b) => (binary(a, b, 0b1000), 3),
        Node::Or(a, b) => (binary(a, b, 0b1110), 3),
        Node::Not(a) => ([pin(a, 0b10), pin(gate, 0b01), pin(gate, 0)], 2),
        Node::Constant(_) | Node::Input(_) => ([pin(gate, 0); 3], 0),
    };
    pins.into_iter().take(count)
}

/// The rows that a gate starts with. One net cannot have two values, so where it feeds both
/// inputs, the rows in which they differ are left out.
pub(crate) fn initial_rows(node: Node) -> Rows {
    Rows(match node {
        Node::And(a, b) | Node::Or(a, b) if a == b => 0b1001,
        Node::And(..) | Node::Or(..) => 0b1111,
        Node::Not(_) => 0b11,
        Node::Constant(_) | Node::Input(_) => 0,
    })
}
