//! The classes of vertices that may be equal: those that no pattern so far tells apart, up to
//! negation.
//!
//! The earliest vertex of a class is its leader, and the others are followers. At first there is
//! one class, which the constant leads. A batch of patterns costs one pass over the graph.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::circuit::Assignment;
use crate::engine::graph::{Graph, Lit, Var, Vertex};

const WORDS: usize = 4;

/// One net's values under a batch of patterns. A batch is given as the lanes of each input.
pub(super) type Lanes = [u64; WORDS];

/// A partition of the vertices of a graph.
pub(super) struct Classes<'a> {
    graph: &'a Graph,
    /// Each vertex's values under the last batch.
    values: Vec<Lanes>,
    /// The leader of each vertex's class, signed so that the two look equal.
    leaders: Vec<Lit>,
    /// The vertices that are not their own leaders, in order.
    followers: Vec<Var>,
    /// Whether the first batch has given the `leaders` their signs.
    has_signs: bool,
}

/// What the followers that leave a class must share to stay together. A collision of hashes only
/// leaves two vertices together until the next batch.
#[derive(PartialEq, Eq, Hash)]
struct Signature {
    old_leader: Var,
    values_hash: u64,
}

impl<'a> Classes<'a> {
    pub fn new(graph: &'a Graph) -> Self {
        Self {
            graph,
            values: vec![[0; WORDS]; graph.len()],
            leaders: vec![Lit::FALSE; graph.len()],
            followers: (1..graph.len()).map(Var::new).collect(),
            has_signs: false,
        }
    }

    /// The literal that the vertex looks equal to, unless it leads its class itself.
    pub fn leader(&self, var: Var) -> Option<Lit> {
        let leader = self.leaders[var.index()];
        (leader.var() != var).then_some(leader)
    }

    pub fn follower_count(&self) -> usize {
        self.followers.len()
    }

    /// Splits the classes by a batch of patterns.
    pub fn refine(&mut self, batch: &[Lanes]) {
        self.simulate(batch);

        if !self.has_signs {
            self.has_signs = true;
            for (leader, lanes) in self.leaders.iter_mut().zip(&self.values) {
                let first_value = lanes[0] & 1 == 1;
                *leader = Lit::FALSE.negated_if(first_value);
            }
        }

        self.split();
    }

    /// A pattern of `batch`, which must be the last one, that makes the literal true.
    pub fn witness(&self, lit: Lit, batch: &[Lanes]) -> Option<Assignment> {
        let lanes = self.value(lit);
        let word = lanes.iter().position(|&bits| bits != 0)?;
        let bit = lanes[word].trailing_zeros();

        let is_one = |position: usize| batch[position][word] >> bit & 1 == 1;
        Some(Assignment::from_fn(batch.len(), is_one))
    }

    fn simulate(&mut self, batch: &[Lanes]) {
        for index in 1..self.graph.len() {
            self.values[index] = match self.graph.vertex(Var::new(index)) {
                Vertex::And(a, b) => combine(self.value(a), self.value(b), |a, b| a & b),
                Vertex::Xor(a, b) => combine(self.value(a), self.value(b), |a, b| a ^ b),
                Vertex::Input(position) => batch[position as usize],
                Vertex::False => [0; WORDS],
            };
        }
    }

    /// Moves each follower that differs from its leader to a new class, which the first follower
    /// with the same signature leads.
    fn split(&mut self) {
        let mut new_leaders: FxHashMap<Signature, Lit> = FxHashMap::default();
        let mut followers = std::mem::take(&mut self.followers);

        followers.retain(|&var| {
            let leader = self.leaders[var.index()];
            if self.values[var.index()] == self.value(leader) {
                return true;
            }

            // With this sign, it has equalled the leader's vertex in all earlier batches.
            let aligned = Lit::of(var).negated_if(leader.is_negated());
            let signature = Signature {
                old_leader: leader.var(),
                values_hash: FxBuildHasher.hash_one(self.value(aligned)),
            };
            let new_leader = *new_leaders.entry(signature).or_insert(aligned);

            self.leaders[var.index()] = new_leader.negated_if(leader.is_negated());
            new_leader != aligned
        });
        self.followers = followers;
    }

    #[inline(always)]
    fn value(&self, lit: Lit) -> Lanes {
        self.values[lit.var().index()].map(|word| word ^ lit.mask())
    }
}

#[inline(always)]
fn combine(a: Lanes, b: Lanes, operation: impl Fn(u64, u64) -> u64) -> Lanes {
    std::array::from_fn(|word| operation(a[word], b[word]))
}
