//! The bits of numbers.

use super::terms::Operand;
use crate::elaborate::cells::{Bit, Bits, Cell, Cells, integer_bits};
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

pub(super) fn literal_operand(cells: &mut Cells, literal: &Literal) -> Operand {
    let digit_at = |place| literal.digits.get(place).copied().unwrap_or(literal.fill);
    let fills_context = !literal.is_sized && literal.fill != Logic::Zero;

    let mut bits = digit_bits(
        cells,
        (0..literal.width + usize::from(fills_context)).map(digit_at),
    );
    let fill = if fills_context { bits.pop() } else { None };
    Operand {
        bits,
        signed: literal.signed,
        fill,
        fault: None,
    }
}

/// All the `x` digits of one number share a cell, and so do all its `z` digits.
pub(super) fn digit_bits(cells: &mut Cells, digits: impl Iterator<Item = Logic>) -> Bits {
    let mut unknown = None;
    let mut floating = None;

    let bit_of = |digit| match digit {
        Logic::Zero => Bit::ZERO,
        Logic::One => Bit::ONE,
        Logic::Unknown => *unknown.get_or_insert_with(|| cells.push(Cell::Unknown)),
        Logic::HighZ => *floating.get_or_insert_with(|| cells.high_impedance()),
    };
    digits.map(bit_of).collect()
}

/// `$clog2` of a constant: its logarithm, rounded up, and 0 for 0.
pub(super) fn ceiling_log2(bits: &[Bit]) -> i64 {
    let top = bits.iter().rposition(|&bit| bit == Bit::ONE).unwrap_or(0);
    let rounds_up = bits[..top].contains(&Bit::ONE);
    top as i64 + i64::from(rounds_up)
}
