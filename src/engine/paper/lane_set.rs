//! A set of the runs in a batch, with one bit for each.

use std::ops::{BitAnd, BitAndAssign, BitOr, BitOrAssign, Not};

use fastrand::Rng;

/// One AVX-512 vector. The narrower widths take several steps, and give the same results.
const WORDS: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(align(64))]
pub(super) struct LaneSet([u64; WORDS]);

impl LaneSet {
    pub const LANES: usize = WORDS * 64;
    pub const EMPTY: Self = Self([0; WORDS]);

    pub fn of(lanes: impl IntoIterator<Item = usize>) -> Self {
        let mut set = Self::EMPTY;
        for lane in lanes {
            set.0[lane / 64] |= 1 << (lane % 64);
        }
        set
    }

    /// Each lane is a member by an even chance.
    #[inline(always)]
    pub fn random(rng: &mut Rng) -> Self {
        Self(std::array::from_fn(|_| rng.u64(..)))
    }

    /// As `random`, but wide ANDs and ORs need nearly all ones or nearly all zeros. So in the second
    /// half of the words the chances are 1 in 8 and 1 in 32, each way.
    pub fn skewed(rng: &mut Rng) -> Self {
        let Self(mut words) = Self::random(rng);
        let rare = words[4] & words[5] & words[6];
        let very_rare = rare & words[7] & words[0];
        words[4..].copy_from_slice(&[rare, !rare, very_rare, !very_rare]);
        Self(words)
    }

    #[inline(always)]
    pub fn is_empty(self) -> bool {
        self.0.iter().fold(0, |all, word| all | word) == 0
    }

    pub fn contains(&self, lane: usize) -> bool {
        self.0[lane / 64] >> (lane % 64) & 1 == 1
    }

    pub fn first(&self) -> Option<usize> {
        let word = self.0.iter().position(|&word| word != 0)?;
        Some(word * 64 + self.0[word].trailing_zeros() as usize)
    }
}

impl BitAnd for LaneSet {
    type Output = Self;

    #[inline(always)]
    fn bitand(self, other: Self) -> Self {
        Self(std::array::from_fn(|word| self.0[word] & other.0[word]))
    }
}

impl BitOr for LaneSet {
    type Output = Self;

    #[inline(always)]
    fn bitor(self, other: Self) -> Self {
        Self(std::array::from_fn(|word| self.0[word] | other.0[word]))
    }
}

impl Not for LaneSet {
    type Output = Self;

    #[inline(always)]
    fn not(self) -> Self {
        Self(std::array::from_fn(|word| !self.0[word]))
    }
}

impl BitAndAssign for LaneSet {
    #[inline(always)]
    fn bitand_assign(&mut self, other: Self) {
        *self = *self & other;
    }
}

impl BitOrAssign for LaneSet {
    #[inline(always)]
    fn bitor_assign(&mut self, other: Self) {
        *self = *self | other;
    }
}
