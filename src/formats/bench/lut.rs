//! ABC's look-up tables, such as `LUT 0x8 (a, b)`.
//!
//! Bit `r` of the number is the output in row `r` of the truth table. The first input is the least
//! significant bit of the row's number.

use crate::formats::reading::{NetlistBuilder, truth_table};
use crate::source::Span;
use crate::syntax::ExprId;

/// The most inputs that ABC allows a table to have.
pub(super) const MOST_INPUTS: usize = 15;

/// The output in each row. `None` if the table is not a hexadecimal number, or has a 1 beyond the
/// last row.
pub(super) fn parse_table(table: &str, input_count: usize) -> Option<Vec<bool>> {
    let digits = table.strip_prefix("0x").or(table.strip_prefix("0X"))?;
    if digits.is_empty() {
        return None;
    }

    let mut rows = Vec::new();
    for digit in digits.chars().rev() {
        let nibble = digit.to_digit(16)?;
        rows.extend((0..4).map(|bit| (nibble >> bit) & 1 == 1));
    }

    let row_count = 1 << input_count;
    if rows.iter().skip(row_count).any(|&output| output) {
        return None;
    }
    rows.resize(row_count, false);
    Some(rows)
}

/// An expression that has these rows. A table that is too large for one word is halved by Shannon's
/// expansion on its last input, until it fits.
pub(super) fn expression(
    rows: &[bool],
    inputs: &[ExprId],
    span: Span,
    netlist: &mut NetlistBuilder,
) -> ExprId {
    if inputs.len() <= truth_table::MOST_INPUTS {
        return truth_table::decompose(as_word(rows), inputs, span, netlist);
    }

    let last = inputs.len() - 1;
    let (low, high) = rows.split_at(rows.len() / 2);

    let otherwise = expression(low, &inputs[..last], span, netlist);
    if low == high {
        return otherwise;
    }
    let then = expression(high, &inputs[..last], span, netlist);
    netlist.mux(inputs[last], then, otherwise, span)
}

/// The rows as the bits of a word, repeated until they fill it.
fn as_word(rows: &[bool]) -> u64 {
    let mut word = 0;
    for (bit, &output) in (0..u64::BITS).zip(rows.iter().cycle()) {
        word |= u64::from(output) << bit;
    }
    word
}
