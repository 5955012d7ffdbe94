//! Values for the inputs of an arena, which are also called patterns.

use std::sync::Arc;

const WORD_BITS: usize = u64::BITS as usize;

/// The truth tables of six inputs. Bit `k` of word `i` is bit `i` of the number `k`, so simulating
/// these words tries all 64 patterns in the order of counting.
pub(crate) const COUNTING_WORDS: [u64; 6] = [
    0xaaaa_aaaa_aaaa_aaaa,
    0xcccc_cccc_cccc_cccc,
    0xf0f0_f0f0_f0f0_f0f0,
    0xff00_ff00_ff00_ff00,
    0xffff_0000_ffff_0000,
    0xffff_ffff_0000_0000,
];

/// A value for every input bit, packed in words. One pattern often serves many outputs, so clones
/// share the words.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Assignment(Arc<[u64]>);

impl Assignment {
    /// The pattern in which the inputs at the positions `ones` are 1, and the others are 0.
    pub fn with_ones(input_count: usize, ones: impl IntoIterator<Item = usize>) -> Self {
        let mut words = vec![0; input_count.div_ceil(WORD_BITS)];
        for position in ones {
            words[position / WORD_BITS] |= 1 << (position % WORD_BITS);
        }
        Self(words.into())
    }

    /// The pattern in which the input at each position has `value(position)`.
    pub fn from_fn(input_count: usize, value: impl Fn(usize) -> bool) -> Self {
        let ones = (0..input_count).filter(|&position| value(position));
        Self::with_ones(input_count, ones)
    }

    /// Two patterns that exist at once have the same address only if one is a clone of the other.
    pub fn address(&self) -> usize {
        self.0.as_ptr().addr()
    }

    pub fn get(&self, position: usize) -> bool {
        self.0[position / WORD_BITS] >> (position % WORD_BITS) & 1 == 1
    }

    /// One input's values in up to 64 patterns, with that of `patterns[k]` in bit `k`. The spare
    /// bits are 0, so a simulation of such words tries the all-zero pattern there.
    pub fn column(patterns: &[Self], position: usize) -> u64 {
        debug_assert!(patterns.len() <= WORD_BITS);

        let mut word = 0;
        for pattern in patterns.iter().rev() {
            word = word << 1 | u64::from(pattern.get(position));
        }
        word
    }
}
