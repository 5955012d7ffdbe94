//! The expressions of the syntax tree, and their operators.

use super::{ExprId, List, LiteralId};
use crate::source::Span;
use crate::support::names::Symbol;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum ExprKind {
    /// `may_declare` is false under `` `default_nettype none ``.
    Name {
        symbol: Symbol,
        may_declare: bool,
    },
    /// An unsized decimal number below 2^31.
    Integer(u32),
    Literal(LiteralId),
    Real,
    /// `scope.name`
    Member(ExprId, Symbol),
    Index(ExprId, ExprId),
    /// `base[first:second]`, or the like with `+:` or `-:`.
    Slice {
        kind: SliceKind,
        base: ExprId,
        first: ExprId,
        second: ExprId,
    },
    Unary(UnaryOp, ExprId),
    Binary(BinaryOp, ExprId, ExprId),
    Conditional {
        condition: ExprId,
        then: ExprId,
        otherwise: ExprId,
    },
    Concat(List),
    /// The count, and a `Concat`.
    Replicate(ExprId, ExprId),
    Call(Function, ExprId),
    /// Something already reported.
    Invalid,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SliceKind {
    /// `[msb:lsb]`
    Bounds,
    /// `[base +: width]`
    Up,
    /// `[base -: width]`
    Down,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Function {
    Signed,
    Unsigned,
    Clog2,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum UnaryOp {
    Plus,
    Minus,
    Invert,
    /// `!` is the NOR of all bits.
    Reduce(GateKind),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum BinaryOp {
    Bitwise(GateKind),
    Logical(GateKind),
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Power,
    ShiftLeft,
    ShiftRight,
    ShiftRightSigned,
    Less,
    LessEqual,
    Greater,
    GreaterEqual,
    Equal,
    NotEqual,
}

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

    pub fn name(self) -> &'static str {
        ["and", "nand", "or", "nor", "xor", "xnor", "buf", "not"][self as usize]
    }

    pub fn inverts(self) -> bool {
        matches!(self, Self::Nand | Self::Nor | Self::Xnor | Self::Not)
    }

    /// `buf` and `not` have one input, which comes last. The others have one output, which comes first.
    pub fn output_count(self, terminals: usize) -> usize {
        if matches!(self, Self::Buf | Self::Not) {
            terminals.saturating_sub(1).max(1)
        } else {
            1
        }
    }
}
