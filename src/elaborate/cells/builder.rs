//! The cells of a module while it is being built, and the logic on single bits that adds to them.

use super::bits::{Bit, Bits};
use super::cell::Cell;
use super::switches::Buses;
use crate::source::Span;

/// A growing list of cells, each with the source text that it comes from.
pub(crate) struct Cells {
    pub cells: Vec<Cell>,
    /// For each cell, what drives it; for an undriven one, what first reads it.
    pub spans: Vec<Span>,
    pub buses: Buses,
    /// The bits that an operator has folded to, in the expression in hand. They stand for gates.
    pub(super) folded_through: Vec<Bit>,

    /// The span that each new gate is given.
    span: Span,
    /// Whether a constant operand simplifies a gate. Expressions need that for their constants
    /// and padding, while a gate primitive stays as it is written.
    folds_constants: bool,
}

/// The outputs of a half adder.
pub(super) struct HalfSum {
    pub sum: Bit,
    pub carry: Bit,
}

impl Cells {
    pub fn new() -> Self {
        Self {
            cells: vec![Cell::Constant(false), Cell::Constant(true)],
            spans: vec![Span::NONE; 2],
            buses: Buses::default(),
            folded_through: Vec::new(),
            span: Span::NONE,
            folds_constants: true,
        }
    }

    /// For adding gates to the cells of a whole design, whose spans are kept elsewhere.
    pub fn extending(cells: Vec<Cell>) -> Self {
        Self {
            cells,
            ..Self::new()
        }
    }

    pub fn len(&self) -> usize {
        self.cells.len()
    }

    /// Makes `span` the origin of the cells that are added from here on.
    pub fn attribute_to(&mut self, span: Span) {
        self.span = span;
    }

    pub fn push(&mut self, cell: Cell) -> Bit {
        self.cells.push(cell);
        self.spans.push(self.span);
        Bit::new(self.cells.len() - 1)
    }

    /// Adds the undriven bits of a new net, and returns the first.
    #[inline]
    pub fn push_net(&mut self, width: usize) -> Bit {
        let first = self.cells.len();
        self.cells.resize(first + width, Cell::Open);
        self.spans.resize(first + width, Span::NONE);
        Bit::new(first)
    }

    #[inline]
    pub fn is_open(&self, bit: Bit) -> bool {
        self.cells[bit.index()] == Cell::Open
    }

    /// Gives a net's bit its driver.
    pub fn set(&mut self, bit: Bit, cell: Cell, span: Span) {
        self.cells[bit.index()] = cell;
        self.spans[bit.index()] = span;
    }

    /// Remembers the first reader of an undriven bit, for the message if it stays undriven.
    #[inline]
    pub fn note_reader(&mut self, bit: Bit, span: Span) {
        if self.is_open(bit) && self.spans[bit.index()] == Span::NONE {
            self.spans[bit.index()] = span;
        }
    }

    /// Runs `build` so that every gate is kept, even one with a constant operand.
    pub fn without_folding<T>(&mut self, build: impl FnOnce(&mut Self) -> T) -> T {
        self.folds_constants = false;
        let result = build(self);
        self.folds_constants = true;
        result
    }

    /// The operand's value, if it is a constant that is to simplify its gate.
    fn foldable(&self, operand: Bit) -> Option<bool> {
        if self.folds_constants {
            operand.constant()
        } else {
            None
        }
    }

    pub fn not(&mut self, a: Bit) -> Bit {
        match self.foldable(a) {
            Some(value) => Bit::from(!value),
            None => self.push(Cell::Not(a)),
        }
    }

    pub fn and(&mut self, a: Bit, b: Bit) -> Bit {
        // The constants are the lowest bits, so the lesser operand is constant if either is.
        match self.foldable(a.min(b)) {
            Some(true) => a.max(b),
            Some(false) => Bit::ZERO,
            None => self.push(Cell::And(a, b)),
        }
    }

    pub fn or(&mut self, a: Bit, b: Bit) -> Bit {
        match self.foldable(a.min(b)) {
            Some(true) => Bit::ONE,
            Some(false) => a.max(b),
            None => self.push(Cell::Or(a, b)),
        }
    }

    pub fn xor(&mut self, a: Bit, b: Bit) -> Bit {
        self.half_add(a, b).sum
    }

    /// The sum is `(a | b) & ~(a & b)`, so the carry comes free with it.
    pub(super) fn half_add(&mut self, a: Bit, b: Bit) -> HalfSum {
        let either = self.or(a, b);
        let both = self.and(a, b);
        let not_both = self.not(both);
        HalfSum {
            sum: self.and(either, not_both),
            carry: both,
        }
    }

    /// A multiplexer: `then` where `select` is 1, and `otherwise` where it is 0.
    pub fn choose(&mut self, select: Bit, then: &[Bit], otherwise: &[Bit]) -> Bits {
        // All the bits share one inverter, which is made only if some bit needs it.
        let mut inverted = None;
        let pairs = then.iter().zip(otherwise);
        pairs
            .map(|(&then, &otherwise)| {
                if then == otherwise {
                    return then;
                }
                let not_select = *inverted.get_or_insert_with(|| self.not(select));
                let if_set = self.and(select, then);
                let if_clear = self.and(not_select, otherwise);
                self.or(if_set, if_clear)
            })
            .collect()
    }

    pub fn choose_bit(&mut self, select: Bit, then: Bit, otherwise: Bit) -> Bit {
        self.choose(select, &[then], &[otherwise])[0]
    }

    /// The AND of any number of bits.
    #[inline]
    pub fn all(&mut self, bits: &[Bit]) -> Bit {
        self.reduce(bits, Bit::ONE, Self::and)
    }

    /// The OR of any number of bits.
    #[inline]
    pub fn any(&mut self, bits: &[Bit]) -> Bit {
        self.reduce(bits, Bit::ZERO, Self::or)
    }

    /// The XOR of any number of bits.
    #[inline]
    pub fn parity(&mut self, bits: &[Bit]) -> Bit {
        self.reduce(bits, Bit::ZERO, Self::xor)
    }

    /// Nearly every gate of a netlist has two inputs, and needs no tree.
    #[inline]
    fn reduce(
        &mut self,
        bits: &[Bit],
        neutral: Bit,
        combine: impl Fn(&mut Self, Bit, Bit) -> Bit,
    ) -> Bit {
        match *bits {
            [] => neutral,
            [only] => only,
            [a, b] => combine(self, a, b),
            _ => self.balanced_tree(bits, combine),
        }
    }

    /// Combines neighbours, level by level, until one bit is left.
    fn balanced_tree(&mut self, bits: &[Bit], combine: impl Fn(&mut Self, Bit, Bit) -> Bit) -> Bit {
        let mut level = Bits::from_slice(bits);
        while level.len() > 1 {
            let length = level.len().div_ceil(2);
            for place in 0..length {
                let first = level[2 * place];
                level[place] = match level.get(2 * place + 1) {
                    Some(&second) => combine(self, first, second),
                    None => first,
                };
            }
            level.truncate(length);
        }
        level[0]
    }
}
