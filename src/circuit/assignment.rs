//! Values for the inputs of an arena, and the questions that they answer.

use std::sync::Arc;

/// Each of six inputs under all 64 patterns, in the order of counting.
pub(crate) const COUNTING_WORDS: [u64; 6] = [
    0xaaaa_aaaa_aaaa_aaaa,
    0xcccc_cccc_cccc_cccc,
    0xf0f0_f0f0_f0f0_f0f0,
    0xff00_ff00_ff00_ff00,
    0xffff_0000_ffff_0000,
    0xffff_ffff_0000_0000,
];

/// A value for every input bit. One pattern often serves many outputs, so clones share it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Assignment(Arc<[u64]>);

impl Assignment {
    /// The inputs at `ones` are 1, and the others 0.
    pub fn with_ones(input_count: usize, ones: impl IntoIterator<Item = usize>) -> Self {
        let mut words = vec![0; input_count.div_ceil(64)];
        for position in ones {
            words[position / 64] |= 1 << (position % 64);
        }
        Self(words.into())
    }

    pub fn get(&self, position: usize) -> bool {
        self.0[position / 64] >> (position % 64) & 1 == 1
    }

    pub fn from_fn(input_count: usize, value: impl Fn(usize) -> bool) -> Self {
        Self::with_ones(
            input_count,
            (0..input_count).filter(|&position| value(position)),
        )
    }

    /// One input's values in up to 64 patterns. Spare bits belong to the all-zero pattern.
    pub fn column(patterns: &[Self], position: usize) -> u64 {
        debug_assert!(patterns.len() <= 64);
        let bits = patterns
            .iter()
            .rev()
            .map(|pattern| u64::from(pattern.get(position)));
        bits.fold(0, |word, bit| word << 1 | bit)
    }
}
