//! The kinds of cell.

use super::bits::Bit;
use crate::syntax::Strengths;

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

    /// What a flip-flop holds, or what a black box gives.
    State,
    /// An `x`.
    Unknown,

    /// The value of a `z`, as a gate sees it.
    HighZ,

    /// What a tri-state gate gives while it is off.
    Off,
    /// A net's bit that another cell drives.
    Wire(Bit, Drive),

    /// A value that lets go of a bus wherever `enable` is 0. It is unknown there, for any gate that
    /// reads it.
    Switched {
        value: Bit,
        enable: Bit,
    },
    And(Bit, Bit),
    Or(Bit, Bit),
    Not(Bit),
    /// A cell of an instance, numbered as among that child's flattened cells.
    Inner {
        child: u32,
        bit: Bit,
    },
}

/// How a net's bit is driven. It matters only if the net turns out to have other drivers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Drive {
    pub coupling: Coupling,
    pub strengths: Strengths,
}

/// What becomes of a net whose driver is another net, when that one floats.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Coupling {
    /// It is driven all the same, with an unknown value, as by a gate or an operator.
    Buffered,
    /// It floats too, as by `assign y = a;`.
    Assigned,
    /// The two are one net, as on both sides of a port, and share all their drivers.
    Joined,
}

impl Drive {
    pub const GATE: Self = Self {
        coupling: Coupling::Buffered,
        strengths: Strengths::STRONG,
    };
    pub const ASSIGNMENT: Self = Self {
        coupling: Coupling::Assigned,
        strengths: Strengths::STRONG,
    };
    pub const PORT: Self = Self {
        coupling: Coupling::Joined,
        strengths: Strengths::STRONG,
    };

    pub fn buffered(strengths: Strengths) -> Self {
        Self {
            coupling: Coupling::Buffered,
            strengths,
        }
    }
}

impl Cell {
    pub fn is_gate(self) -> bool {
        matches!(self, Self::And(..) | Self::Or(..) | Self::Not(_))
    }

    /// Whether it is neither 0 nor 1.
    pub fn is_undefined(self) -> bool {
        matches!(
            self,
            Self::Open | Self::Unconnected | Self::Unknown | Self::HighZ | Self::Off
        )
    }

    /// The cells of the same module that it reads.
    pub fn operands(self) -> impl Iterator<Item = Bit> {
        let (operands, count) = match self {
            Self::And(a, b) | Self::Or(a, b) => ([a, b], 2),
            Self::Wire(a, _) | Self::Switched { value: a, .. } | Self::Not(a) => ([a; 2], 1),
            _ => ([Bit::ZERO; 2], 0),
        };
        operands.into_iter().take(count)
    }
}
