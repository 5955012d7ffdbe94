//! The values of every vertex under some random patterns.
//!
//! Half of the patterns are skewed, mostly towards ones. Even ones would hardly ever carry into the
//! top of a product.

use fastrand::Rng;

use crate::circuit::Assignment;
use crate::engine::graph::{Graph, Lit, Var, Vertex};

/// One literal's values, 64 patterns to a word.
pub(super) type Signature<const WORDS: usize> = [u64; WORDS];

pub(super) struct Signatures<const WORDS: usize>(Vec<Signature<WORDS>>);

impl<const WORDS: usize> Signatures<WORDS> {
    pub fn of(graph: &Graph, seed: u64) -> Self {
        Self::including(&[], graph, seed)
    }

    /// The first pattern is all zeros.
    pub fn with_zeros(graph: &Graph, seed: u64) -> Self {
        let zeros = Assignment::with_ones(graph.input_count(), []);
        Self::including(&[zeros], graph, seed)
    }

    /// The first word of each signature starts with these patterns, which must be fewer than 64.
    pub fn including(patterns: &[Assignment], graph: &Graph, seed: u64) -> Self {
        let mut rng = Rng::with_seed(seed);
        let mut all = Self(Vec::with_capacity(graph.len()));

        for &vertex in graph.vertices() {
            let signature = match vertex {
                Vertex::False => [0; WORDS],
                Vertex::Input(position) => {
                    let mut signature = std::array::from_fn(|word| random_word(word, &mut rng));
                    signature[0] <<= patterns.len();
                    signature[0] |= Assignment::column(patterns, position as usize);
                    signature
                }
                Vertex::And(a, b) => {
                    std::array::from_fn(|word| all.word(a, word) & all.word(b, word))
                }
                Vertex::Xor(a, b) => {
                    std::array::from_fn(|word| all.word(a, word) ^ all.word(b, word))
                }
            };
            all.0.push(signature);
        }
        all
    }

    #[inline]
    pub fn word(&self, lit: Lit, word: usize) -> u64 {
        self.0[lit.var().index()][word] ^ lit.mask()
    }

    #[inline]
    pub fn get(&self, lit: Lit) -> Signature<WORDS> {
        self.0[lit.var().index()].map(|word| word ^ lit.mask())
    }

    /// The literal of the vertex that the first pattern makes false.
    pub fn false_at_first(&self, var: Var) -> Lit {
        Lit::of(var).negated_if(self.0[var.index()][0] & 1 == 1)
    }

    /// Whether some pattern makes both true.
    #[inline]
    pub fn overlap(&self, a: Lit, b: Lit) -> bool {
        (0..WORDS).any(|word| self.word(a, word) & self.word(b, word) != 0)
    }
}

fn random_word(word: usize, rng: &mut Rng) -> u64 {
    let mut sparse = |rarity: u32| (0..rarity).fold(!0, |bits, _| bits & rng.u64(..));
    match word % 8 {
        1 => !sparse(2),
        3 => !sparse(3),
        5 => !sparse(5),
        7 => sparse(3),
        _ => sparse(1),
    }
}
