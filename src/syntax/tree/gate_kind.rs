//! Verilog's gate primitives, which also name the logic of its bitwise and reduction operators.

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

    /// How many of a gate's terminals are outputs, which come first. `buf` and `not` have one
    /// input, and the other gates have one output.
    pub fn output_count(self, terminals: usize) -> usize {
        match self {
            Self::Buf | Self::Not => terminals.saturating_sub(1).max(1),
            _ => 1,
        }
    }
}
