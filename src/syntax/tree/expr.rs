//! The expressions of the syntax tree, and their operators.

use super::{ExprId, GateKind, List, LiteralId};
use crate::source::Span;
use crate::support::names::Symbol;

/// An expression. Its operands are other entries of the tree, and brackets leave no trace.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum ExprKind {
    Name {
        symbol: Symbol,
        /// Whether it may declare an implicit net, which `` `default_nettype none `` forbids.
        may_declare: bool,
    },
    /// An unsized decimal number below 2^31, which is too common to be given a [`Literal`](super::Literal).
    Integer(u32),
    Literal(LiteralId),
    /// A real number. Only delays may use one, so its value is not kept.
    Real,
    /// `scope.name`
    Member(ExprId, Symbol),
    /// `base[index]`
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
    /// `condition ? then : otherwise`
    Conditional {
        condition: ExprId,
        then: ExprId,
        otherwise: ExprId,
    },
    /// `{a, b}`
    Concat(List),
    /// `{count{a, b}}`, as the count and a `Concat`.
    Replicate(ExprId, ExprId),
    Call(Function, ExprId),
    /// The name of one of the design's functions, and the arguments.
    UserCall(ExprId, List),
    /// A system function that is not known, which is fine among the arguments of `$display`.
    UnknownCall(Symbol),
    /// `width'(operand)`, or the cast to a type, which has a sign of its own.
    Cast {
        width: ExprId,
        signed: Option<bool>,
        operand: ExprId,
    },
    /// Stands for something whose error has been reported.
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

/// A system function of one argument.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Function {
    Signed,
    Unsigned,
    Clog2,
    Bits,
    CountOnes,
    OneHot,
    /// `$onehot0`: at most one bit is 1.
    OneHotOrZero,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum UnaryOp {
    Plus,
    Minus,
    /// `~`
    Invert,
    /// One gate over all the bits. `!` is their NOR.
    Reduce(GateKind),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum BinaryOp {
    /// A gate for each pair of bits.
    Bitwise(GateKind),
    /// `&&` or `||`: one gate on whether each operand is not 0.
    Logical(GateKind),
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Power,
    ShiftLeft,
    ShiftRight,
    /// `>>>`, which copies the sign bit if the operand is signed.
    ShiftRightSigned,
    Less,
    LessEqual,
    Greater,
    GreaterEqual,
    Equal,
    /// `===`, for which an `x` or `z` in a number equals only its like.
    Identical,
    NotIdentical,
    NotEqual,
}

impl BinaryOp {
    pub fn is_equality(self) -> bool {
        matches!(
            self,
            Self::Equal | Self::NotEqual | Self::Identical | Self::NotIdentical
        )
    }

    /// Whether it is `<`, `<=`, `>` or `>=`.
    pub fn is_order(self) -> bool {
        matches!(
            self,
            Self::Less | Self::LessEqual | Self::Greater | Self::GreaterEqual
        )
    }

    pub fn is_comparison(self) -> bool {
        self.is_equality() || self.is_order()
    }

    /// How it is written, or the usual way if there are two.
    pub fn symbol(self) -> &'static str {
        match self {
            Self::Bitwise(GateKind::And) => "&",
            Self::Bitwise(GateKind::Or) => "|",
            Self::Bitwise(GateKind::Xor) => "^",
            Self::Bitwise(_) => "~^",
            Self::Logical(GateKind::And) => "&&",
            Self::Logical(_) => "||",
            Self::Add => "+",
            Self::Subtract => "-",
            Self::Multiply => "*",
            Self::Divide => "/",
            Self::Remainder => "%",
            Self::Power => "**",
            Self::ShiftLeft => "<<",
            Self::ShiftRight => ">>",
            Self::ShiftRightSigned => ">>>",
            Self::Less => "<",
            Self::LessEqual => "<=",
            Self::Greater => ">",
            Self::GreaterEqual => ">=",
            Self::Equal => "==",
            Self::NotEqual => "!=",
            Self::Identical => "===",
            Self::NotIdentical => "!==",
        }
    }
}
