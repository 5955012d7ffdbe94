//! A module's gates and net bits while it is being built.

use crate::source::Span;
use crate::support::index::index_type;
use crate::syntax::GateKind;

index_type! {
    /// A cell, standing for its value.
    Bit
}

impl Bit {
    pub const ZERO: Self = Self(0);
    pub const ONE: Self = Self(1);

    pub fn constant(self) -> Option<bool> {
        (self.0 < 2).then_some(self == Self::ONE)
    }
}

impl From<bool> for Bit {
    fn from(value: bool) -> Self {
        Self(value.into())
    }
}

/// Least significant first.
pub(in crate::elaborate) type Bits = smallvec::SmallVec<[Bit; 4]>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::elaborate) enum Cell {
    Constant(bool),
    /// A net's bit that nothing drives, or an input that an instance leaves open.
    Open,
    /// An input's bit, which each instance's parent drives.
    Port,
    /// What a flip-flop holds.
    State,
    /// An `x` or `z`.
    Unknown,
    Wire(Bit),
    And(Bit, Bit),
    Or(Bit, Bit),
    Not(Bit),
    /// A cell of the child with this index.
    Inner(u32, Bit),
}

impl Cell {
    pub fn operands(self) -> impl Iterator<Item = Bit> {
        let (pair, count) = match self {
            Self::And(a, b) | Self::Or(a, b) => ([a, b], 2),
            Self::Wire(a) | Self::Not(a) => ([a; 2], 1),
            _ => ([Bit::ZERO; 2], 0),
        };
        pair.into_iter().take(count)
    }
}

pub(in crate::elaborate) struct Cells {
    pub cells: Vec<Cell>,
    pub spans: Vec<Span>,
    /// Given to each new cell.
    pub span: Span,
    /// Whether a constant operand simplifies a gate. Expressions need that for their constants
    /// and padding, while a gate primitive stays as it is written.
    pub folds: bool,
}

impl Cells {
    pub fn new() -> Self {
        Self {
            cells: vec![Cell::Constant(false), Cell::Constant(true)],
            spans: vec![Span::NONE; 2],
            span: Span::NONE,
            folds: true,
        }
    }

    pub fn push(&mut self, cell: Cell) -> Bit {
        self.cells.push(cell);
        self.spans.push(self.span);
        Bit::new(self.cells.len() - 1)
    }

    pub fn set(&mut self, bit: Bit, cell: Cell, span: Span) {
        (self.cells[bit.index()], self.spans[bit.index()]) = (cell, span);
    }

    /// A constant operand and the other one, if the gate is to be simplified.
    fn foldable(&self, a: Bit, b: Bit) -> Option<(bool, Bit)> {
        a.min(b)
            .constant()
            .filter(|_| self.folds)
            .map(|value| (value, a.max(b)))
    }

    pub fn not(&mut self, a: Bit) -> Bit {
        match self.foldable(a, a) {
            Some((value, _)) => (!value).into(),
            None => self.push(Cell::Not(a)),
        }
    }

    pub fn and(&mut self, a: Bit, b: Bit) -> Bit {
        match self.foldable(a, b) {
            Some((true, other)) => other,
            Some((false, _)) => Bit::ZERO,
            None => self.push(Cell::And(a, b)),
        }
    }

    pub fn or(&mut self, a: Bit, b: Bit) -> Bit {
        match self.foldable(a, b) {
            Some((true, _)) => Bit::ONE,
            Some((false, other)) => other,
            None => self.push(Cell::Or(a, b)),
        }
    }

    pub fn xor(&mut self, a: Bit, b: Bit) -> Bit {
        self.half_add(a, b).0
    }

    /// The XOR, and the AND that is part of it.
    pub fn half_add(&mut self, a: Bit, b: Bit) -> (Bit, Bit) {
        let (either, both) = (self.or(a, b), self.and(a, b));
        let not_both = self.not(both);
        (self.and(either, not_both), both)
    }

    /// `then` where `select` is 1, and `otherwise` where it is 0.
    pub fn choose(&mut self, select: Bit, then: &[Bit], otherwise: &[Bit]) -> Bits {
        let mut unselected = None;
        let mut choose = |(&a, &b): (&Bit, &Bit)| {
            if a == b {
                return a;
            }
            let unselected = *unselected.get_or_insert_with(|| self.not(select));
            let (a, b) = (self.and(select, a), self.and(unselected, b));
            self.or(a, b)
        };
        then.iter().zip(otherwise).map(&mut choose).collect()
    }

    /// Two inputs of a gate combined, without its inversion.
    #[inline]
    pub fn pair(&mut self, kind: GateKind, a: Bit, b: Bit) -> Bit {
        match kind {
            GateKind::And | GateKind::Nand => self.and(a, b),
            GateKind::Or | GateKind::Nor | GateKind::Buf | GateKind::Not => self.or(a, b),
            GateKind::Xor | GateKind::Xnor => self.xor(a, b),
        }
    }

    /// A gate with any number of inputs, as a balanced tree.
    pub fn gate(&mut self, kind: GateKind, inputs: &[Bit]) -> Bit {
        let neutral = matches!(kind, GateKind::And | GateKind::Nand).into();
        let mut level = Bits::from_slice(inputs);
        while level.len() > 1 {
            let length = level.len().div_ceil(2);
            for k in 0..length {
                level[k] = level.get(2 * k + 1).map_or(level[2 * k], |&second| {
                    self.pair(kind, level[2 * k], second)
                });
            }
            level.truncate(length);
        }
        let result = level.first().copied().unwrap_or(neutral);
        if kind.inverts() {
            self.not(result)
        } else {
            result
        }
    }

    pub fn any(&mut self, bits: &[Bit]) -> Bit {
        self.gate(GateKind::Or, bits)
    }
}

/// Cuts or pads `bits` to `width`.
pub(in crate::elaborate) fn resized(mut bits: Bits, width: usize, signed: bool) -> Bits {
    let fill = bits.last().copied().filter(|_| signed).unwrap_or(Bit::ZERO);
    bits.resize(width, fill);
    bits
}

pub(in crate::elaborate) fn integer_bits(value: i64, width: usize) -> Bits {
    (0..width)
        .map(|k| (value >> k.min(63) & 1 == 1).into())
        .collect()
}

/// The value, if every bit is constant. One beyond 62 bits is taken as the nearest that is not.
pub(in crate::elaborate) fn integer_value(bits: &[Bit], signed: bool) -> Option<i64> {
    let is_negative = signed && bits.last()?.constant()?;
    let mut magnitude = 0_i64;
    for bit in bits.iter().rev() {
        magnitude = (magnitude * 2 + i64::from(bit.constant()? != is_negative)).min(1 << 61);
    }
    Some(if is_negative {
        -magnitude - 1
    } else {
        magnitude
    })
}
