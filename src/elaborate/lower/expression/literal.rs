//! The bits of numbers.

use super::terms::Operand;
use crate::elaborate::cells::{Bit, Cell, Cells, integer_bits};
use crate::syntax::{Literal, Logic};

/// The width of an `integer`, of a genvar, and of a decimal number without a size.
pub(crate) const INTEGER_WIDTH: usize = 32;

pub(super) fn integer_operand(value: i64) -> Operand {
    Operand {
        bits: integer_bits(value, INTEGER_WIDTH),
        signed: true,
        fill: None,
        fault: None,
    }
}

/// All the `x` digits of one literal share a cell, and so do all its `z` digits.
pub(super) fn literal_operand(cells: &mut Cells, literal: &Literal) -> Operand {
    let mut unknown = None;
    let mut floating = None;
    let mut bit_of = |digit| match digit {
        Logic::Zero => Bit::ZERO,
        Logic::One => Bit::ONE,
        Logic::Unknown => *unknown.get_or_insert_with(|| cells.push(Cell::Unknown)),
        Logic::HighZ => *floating.get_or_insert_with(|| cells.high_impedance()),
    };

    let fills_context = !literal.is_sized && literal.fill != Logic::Zero;
    let fill = fills_context.then(|| bit_of(literal.fill));

    let digit_at = |place| literal.digits.get(place).copied().unwrap_or(literal.fill);
    Operand {
        bits: (0..literal.width).map(digit_at).map(bit_of).collect(),
        signed: literal.signed,
        fill,
        fault: None,
    }
}

/// `$clog2` of a constant: its logarithm, rounded up, and 0 for 0.
pub(super) fn ceiling_log2(bits: &[Bit]) -> i64 {
    let top = bits.iter().rposition(|&bit| bit == Bit::ONE).unwrap_or(0);
    let rounds_up = bits[..top].contains(&Bit::ONE);
    top as i64 + i64::from(rounds_up)
}
