//! Which vertices may be equal: those that no pattern so far tells apart, up to negation.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::circuit::Assignment;
use crate::engine::graph::{Graph, Lit, Var, Vertex};

const WORDS: usize = 4;
/// One net's values under a batch of patterns.
pub(super) type Lanes = [u64; WORDS];

pub(super) struct Classes<'a> {
    graph: &'a Graph,
    values: Vec<Lanes>,
    /// The earliest vertex of each one's class, signed so that they look equal.
    leaders: Vec<Lit>,
    /// The vertices that are not their own leaders, in order.
    followers: Vec<Var>,
    is_started: bool,
}

impl<'a> Classes<'a> {
    pub fn new(graph: &'a Graph) -> Self {
        let followers = (1..graph.len()).map(Var::new).collect();
        Self {
            graph,
            values: vec![[0; WORDS]; graph.len()],
            leaders: vec![Lit::FALSE; graph.len()],
            followers,
            is_started: false,
        }
    }

    pub fn leader(&self, var: Var) -> Option<Lit> {
        Some(self.leaders[var.index()]).filter(|leader| leader.var() != var)
    }

    pub fn follower_count(&self) -> usize {
        self.followers.len()
    }

    #[inline(always)]
    fn value(&self, lit: Lit) -> Lanes {
        self.values[lit.var().index()].map(|word| word ^ lit.mask())
    }

    /// Splits the classes by a batch of patterns, given for each input position.
    pub fn refine(&mut self, inputs: &[Lanes]) {
        for at in 1..self.graph.len() {
            self.values[at] = match self.graph.vertex(Var::new(at)) {
                Vertex::And(a, b) => combine(self.value(a), self.value(b), |a, b| a & b),
                Vertex::Xor(a, b) => combine(self.value(a), self.value(b), |a, b| a ^ b),
                Vertex::Input(position) => inputs[position as usize],
                Vertex::False => [0; WORDS],
            };
        }
        if !std::mem::replace(&mut self.is_started, true) {
            self.leaders
                .iter_mut()
                .zip(&self.values)
                .for_each(|(leader, value)| *leader = Lit::FALSE.negated_if(value[0] & 1 == 1));
        }
        let (mut followers, mut founders) =
            (std::mem::take(&mut self.followers), FxHashMap::default());
        followers.retain(|&var| {
            let leader = self.leaders[var.index()];
            let signed = Lit::of(var).negated_if(leader.is_negated());
            if self.values[var.index()] == self.value(leader) {
                return true;
            }
            // A collision only leaves two vertices together until the next batch.
            let founder: Lit = *founders
                .entry((leader.var(), FxBuildHasher.hash_one(self.value(signed))))
                .or_insert(signed);
            self.leaders[var.index()] = founder.negated_if(leader.is_negated());
            founder != signed
        });
        self.followers = followers;
    }

    /// A pattern of the last batch that makes the literal true.
    pub fn witness(&self, lit: Lit, inputs: &[Lanes]) -> Option<Assignment> {
        let (word, bits) = self
            .value(lit)
            .into_iter()
            .enumerate()
            .find(|&(_, bits)| bits != 0)?;
        Some(Assignment::from_fn(inputs.len(), |position| {
            inputs[position][word] >> bits.trailing_zeros() & 1 == 1
        }))
    }
}

#[inline(always)]
fn combine(a: Lanes, b: Lanes, operation: impl Fn(u64, u64) -> u64) -> Lanes {
    std::array::from_fn(|word| operation(a[word], b[word]))
}
