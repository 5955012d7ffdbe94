//! Finds a small expression for a truth table of up to six inputs.
//!
//! A look-up table that is written out as a sum of products has hundreds of gates, and hides its
//! XORs. Shannon's expansion does better. It splits the table on one input into two cofactors, and
//! goes on with each. Choosing always the input that leaves the least to do gives a few dozen gates
//! at most, for a few word operations each.
//!
//! A table is a `u64` whose bit `r` is the output in row `r`. The first input is the least
//! significant bit of the row's number. A table of fewer than six inputs repeats to fill the word.

use super::builder::NetlistBuilder;
use crate::circuit::COUNTING_WORDS;
use crate::source::Span;
use crate::syntax::{ExprId, GateKind};

/// The most inputs for which one word has enough rows.
pub(crate) const MOST_INPUTS: usize = 6;

/// The table of the constant 0.
pub(crate) const FALSE: u64 = 0;

/// The table of the constant 1.
pub(crate) const TRUE: u64 = u64::MAX;

/// The table of each input by itself: the rows in which that input is 1.
pub(crate) const INPUTS: [u64; MOST_INPUTS] = COUNTING_WORDS;

/// An expression over `inputs` that has this table, which must depend on no other input.
pub(crate) fn decompose(
    table: u64,
    inputs: &[ExprId],
    span: Span,
    netlist: &mut NetlistBuilder,
) -> ExprId {
    let Some(input) = support(table).min_by_key(|&input| cost_of_split(table, input)) else {
        return netlist.constant(table != FALSE, span);
    };

    // If row 0 is always made 0, a function and its negation get the same gates, and can share
    // them.
    if table & 1 == 1 {
        let negation = decompose(!table, inputs, span, netlist);
        return netlist.not(negation);
    }

    // One gate does the work of a multiplexer if a cofactor is constant, or the other's negation.
    let select = inputs[input];
    let Cofactors { low, high } = Cofactors::of(table, input);
    let (gate, operand, remainder) = match (low, high) {
        (FALSE, TRUE) => return select,
        (FALSE, _) => (GateKind::And, select, high),
        (_, FALSE) => (GateKind::And, netlist.not(select), low),
        (_, TRUE) => (GateKind::Or, select, low),
        _ if low == !high => (GateKind::Xor, select, low),
        _ => {
            let then = decompose(high, inputs, span, netlist);
            let otherwise = decompose(low, inputs, span, netlist);
            return netlist.mux(select, then, otherwise, span);
        }
    };

    let remainder = decompose(remainder, inputs, span, netlist);
    netlist.combine(gate, &[operand, remainder], span)
}

/// What is left of a table when one input is fixed.
struct Cofactors {
    /// The table with the input at 0.
    low: u64,
    /// The table with the input at 1.
    high: u64,
}

impl Cofactors {
    fn of(table: u64, input: usize) -> Self {
        let low_rows = table & !INPUTS[input];
        let high_rows = table & INPUTS[input];

        // Two rows that differ only in this input lie this far apart.
        let distance = 1 << input;
        Self {
            low: low_rows | (low_rows << distance),
            high: high_rows | (high_rows >> distance),
        }
    }
}

/// The inputs that the table depends on.
fn support(table: u64) -> impl Iterator<Item = usize> {
    (0..MOST_INPUTS).filter(move |&input| Cofactors::of(table, input).low != table)
}

/// Roughly how many gates are left to make after a split on the input.
fn cost_of_split(table: u64, input: usize) -> usize {
    /// What a multiplexer costs beyond the one gate that any split needs.
    const MULTIPLEXER: usize = 2;

    let Cofactors { low, high } = Cofactors::of(table, input);
    if low == !high {
        return estimated_size(low);
    }

    let low_size = estimated_size(low);
    let high_size = estimated_size(high);
    if low_size == 0 || high_size == 0 {
        low_size + high_size
    } else {
        low_size + high_size + MULTIPLEXER
    }
}

/// The number of splits in a full expansion of the table, which is 0 for a constant.
fn estimated_size(table: u64) -> usize {
    (1 << support(table).count()) - 1
}
