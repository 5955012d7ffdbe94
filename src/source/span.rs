//! A stretch of source text, as two offsets.
//!
//! All the text of a run shares one range of 32-bit offsets. Files lie one after another in its
//! lower half, from 1 up. Each call of a macro gets offsets of its own in the upper half.

/// Where the offsets of files end, and those of macro expansions begin.
pub(super) const FIRST_EXPANSION: u32 = 1 << 31;

/// The text from `start` up to `end`. Only [`Sources`](super::Sources) can say which file it is in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    /// The span of something that is written nowhere. No file starts at 0.
    pub const NONE: Self = Self { start: 0, end: 0 };

    /// From the start of this span to the end of `last`.
    pub fn to(self, last: Self) -> Self {
        Self {
            start: self.start,
            end: last.end,
        }
    }

    /// The empty span at the start of this one.
    pub fn before(self) -> Self {
        Self {
            start: self.start,
            end: self.start,
        }
    }

    /// The empty span at the end of this one.
    pub fn after(self) -> Self {
        Self {
            start: self.end,
            end: self.end,
        }
    }

    /// The `length` bytes that start `distance` after the end of this span.
    pub fn following(self, distance: usize, length: usize) -> Self {
        let start = self.end + distance as u32;
        Self {
            start,
            end: start + length as u32,
        }
    }

    /// The `length` bytes that start `distance` before the start of this span.
    pub fn preceding(self, distance: usize, length: usize) -> Self {
        let start = self.start - distance as u32;
        Self {
            start,
            end: start + length as u32,
        }
    }

    /// Whether either end lies in the expansion of a macro.
    pub fn is_from_macro(self) -> bool {
        self.start.max(self.end) >= FIRST_EXPANSION
    }
}
