//! The declared range of a vector.

use std::fmt;

/// The indices of a vector's first and last bit, as declared.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Bounds {
    pub msb: i32,
    pub lsb: i32,
}

impl Bounds {
    pub fn down_from(width: usize) -> Self {
        Self {
            msb: width as i32 - 1,
            lsb: 0,
        }
    }

    pub fn width(self) -> usize {
        self.msb.abs_diff(self.lsb) as usize + 1
    }

    pub fn ascends(self) -> bool {
        self.msb < self.lsb
    }

    /// The index of the bit that is `position` places above the least significant one.
    pub fn index(self, position: usize) -> i64 {
        i64::from(self.lsb)
            + if self.ascends() {
                -(position as i64)
            } else {
                position as i64
            }
    }

    pub fn position(self, index: i64) -> Option<usize> {
        let distance = index.checked_sub(self.lsb.into())?;
        let position = usize::try_from(if self.ascends() {
            distance.checked_neg()?
        } else {
            distance
        })
        .ok()?;
        (position < self.width()).then_some(position)
    }
}

impl fmt::Display for Bounds {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "[{}:{}]", self.msb, self.lsb)
    }
}
