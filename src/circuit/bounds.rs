//! The declared range of a vector, and the two ways of numbering its bits.
//!
//! A bit's *index* is the number that the user writes, as in `a[5]`. Its *position* counts from 0
//! at the least significant bit. In `[7:4]` index 5 is position 1, and in `[4:7]` it is position 2.

use std::fmt;

/// The indices of a vector's most and least significant bits, as in `[msb:lsb]`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Bounds {
    pub msb: i32,
    pub lsb: i32,
}

impl Bounds {
    /// The usual range for a width, which is `[width - 1:0]`.
    pub fn down_from(width: usize) -> Self {
        Self {
            msb: width as i32 - 1,
            lsb: 0,
        }
    }

    pub fn width(self) -> usize {
        self.msb.abs_diff(self.lsb) as usize + 1
    }

    /// Whether the indices grow from left to right, as in `[0:7]`.
    pub fn ascends(self) -> bool {
        self.msb < self.lsb
    }

    /// The index of the bit at a position.
    pub fn index(self, position: usize) -> i64 {
        let lsb = i64::from(self.lsb);
        if self.ascends() {
            lsb - position as i64
        } else {
            lsb + position as i64
        }
    }

    /// The position of the bit with an index, if that is in the range.
    pub fn position(self, index: i64) -> Option<usize> {
        let mut distance = index.checked_sub(self.lsb.into())?;
        if self.ascends() {
            distance = distance.checked_neg()?;
        }

        let position = usize::try_from(distance).ok()?;
        (position < self.width()).then_some(position)
    }
}

impl fmt::Display for Bounds {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "[{}:{}]", self.msb, self.lsb)
    }
}
