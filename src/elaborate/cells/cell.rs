//! The kinds of cell.

use super::bits::Bit;

/// A net's bit, which says what drives it, or a gate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cell {
    Constant(bool),
    /// A net's bit that nothing drives, or an input that an instance leaves open.
    Open,
    /// An input's bit, which each instance's parent drives.
    Port,
    /// An input's bit in an instance that does not connect it, since its module does not read it.
    Unconnected,

    /// What a flip-flop holds.
    State,
    /// An `x` or `z`.
    Unknown,
    /// A net's bit that another cell drives.
    Wire(Bit),
    And(Bit, Bit),
    Or(Bit, Bit),
    Not(Bit),
    /// A cell of an instance, numbered as among that child's flattened cells.
    Inner {
        child: u32,
        bit: Bit,
    },
}

impl Cell {
    pub fn is_gate(self) -> bool {
        matches!(self, Self::And(..) | Self::Or(..) | Self::Not(_))
    }

    /// Whether it is neither 0 nor 1.
    pub fn is_undefined(self) -> bool {
        matches!(self, Self::Open | Self::Unconnected | Self::Unknown)
    }

    /// The cells of the same module that it reads.
    pub fn operands(self) -> impl Iterator<Item = Bit> {
        let (operands, count) = match self {
            Self::And(a, b) | Self::Or(a, b) => ([a, b], 2),
            Self::Wire(a) | Self::Not(a) => ([a; 2], 1),
            _ => ([Bit::ZERO; 2], 0),
        };
        operands.into_iter().take(count)
    }
}
