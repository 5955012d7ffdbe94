//! Bits, vectors of them, and their values as integers.

use smallvec::SmallVec;

use crate::support::index::index_type;

/// Integers are cut off here, which leaves room to add a few of them without overflow.
const LARGEST_MAGNITUDE: i64 = 1 << 61;

index_type! {
    /// The index of a cell, standing for its value. The first two cells are the constants.
    Bit
}

impl Bit {
    pub const ZERO: Self = Self(0);
    pub const ONE: Self = Self(1);

    /// Its value, if it is one of the two constants.
    pub fn constant(self) -> Option<bool> {
        (self.0 < 2).then_some(self == Self::ONE)
    }
}

impl From<bool> for Bit {
    fn from(value: bool) -> Self {
        Self(value.into())
    }
}

/// A vector of bits, least significant first.
pub(crate) type Bits = SmallVec<[Bit; 4]>;

/// Bits that are read as a number.
#[derive(Clone, Copy)]
pub(crate) struct Word<'a> {
    pub bits: &'a [Bit],
    pub signed: bool,
}

impl<'a> Word<'a> {
    pub fn signed(bits: &'a [Bit]) -> Self {
        Self { bits, signed: true }
    }

    pub fn unsigned(bits: &'a [Bit]) -> Self {
        Self {
            bits,
            signed: false,
        }
    }

    /// The bit that extends it to a greater width.
    pub fn sign(self) -> Bit {
        match self.bits.last() {
            Some(&top) if self.signed => top,
            _ => Bit::ZERO,
        }
    }

    pub fn is_constant(self) -> bool {
        self.bits.iter().all(|bit| bit.constant().is_some())
    }

    /// Its value, if every bit is constant. One beyond 62 bits is taken as the nearest that is not.
    pub fn value(self) -> Option<i64> {
        let is_negative = self.signed && self.bits.last()?.constant()?;

        // For a negative number, this is the value of its complement.
        let mut magnitude = 0_i64;
        for bit in self.bits.iter().rev() {
            let digit = i64::from(bit.constant()? != is_negative);
            magnitude = (magnitude * 2 + digit).min(LARGEST_MAGNITUDE);
        }

        Some(if is_negative { !magnitude } else { magnitude })
    }
}

/// A value that is known during elaboration: each of its bits is 0 or 1.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Constant {
    pub bits: Bits,
    pub signed: bool,
}

/// Cuts or extends `bits` to `width`.
pub(crate) fn resized(mut bits: Bits, width: usize, signed: bool) -> Bits {
    let word = Word {
        bits: &bits,
        signed,
    };
    let fill = word.sign();
    bits.resize(width, fill);
    bits
}

/// `value` in two's complement.
pub(crate) fn integer_bits(value: i64, width: usize) -> Bits {
    (0..width)
        .map(|place| Bit::from(value >> place.min(63) & 1 == 1))
        .collect()
}
