//! Finds the widths that do not match.
//!
//! Verilog's own widths would make most arithmetic a mismatch: `a + 1` has 32 bits. So each
//! expression gets a natural width, which is the range that a person could mean it to have.

use super::width_messages::{Destination, Misfit, WidthMismatch};
use crate::elaborate::cells::{Bit, Word};
use crate::syntax::{BinaryOp, ExprId, ExprKind, GateKind, UnaryOp};

pub(super) const UNBOUNDED: usize = usize::MAX;
/// That of an `integer`, which people use for any number.
const INTEGER_WIDTH: usize = 32;

/// The widths that an expression fits without a warning.
#[derive(Clone, Copy, Debug)]
pub(crate) struct NaturalWidth {
    /// Any narrower, and bits are lost. It is 0 for `'1`, which fills any width.
    pub least: usize,
    /// Any wider, and it is padded.
    pub most: usize,
}

impl NaturalWidth {
    /// That of a value whose bits all matter. To extend a signed one is no mistake.
    pub fn exact(width: usize, signed: bool) -> Self {
        Self {
            least: width,
            most: if signed { UNBOUNDED } else { width },
        }
    }

    pub fn at_least(least: usize) -> Self {
        Self {
            least,
            most: UNBOUNDED,
        }
    }

    /// That of a net, a parameter or a number. A constant needs only its significant bits.
    pub fn of_leaf(word: Word) -> Self {
        if !word.is_constant() {
            if word.signed && word.bits.len() == INTEGER_WIDTH {
                return Self::at_least(1);
            }
            return Self::exact(word.bits.len(), word.signed);
        }
        Self::at_least(significant_bits(word.bits, word.sign()).max(1))
    }

    /// That of an unsized literal such as `'1` or `'bx`, whose top digit repeats without end.
    pub fn of_filling_literal(bits: &[Bit]) -> Self {
        let padding = bits.last().copied().unwrap_or(Bit::ZERO);
        Self::at_least(significant_bits(bits, padding))
    }

    /// That of an operator, from those of its operands and from its width and sign in Verilog.
    pub fn of_operator(operator: ExprKind, operands: &[Self], width: usize, signed: bool) -> Self {
        match (operator, operands) {
            (ExprKind::Unary(UnaryOp::Minus, _), [operand]) => Self::at_least(operand.least),
            (ExprKind::Unary(UnaryOp::Plus | UnaryOp::Invert, _), &[operand]) => operand,
            (ExprKind::Conditional { .. }, [_, then, otherwise]) => Self {
                least: then.least.max(otherwise.least),
                most: then.most.max(otherwise.most),
            },
            (ExprKind::Binary(op, ..), &[a, b]) => Self::of_binary(op, a, b, signed),
            _ => Self::exact(width, signed),
        }
    }

    fn of_binary(op: BinaryOp, a: Self, b: Self, signed: bool) -> Self {
        match op {
            BinaryOp::Bitwise(gate) => Self::of_bitwise(gate, a, b, signed),
            BinaryOp::Add | BinaryOp::Subtract | BinaryOp::Multiply => {
                Self::at_least(a.least.max(b.least))
            }
            BinaryOp::ShiftLeft => Self::at_least(a.least),
            BinaryOp::Divide
            | BinaryOp::Remainder
            | BinaryOp::Power
            | BinaryOp::ShiftRight
            | BinaryOp::ShiftRightSigned => Self::at_least(1),
            BinaryOp::Logical(_)
            | BinaryOp::Less
            | BinaryOp::LessEqual
            | BinaryOp::Greater
            | BinaryOp::GreaterEqual
            | BinaryOp::Equal
            | BinaryOp::NotEqual
            | BinaryOp::Identical
            | BinaryOp::NotIdentical => Self { least: 1, most: 1 },
        }
    }

    fn of_bitwise(gate: GateKind, a: Self, b: Self, signed: bool) -> Self {
        let has_unbounded = a.most.max(b.most) == UNBOUNDED;
        let shorter = a.least.min(b.least);
        let longer = a.least.max(b.least);

        // An AND with a constant is a mask, and keeps no more bits than the mask has.
        let is_mask = gate == GateKind::And && has_unbounded;
        let least = if is_mask { shorter } else { longer };

        // A constant takes on the width of what it is combined with.
        let most = if has_unbounded && !signed && shorter > 0 {
            a.most.min(b.most).max(longer)
        } else {
            a.most.max(b.most)
        };
        Self { least, most }
    }

    /// The mismatch, if `expr` has this natural width and goes where `wanted` bits belong.
    #[inline]
    pub fn mismatch(
        self,
        expr: ExprId,
        destination: Destination,
        wanted: usize,
    ) -> Option<WidthMismatch> {
        let mismatch = |found, misfit| WidthMismatch {
            expr,
            found,
            destination,
            wanted,
            misfit,
        };
        if wanted < self.least {
            Some(mismatch(self.least, Misfit::Truncated))
        } else if wanted > self.most {
            Some(mismatch(self.most, Misfit::Padded))
        } else {
            None
        }
    }
}

/// How many bits are left without the `padding` at the top.
fn significant_bits(bits: &[Bit], padding: Bit) -> usize {
    let top = bits.iter().rposition(|&bit| bit != padding);
    top.map_or(0, |top| top + 1)
}
