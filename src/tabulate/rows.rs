//! Section 2 of the paper: one gate's truth table, and its degree of freedom.
//!
//! A gate's rows count in binary through its inputs, which are taken in the order of their columns,
//! as in the paper's Tables 2 and 4. This is its Table 1:
//!
//! ```text
//! row   first  second   AND  OR        row   input   NOT
//!  0      0      0       0    0         0      0      1
//!  1      0      1       0    1         1      1      0
//!  2      1      0       0    1
//!  3      1      1       1    1
//! ```
//!
//! A set of rows is four bits, with row 0 in the lowest. So a column, read from the bottom up, is
//! the set of the rows in which it has a 1, and deleting rows is one bitwise AND.

use crate::circuit::{Node, NodeId};

// The columns of the table above.
const FIRST_INPUT: Rows = Rows(0b1100);
const SECOND_INPUT: Rows = Rows(0b1010);
const AND_OUTPUT: Rows = Rows(0b1000);
const OR_OUTPUT: Rows = Rows(0b1110);
const NOT_INPUT: Rows = Rows(0b10);
const NOT_OUTPUT: Rows = Rows(0b01);

/// A set of one gate's rows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Rows(u8);

impl Rows {
    /// The number of rows in the table of an AND or an OR, which is the most that a gate has.
    pub const MOST: usize = 4;

    const NONE: Self = Self(0);

    /// The rows that a gate starts with. An input or a constant has none.
    pub fn initial(node: Node) -> Self {
        match node {
            // One net cannot have two values, so the rows in which the inputs differ are left out.
            Node::And(a, b) | Node::Or(a, b) if a == b => Self(0b1001),
            Node::And(..) | Node::Or(..) => Self(0b1111),
            Node::Not(_) => Self(0b11),
            Node::Constant(_) | Node::Input(_) => Self::NONE,
        }
    }

    /// The degree of freedom of a gate that has these rows left, which is their number.
    ///
    /// Degree 0 is a conflict. Degree 1 forces the value of each of the gate's nets. Degree 3 is an
    /// AND with output 0 or an OR with output 1, of which neither input has a value yet.
    pub fn degree(self) -> u32 {
        self.0.count_ones()
    }

    pub fn contains(self, row: usize) -> bool {
        self.0 >> row & 1 == 1
    }

    /// The rows of the set, in ascending order.
    pub fn iter(self) -> impl Iterator<Item = usize> {
        (0..Self::MOST).filter(move |&row| self.contains(row))
    }

    pub fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    /// The rows that are left when `pin` has `value`.
    pub fn agreeing_with(self, pin: Pin, value: bool) -> Self {
        if value {
            Self(self.0 & pin.ones.0)
        } else {
            self.without(pin.ones)
        }
    }
}

/// An input or the output of a gate, with its column of the gate's truth table.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pin {
    pub net: NodeId,
    /// The rows in which the pin is 1.
    ones: Rows,
}

impl Pin {
    pub fn value_in(self, row: usize) -> bool {
        self.ones.contains(row)
    }
}

/// The pins of a gate: its inputs in the order of their columns, and then its output.
pub(crate) fn pins(gate: NodeId, node: Node) -> impl Iterator<Item = Pin> {
    let pin = |net, ones| Pin { net, ones };
    let binary = |a: NodeId, b: NodeId, output| {
        [
            pin(a.min(b), FIRST_INPUT),
            pin(a.max(b), SECOND_INPUT),
            pin(gate, output),
        ]
    };

    // Padding gives every kind of node the same type of iterator, without an allocation.
    let padding = pin(gate, Rows::NONE);
    let (padded, count) = match node {
        Node::And(a, b) => (binary(a, b, AND_OUTPUT), 3),
        Node::Or(a, b) => (binary(a, b, OR_OUTPUT), 3),
        Node::Not(a) => ([pin(a, NOT_INPUT), pin(gate, NOT_OUTPUT), padding], 2),
        Node::Constant(_) | Node::Input(_) => ([padding; 3], 0),
    };
    padded.into_iter().take(count)
}
