//! Counterexamples, gathered 64 at a time before the classes are refined by them.

use super::classes::Lanes;
use crate::engine::graph::{Graph, Lit, Var, Vertex};
use crate::engine::search::Model;

pub(crate) struct Patterns {
    rng: fastrand::Rng,
    /// For each input. Bits that no counterexample has set are random.
    pending: Vec<u64>,
    count: usize,
    /// Earlier words of counterexamples, which save the next sweep from finding them again.
    saved: Vec<Vec<u64>>,
    /// Each vertex's value under the pending patterns, and the `version` of them that it is for.
    values: Vec<(u64, u32)>,
    version: u32,
    waiting: Vec<Var>,
}

/// Words of all saved counterexamples together.
const MOST_SAVED: usize = 1 << 22;

impl Patterns {
    pub fn new(input_count: usize, seed: u64) -> Self {
        let mut rng = fastrand::Rng::with_seed(seed);
        let pending = (0..input_count).map(|_| rng.u64(..)).collect();
        Self {
            rng,
            pending,
            count: 0,
            saved: Vec::new(),
            values: Vec::new(),
            version: 1,
            waiting: Vec::new(),
        }
    }

    pub(super) fn count(&self) -> usize {
        self.count
    }

    pub(super) fn add(&mut self, model: &Model) {
        for &(position, value) in model {
            let word = &mut self.pending[position as usize];
            *word = *word & !(1 << self.count) | u64::from(value) << self.count;
        }
        self.count += 1;
        self.version += 1;
    }

    /// A word in which each bit is 1 with probability 2^-rarity.
    fn sparse(&mut self, rarity: u32) -> u64 {
        (0..rarity).fold(!0, |word, _| word & self.rng.u64(..))
    }

    /// Even, mostly 0, mostly 1, and with each input biased its own way.
    pub(super) fn random(&mut self, round: u32) -> Vec<Lanes> {
        let (rarity, count) = (2 + round % 4, self.pending.len());
        let lanes = |_| {
            [
                self.sparse(1),
                self.sparse(rarity),
                !self.sparse(rarity),
                self.sparse(3) ^ u64::from(self.rng.bool()).wrapping_neg(),
            ]
        };
        (0..count).map(lanes).collect()
    }

    /// The patterns with some neighbours, which often split what lies next to what they split.
    fn with_neighbours(&mut self, words: &[u64]) -> Vec<Lanes> {
        words
            .iter()
            .map(|&word| {
                [
                    word,
                    word ^ self.sparse(4),
                    word ^ self.sparse(5),
                    word ^ self.sparse(6),
                ]
            })
            .collect()
    }

    pub(super) fn saved(&mut self, nth: usize) -> Option<Vec<Lanes>> {
        let words = self.saved.get(nth)?.clone();
        Some(self.with_neighbours(&words))
    }

    /// Empties the pending patterns into a batch.
    pub(super) fn take(&mut self) -> Vec<Lanes> {
        let fresh = (0..self.pending.len()).map(|_| self.rng.u64(..)).collect();
        let words = std::mem::replace(&mut self.pending, fresh);
        let batch = self.with_neighbours(&words);
        self.saved
            .extend((self.saved.len() * words.len() < MOST_SAVED).then_some(words));
        (self.count, self.version) = (0, self.version + 1);
        batch
    }

    /// The literal under the pending patterns. Only its cone is simulated, and only what is stale.
    pub(super) fn value(&mut self, graph: &Graph, lit: Lit) -> u64 {
        self.values
            .resize(graph.len().max(self.values.len()), (0, 0));
        self.waiting.push(lit.var());
        while let Some(&var) = self.waiting.last() {
            let known = |lit: Lit| {
                Some(self.values[lit.var().index()])
                    .filter(|known| known.1 == self.version)
                    .map(|known| known.0 ^ lit.mask())
                    .ok_or(lit.var())
            };
            let value = known(Lit::of(var)).or_else(|_| match graph.vertex(var) {
                Vertex::And(a, b) => Ok(known(a)? & known(b)?),
                Vertex::Xor(a, b) => Ok(known(a)? ^ known(b)?),
                Vertex::Input(position) => Ok(self.pending[position as usize]),
                Vertex::False => Ok(0),
            });
            match value {
                Ok(value) => {
                    self.values[var.index()] = (value, self.version);
                    self.waiting.pop();
                }
                Err(operand) => self.waiting.push(operand),
            }
        }
        self.values[lit.var().index()].0 ^ lit.mask()
    }
}
