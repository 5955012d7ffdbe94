//! One net's values under many patterns.

use crate::circuit::COUNTING_WORDS;

/// A block is four AVX-512 vectors, which is enough to hide the cost of decoding an instruction.
const WORDS: usize = 32;

/// A bit for each of 2048 patterns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(align(64))]
pub(super) struct Block {
    pub words: [u64; WORDS],
}

impl Block {
    pub const ZERO: Self = Self { words: [0; WORDS] };
    pub const PATTERNS: usize = WORDS * 64;
    /// A block holds every combination of this many inputs.
    pub const INPUTS: usize = Self::PATTERNS.ilog2() as usize;

    /// Bit `input` of each pattern's number, in the block with this index. The lowest bits of that
    /// number choose a bit of a word, the next a word of a block, and the rest the block.
    pub fn counting(input: usize, index: u64) -> Self {
        let words = if let Some(&word) = COUNTING_WORDS.get(input) {
            [word; WORDS]
        } else if input < Self::INPUTS {
            let bit = input - COUNTING_WORDS.len();
            std::array::from_fn(|word| spread_bit(word as u64, bit))
        } else {
            [spread_bit(index, input - Self::INPUTS); WORDS]
        };
        Self { words }
    }

    /// Wide ANDs and ORs need nearly all ones or nearly all zeros, so the words of the second half
    /// are skewed ever further, each way in turn.
    pub fn random(rng: &mut fastrand::Rng) -> Self {
        let mut words: [u64; WORDS] = std::array::from_fn(|_| rng.u64(..));

        let mut mostly_zeros = words[0];
        let mut mostly_ones = words[1];
        for pair in words[WORDS / 2..].chunks_exact_mut(2) {
            mostly_zeros &= pair[0];
            mostly_ones |= pair[1];
            pair.copy_from_slice(&[mostly_zeros, mostly_ones]);
        }
        Self { words }
    }

    pub fn get(&self, pattern: usize) -> bool {
        self.words[pattern / 64] >> (pattern % 64) & 1 == 1
    }

    /// The first pattern under which the net is 1.
    pub fn first_one(&self) -> Option<usize> {
        let word = self.words.iter().position(|&word| word != 0)?;
        Some(word * 64 + self.words[word].trailing_zeros() as usize)
    }

    pub fn count_ones(&self) -> u64 {
        let counts = self.words.iter().map(|word| u64::from(word.count_ones()));
        counts.sum()
    }
}

/// A word in which every bit equals that bit of the number.
fn spread_bit(number: u64, bit: usize) -> u64 {
    (number >> bit & 1).wrapping_neg()
}
