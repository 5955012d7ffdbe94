//! Verilog's gate primitives, which also name the logic of its bitwise and reduction operators.

/// An operator is never `Buf` or `Not`, and a binary one is never `Nand` or `Nor`.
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
}

impl GateKind {
    pub const ALL: [Self; 8] = [
        Self::And,
        Self::Nand,
        Self::Or,
        Self::Nor,
        Self::Xor,
        Self::Xnor,
        Self::Buf,
        Self::Not,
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
        }
    }

    pub fn inverts(self) -> bool {
        matches!(self, Self::Nand | Self::Nor | Self::Xnor | Self::Not)
    }

    /// Whether it has one input and any number of outputs, and not the other way round.
    pub fn has_one_input(self) -> bool {
        matches!(self, Self::Buf | Self::Not)
    }

    /// How many of a gate's terminals are outputs, which come first.
    pub fn output_count(self, terminals: usize) -> usize {
        if self.has_one_input() {
            terminals.saturating_sub(1).max(1)
        } else {
            1
        }
    }
}
