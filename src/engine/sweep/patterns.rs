//! The patterns that split classes: random ones, and counterexamples, which are gathered 64 at a
//! time.

use crate::engine::lanes::Lanes;
use crate::engine::search::{InputValue, Model};

/// How many words all the saved counterexamples may take together.
const MOST_SAVED_WORDS: usize = 1 << 22;

/// The source of a sweep's patterns. It lasts from one sweep to the next.
pub(in crate::engine) struct PatternPool {
    rng: fastrand::Rng,
    /// For each input, its values in the counterexamples that have not refined the classes yet.
    /// The bits that no counterexample has set are random.
    pending: Vec<u64>,
    pending_count: usize,
    /// Rises whenever `pending` changes. It is never 0.
    version: u32,
    /// Earlier words of counterexamples, which save the next sweep from finding them again.
    saved: Vec<Vec<u64>>,
}

impl PatternPool {
    pub fn new(input_count: usize, seed: u64) -> Self {
        let mut rng = fastrand::Rng::with_seed(seed);
        let pending = random_words(&mut rng, input_count);
        Self {
            rng,
            pending,
            pending_count: 0,
            version: 1,
            saved: Vec::new(),
        }
    }

    pub(super) fn pending_count(&self) -> usize {
        self.pending_count
    }

    /// Whether the pending counterexamples must be taken before another is added.
    pub(super) fn is_full(&self) -> bool {
        self.pending_count == u64::BITS as usize
    }

    /// The values of the input at this position under the pending patterns.
    pub(super) fn pending_word(&self, position: u32) -> u64 {
        self.pending[position as usize]
    }

    pub(super) fn version(&self) -> u32 {
        self.version
    }

    pub(super) fn add(&mut self, counterexample: &Model) {
        let bit = self.pending_count;
        for &InputValue { position, value } in counterexample {
            let word = &mut self.pending[position as usize];
            *word = (*word & !(1 << bit)) | (u64::from(value) << bit);
        }

        self.pending_count += 1;
        self.version += 1;
    }

    /// Empties the pending patterns into a batch, and saves them if there is room.
    pub(super) fn take_pending(&mut self) -> Vec<Lanes> {
        let fresh = random_words(&mut self.rng, self.pending.len());
        let words = std::mem::replace(&mut self.pending, fresh);
        self.pending_count = 0;
        self.version += 1;

        let batch = with_neighbours(&mut self.rng, &words);
        if self.saved.len() * words.len() < MOST_SAVED_WORDS {
            self.saved.push(words);
        }
        batch
    }

    pub(super) fn saved_count(&self) -> usize {
        self.saved.len()
    }

    pub(super) fn saved_batch(&mut self, number: usize) -> Vec<Lanes> {
        with_neighbours(&mut self.rng, &self.saved[number])
    }

    /// A batch of four kinds of random pattern. How far they are skewed varies with its number.
    pub(super) fn random_batch(&mut self, number: u32) -> Vec<Lanes> {
        let rarity = 2 + number % 4;
        let rng = &mut self.rng;

        let mut batch = Vec::with_capacity(self.pending.len());
        for _ in 0..self.pending.len() {
            let even = sparse_word(rng, 1);
            let mostly_zeros = sparse_word(rng, rarity);
            let mostly_ones = !sparse_word(rng, rarity);
            let skewed_its_own_way = sparse_word(rng, 3) ^ u64::from(rng.bool()).wrapping_neg();
            batch.push([even, mostly_zeros, mostly_ones, skewed_its_own_way]);
        }
        batch
    }
}

/// A batch of the patterns and three copies with a few inputs flipped. Such neighbours often split
/// what lies next to the vertices that the patterns split.
fn with_neighbours(rng: &mut fastrand::Rng, words: &[u64]) -> Vec<Lanes> {
    let lanes = |&word: &u64| {
        [
            word,
            word ^ sparse_word(rng, 4),
            word ^ sparse_word(rng, 5),
            word ^ sparse_word(rng, 6),
        ]
    };
    words.iter().map(lanes).collect()
}

fn random_words(rng: &mut fastrand::Rng, count: usize) -> Vec<u64> {
    (0..count).map(|_| rng.u64(..)).collect()
}

/// A word in which each bit is 1 with probability 2^-rarity.
fn sparse_word(rng: &mut fastrand::Rng, rarity: u32) -> u64 {
    (0..rarity).fold(!0, |word, _| word & rng.u64(..))
}
