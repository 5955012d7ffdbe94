//! Verilog's gate primitives, which also name the logic of its bitwise and reduction operators.

use super::{Strength, Strengths};

/// An operator is one of the first six, and a binary one is never `Nand` or `Nor`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum GateKind {
    And,
    Nand,
    Or,
    Nor,
    Xor,
    Xnor,
    Buf,
    Not,
    /// A buffer that is on while its second input is 0.
    BufIf0,
    BufIf1,
    NotIf0,
    NotIf1,
    PullDown,
    PullUp,
}

impl GateKind {
    pub const ALL: [Self; 14] = [
        Self::And,
        Self::Nand,
        Self::Or,
        Self::Nor,
        Self::Xor,
        Self::Xnor,
        Self::Buf,
        Self::Not,
        Self::BufIf0,
        Self::BufIf1,
        Self::NotIf0,
        Self::NotIf1,
        Self::PullDown,
        Self::PullUp,
    ];

    /// Its keyword.
    pub fn name(self) -> &'static str {
        match self {
            Self::And => "and",
            Self::Nand => "nand",
            Self::Or => "or",
            Self::Nor => "nor",
            Self::Xor => "xor",
            Self::Xnor => "xnor",
            Self::Buf => "buf",
            Self::Not => "not",
            Self::BufIf0 => "bufif0",
            Self::BufIf1 => "bufif1",
            Self::NotIf0 => "notif0",
            Self::NotIf1 => "notif1",
            Self::PullDown => "pulldown",
            Self::PullUp => "pullup",
        }
    }

    pub fn inverts(self) -> bool {
        matches!(
            self,
            Self::Nand | Self::Nor | Self::Xnor | Self::Not | Self::NotIf0 | Self::NotIf1
        )
    }

    /// For a tri-state gate, the value of its second input that turns it on.
    pub fn enabling_value(self) -> Option<bool> {
        match self {
            Self::BufIf0 | Self::NotIf0 => Some(false),
            Self::BufIf1 | Self::NotIf1 => Some(true),
            _ => None,
        }
    }

    /// Whether it is a pull-up or pull-down, which has no input.
    pub fn is_pull(self) -> bool {
        matches!(self, Self::PullDown | Self::PullUp)
    }

    /// Whether it is one of the gates that are always on, and compute a function of their inputs.
    pub fn is_plain(self) -> bool {
        !self.is_pull() && self.enabling_value().is_none()
    }

    /// Its strengths, unless others are written.
    pub fn strengths(self) -> Strengths {
        if self.is_pull() {
            Strengths::both(Strength::Pull)
        } else {
            Strengths::STRONG
        }
    }

    /// Whether it has one input and any number of outputs, and not the other way round.
    pub fn has_one_input(self) -> bool {
        matches!(self, Self::Buf | Self::Not)
    }

    /// How many of a gate's terminals are outputs, which come first.
    pub fn output_count(self, terminals: usize) -> usize {
        if self.has_one_input() {
            terminals.saturating_sub(1).max(1)
        } else if self.is_pull() {
            terminals
        } else {
            1
        }
    }
}
