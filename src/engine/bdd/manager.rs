//! AND and XOR on reduced ordered decision diagrams, by Shannon expansion with a cache of results.
//!
//! An operation recurses once for each variable, and those are few.

use super::edge::{Edge, hash};
use super::nodes::Nodes;
use crate::support::budget::{Budget, Limit};

const FIRST_CACHE_SIZE: usize = 1 << 12;

/// Why an operation has no result.
pub(super) enum Halt {
    /// The caller may collect garbage, reorder or allow more room, and then try again.
    OutOfRoom,
    Limit(Limit),
}

/// The result of an earlier operation. An AND has its operands in ascending order and an XOR in
/// descending order, so one cache serves both.
#[derive(Clone, Copy, Default)]
struct CacheEntry {
    first: Edge,
    second: Edge,
    result: Edge,
}

/// The nodes, the order of their variables, and the limits on operations.
pub(super) struct Manager<'a> {
    pub nodes: Nodes,
    /// Each variable's place in the order. Level 0 is at the top of a diagram.
    pub levels: Vec<u32>,
    /// More nodes than this, living or dead, halt an operation.
    pub room: usize,
    pub budget: Budget<'a>,
    /// A new entry replaces the one in its slot. The size is a power of two.
    cache: Vec<CacheEntry>,
}

impl<'a> Manager<'a> {
    /// The variables start in the order of their numbers.
    pub fn new(variable_count: usize, room: usize, budget: Budget<'a>) -> Self {
        Self {
            nodes: Nodes::new(variable_count),
            levels: (0..=variable_count as u32).collect(),
            room,
            budget,
            cache: vec![CacheEntry::default(); FIRST_CACHE_SIZE],
        }
    }

    pub fn and(&mut self, a: Edge, b: Edge) -> Result<Edge, Halt> {
        let smaller = a.min(b);
        let larger = a.max(b);

        if smaller == Edge::FALSE || smaller == !larger {
            Ok(Edge::FALSE)
        } else if smaller == Edge::TRUE || smaller == larger {
            Ok(larger)
        } else {
            self.expand(Self::and, smaller, larger)
        }
    }

    /// The signs of the operands move to the result, so that all four forms share a cache entry.
    pub fn xor(&mut self, a: Edge, b: Edge) -> Result<Edge, Halt> {
        let negate = a.is_negated() != b.is_negated();
        let smaller = Edge::to(a.min(b).node());
        let larger = Edge::to(a.max(b).node());

        let plain = if smaller == larger {
            Edge::FALSE
        } else if smaller == Edge::FALSE {
            larger
        } else {
            self.expand(Self::xor, larger, smaller)?
        };
        Ok(plain.negated_if(negate))
    }

    /// Applies an operation to the cofactors by the top variable, unless its result is cached.
    #[inline(always)]
    fn expand(
        &mut self,
        operation: impl Fn(&mut Self, Edge, Edge) -> Result<Edge, Halt>,
        first: Edge,
        second: Edge,
    ) -> Result<Edge, Halt> {
        let slot = hash(first, second, self.cache.len());
        let cached = &self.cache[slot];
        if cached.first == first && cached.second == second {
            return Ok(cached.result);
        }

        self.budget.spend(1).map_err(Halt::Limit)?;
        if self.nodes.len() > self.room {
            return Err(Halt::OutOfRoom);
        }

        let variable = self.top_variable(first, second);
        let of_first = self.nodes.cofactors(first, variable);
        let of_second = self.nodes.cofactors(second, variable);
        let low = operation(self, of_first.low, of_second.low)?;
        let high = operation(self, of_first.high, of_second.high)?;

        let result = self.nodes.find_or_add(variable, low, high).edge;
        self.cache[slot] = CacheEntry {
            first,
            second,
            result,
        };
        Ok(result)
    }

    /// The first variable in the order that either function depends on.
    #[inline(always)]
    fn top_variable(&self, a: Edge, b: Edge) -> u32 {
        let of_a = self.nodes.get(a.node()).variable;
        let of_b = self.nodes.get(b.node()).variable;
        if self.levels[of_a as usize] < self.levels[of_b as usize] {
            of_a
        } else {
            of_b
        }
    }

    /// Frees the nodes that the roots do not reach, and returns how many edges lead to each node.
    /// The cache may refer to freed nodes, so it is emptied, and sized anew for the room.
    pub fn collect_garbage(&mut self, roots: &[Edge]) -> Vec<u32> {
        let cache_size = (self.room / 2).next_power_of_two();
        self.cache.clear();
        self.cache.resize(cache_size, CacheEntry::default());

        self.nodes.collect_garbage(roots)
    }
}
