//! The classes of vertices that may be equal: those that no pattern so far tells apart, up to
//! negation.
//!
//! The earliest vertex of a class is its leader, and the others are followers. At first there is
//! one class, which the constant leads.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::graph::{Graph, Lit, Var};
use super::lanes::LaneValues;

/// A partition of some of the vertices of a graph.
#[derive(Clone)]
pub(super) struct Partition {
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

impl Partition {
    pub fn of_all(graph: &Graph) -> Self {
        Self::of_members(graph, (1..graph.len()).map(Var::new).collect())
    }

    /// The members must be in order. Every other vertex is in a class of its own.
    pub fn of_members(graph: &Graph, members: Vec<Var>) -> Self {
        let mut leaders: Vec<Lit> = (0..graph.len()).map(Var::new).map(Lit::of).collect();
        for member in &members {
            leaders[member.index()] = Lit::FALSE;
        }

        Self {
            leaders,
            followers: members,
            has_signs: false,
        }
    }

    /// The literal that the vertex looks equal to, unless it leads its class itself.
    pub fn leader(&self, var: Var) -> Option<Lit> {
        let leader = self.leaders[var.index()];
        (leader.var() != var).then_some(leader)
    }

    pub fn followers(&self) -> &[Var] {
        &self.followers
    }

    /// Gives each of these followers a class of its own.
    pub fn isolate(&mut self, vars: &[Var]) {
        for &var in vars {
            self.leaders[var.index()] = Lit::of(var);
        }
        self.followers
            .retain(|&var| self.leaders[var.index()].var() != var);
    }

    /// Splits the classes by the values under a batch of patterns. Returns whether any was split.
    pub fn refine(&mut self, values: &LaneValues) -> bool {
        if !self.has_signs {
            self.has_signs = true;
            for &var in &self.followers {
                let first_value = values.get(Lit::of(var))[0] & 1 == 1;
                self.leaders[var.index()] = Lit::FALSE.negated_if(first_value);
            }
        }

        // Each follower that differs from its leader moves to a new class, which the first
        // follower with the same signature leads.
        let mut new_leaders: FxHashMap<Signature, Lit> = FxHashMap::default();
        self.followers.retain(|&var| {
            let leader = self.leaders[var.index()];
            if values.get(Lit::of(var)) == values.get(leader) {
                return true;
            }

            // With this sign, it has equalled the leader's vertex in all earlier batches.
            let aligned = Lit::of(var).negated_if(leader.is_negated());
            let signature = Signature {
                old_leader: leader.var(),
                values_hash: FxBuildHasher.hash_one(values.get(aligned)),
            };
            let new_leader = *new_leaders.entry(signature).or_insert(aligned);

            self.leaders[var.index()] = new_leader.negated_if(leader.is_negated());
            new_leader != aligned
        });
        !new_leaders.is_empty()
    }
}
