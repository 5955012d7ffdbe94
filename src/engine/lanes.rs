//! The values of a graph's vertices under a small batch of patterns.

use super::graph::{Graph, Lit, Var, Vertex};

pub(super) const WORDS: usize = 4;

/// One net's values under a batch of patterns. A batch is given as the lanes of each input.
pub(super) type Lanes = [u64; WORDS];

/// The place of one pattern in a batch.
#[derive(Clone, Copy)]
pub(super) struct Lane(usize);

impl Lane {
    pub const COUNT: usize = WORDS * u64::BITS as usize;

    pub fn all() -> impl Iterator<Item = Self> {
        (0..Self::COUNT).map(Self)
    }

    pub fn first_one(lanes: Lanes) -> Option<Self> {
        let word = lanes.iter().position(|&bits| bits != 0)?;
        Some(Self(word * 64 + lanes[word].trailing_zeros() as usize))
    }

    pub fn get(self, lanes: &Lanes) -> bool {
        lanes[self.0 / 64] >> (self.0 % 64) & 1 == 1
    }

    pub fn set(self, lanes: &mut Lanes, value: bool) {
        let bit = self.0 % 64;
        let word = &mut lanes[self.0 / 64];
        *word = *word & !(1 << bit) | u64::from(value) << bit;
    }
}

/// The same value in every lane.
pub(super) fn splat(value: bool) -> Lanes {
    [u64::from(value).wrapping_neg(); WORDS]
}

/// The lanes of each vertex of one graph.
pub(super) struct LaneValues(Vec<Lanes>);

impl LaneValues {
    pub fn new(graph: &Graph) -> Self {
        Self(vec![[0; WORDS]; graph.len()])
    }

    pub fn simulate(&mut self, graph: &Graph, batch: &[Lanes]) {
        self.simulate_with(graph, |_, _, position| batch[position]);
    }

    /// `input` gives the lanes of the input vertex at a position, and may read earlier vertices.
    #[inline]
    pub fn simulate_with(&mut self, graph: &Graph, input: impl Fn(&Self, Var, usize) -> Lanes) {
        for var in (1..graph.len()).map(Var::new) {
            self.0[var.index()] = match graph.vertex(var) {
                Vertex::And(a, b) => combine(self.get(a), self.get(b), |a, b| a & b),
                Vertex::Xor(a, b) => combine(self.get(a), self.get(b), |a, b| a ^ b),
                Vertex::Input(position) => input(self, var, position as usize),
                Vertex::False => [0; WORDS],
            };
        }
    }

    #[inline(always)]
    pub fn get(&self, lit: Lit) -> Lanes {
        self.0[lit.var().index()].map(|word| word ^ lit.mask())
    }
}

#[inline(always)]
pub(super) fn combine(a: Lanes, b: Lanes, operation: impl Fn(u64, u64) -> u64) -> Lanes {
    std::array::from_fn(|word| operation(a[word], b[word]))
}
