//! The sets of input patterns that a program is run on, one numbered block at a time.

use super::block::Block;
use crate::circuit::Assignment;

/// All the patterns of this many inputs are beyond counting.
pub(super) const UNCOUNTABLE_INPUTS: usize = 60;

/// A set of patterns.
#[derive(Clone, Copy)]
pub(crate) enum Patterns<'a> {
    Random {
        seed: u64,
        blocks: u64,
    },
    /// Every combination of the program's inputs.
    All,
    /// Patterns that met other goals, which often meet neighbouring ones too.
    Given(&'a [Assignment]),
}

impl Patterns<'_> {
    /// How many runs of a program they take, or `u64::MAX` if they are beyond counting.
    pub fn blocks(self, input_count: usize) -> u64 {
        match self {
            Self::Random { blocks, .. } => blocks,
            Self::All if input_count >= UNCOUNTABLE_INPUTS => u64::MAX,
            Self::All => 1 << input_count.saturating_sub(Block::INPUTS),
            Self::Given(patterns) => patterns.len().div_ceil(Block::PATTERNS) as u64,
        }
    }

    /// Writes the block with this index to the `inputs`, which have these `positions` in an
    /// assignment. They must be zero, or hold another block of the same patterns.
    ///
    /// A block depends on its index alone, so the number of threads changes no result.
    pub(super) fn fill(self, index: u64, positions: &[usize], inputs: &mut [Block]) {
        match self {
            Self::Random { seed, .. } => fill_randomly(seed ^ (index << 32), inputs),
            Self::All => fill_by_counting(index, inputs),
            Self::Given(patterns) => {
                let first = index as usize * Block::PATTERNS;
                fill_from(&patterns[first..], positions, inputs);
            }
        }
    }
}

fn fill_randomly(seed: u64, inputs: &mut [Block]) {
    let scrambled_seed = fastrand::Rng::with_seed(seed).u64(..);
    let mut rng = fastrand::Rng::with_seed(scrambled_seed);
    inputs.fill_with(|| Block::random(&mut rng));
}

/// Writes only the inputs that differ from those of the last block, which they still hold.
fn fill_by_counting(index: u64, inputs: &mut [Block]) {
    // The first inputs are the same in every block.
    let is_first_block = inputs.first() == Some(&Block::ZERO);
    if is_first_block {
        for (input, block) in inputs.iter_mut().enumerate().take(Block::INPUTS) {
            *block = Block::counting(input, index);
        }
    }

    // Each of the others is all zeros or all ones, by one bit of the index.
    for (input, block) in inputs.iter_mut().enumerate().skip(Block::INPUTS) {
        let is_one = index >> (input - Block::INPUTS) & 1 == 1;
        if block.get(0) != is_one {
            *block = Block::counting(input, index);
        }
    }
}

/// Takes as many of the patterns as a block holds.
fn fill_from(patterns: &[Assignment], positions: &[usize], inputs: &mut [Block]) {
    for (block, &position) in inputs.iter_mut().zip(positions) {
        for (word, patterns) in block.words.iter_mut().zip(patterns.chunks(64)) {
            *word = Assignment::column(patterns, position);
        }
    }
}
