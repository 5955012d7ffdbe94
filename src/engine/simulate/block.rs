//! One net's values under many patterns.

/// Four AVX-512 vectors: enough to hide the cost of decoding an instruction.
pub(super) const WORDS: usize = 32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(align(64))]
pub(super) struct Block(pub [u64; WORDS]);

impl Block {
    pub const ZERO: Self = Self([0; WORDS]);
    /// A block holds every combination of this many inputs.
    pub const INPUTS: usize = (WORDS * 64).ilog2() as usize;

    /// Bit `input` of each pattern's number, in the block with this index.
    pub fn counting(input: usize, index: u64) -> Self {
        match (
            crate::circuit::COUNTING_WORDS.get(input),
            input.checked_sub(Self::INPUTS),
        ) {
            (Some(&bits), _) => Self([bits; WORDS]),
            (_, Some(place)) => Self([(index >> place & 1).wrapping_neg(); WORDS]),
            _ => Self(std::array::from_fn(|word| {
                (word as u64 >> (input - 6) & 1).wrapping_neg()
            })),
        }
    }

    /// Wide ANDs and ORs need nearly all ones or zeros, so some words are skewed each way.
    pub fn random(rng: &mut fastrand::Rng) -> Self {
        let mut words: [u64; WORDS] = std::array::from_fn(|_| rng.u64(..));
        let (mut rare, mut common) = (words[0], words[1]);
        for pair in words[WORDS / 2..].chunks_exact_mut(2) {
            rare &= pair[0];
            common |= pair[1];
            pair.copy_from_slice(&[rare, common]);
        }
        Self(words)
    }

    pub fn get(&self, pattern: usize) -> bool {
        self.0[pattern / 64] >> (pattern % 64) & 1 == 1
    }

    pub fn first_one(&self) -> Option<usize> {
        let word = self.0.iter().position(|&word| word != 0)?;
        Some(word * 64 + self.0[word].trailing_zeros() as usize)
    }
}
