//! A small expression for a truth table.
//!
//! A look-up table written out as a sum of products has hundreds of gates and hides its XORs.
//! Splitting on one input at a time, where that leaves the least to do, has a few dozen at most.

use super::netlist::Netlist;
use crate::source::Span;
use crate::syntax::{ExprId, ExprKind, GateKind};

/// As many as one word has rows for.
pub(super) const MOST_INPUTS: usize = 6;

/// The rows in which each input is 1. The first input is a row number's least significant bit.
pub(super) const INPUTS: [u64; MOST_INPUTS] = crate::circuit::COUNTING_WORDS;

/// The table with the input set to 0, and to 1.
fn cofactors(table: u64, input: usize) -> [u64; 2] {
    let (low, high) = (table & !INPUTS[input], table & INPUTS[input]);
    [low | low << (1 << input), high | high >> (1 << input)]
}

fn support(table: u64) -> impl Iterator<Item = usize> {
    (0..MOST_INPUTS).filter(move |&input| cofactors(table, input)[0] != table)
}

/// Roughly how many gates are left after splitting on the input.
fn cost(table: u64, input: usize) -> usize {
    let [low, high] = cofactors(table, input);
    let size = |table: u64| (1 << support(table).count()) - 1;
    if low == !high {
        size(low)
    } else {
        size(low) + size(high) + usize::from(size(low) * size(high) > 0) * 2
    }
}

impl Netlist<'_> {
    /// The table must not depend on more inputs than are given.
    pub fn decompose(&mut self, table: u64, inputs: &[ExprId], span: Span) -> ExprId {
        let Some(input) = support(table).min_by_key(|&input| cost(table, input)) else {
            return self.constant(table != 0, span);
        };
        // With row 0 always 0, a function and its negation share their gates.
        if table & 1 == 1 {
            let negation = self.decompose(!table, inputs, span);
            return self.not(negation);
        }
        let (select, [low, high]) = (inputs[input], cofactors(table, input));
        let (gate, first, rest) = match (low, high) {
            (0, u64::MAX) => return select,
            (0, _) => (GateKind::And, select, high),
            (_, 0) => (GateKind::And, self.not(select), low),
            (_, u64::MAX) => (GateKind::Or, select, low),
            _ if low == !high => (GateKind::Xor, select, low),
            _ => {
                let [then, otherwise] = [high, low].map(|half| self.decompose(half, inputs, span));
                return self.tree.expr(
                    ExprKind::Conditional {
                        condition: select,
                        then,
                        otherwise,
                    },
                    span,
                );
            }
        };
        let rest = self.decompose(rest, inputs, span);
        self.combine(gate, &[first, rest], span)
    }
}
