//! Proves two vertices equal by truth tables over a cut that they share.
//!
//! Whatever feeds the cut, equal tables mean equal vertices. Unequal tables mean nothing, since
//! the cut may never take the values on which they differ.

use std::collections::BinaryHeap;

use crate::engine::graph::{Graph, Lit, Var, Vertex};
use crate::engine::simulate::{self, Patterns, Program};
use crate::engine::Settings;

#[derive(Default)]
pub(super) struct Window {
    /// Bit 0 if the first vertex reads it, and bit 1 if the second does.
    sides: Vec<u8>,
    frontier: BinaryHeap<Var>,
    inner: Vec<Var>,
    leaves: Vec<Var>,
    places: Vec<u32>,
    /// Operations on a block so far.
    pub work: u64,
}

const BOTH: u8 = 3;

impl Window {
    /// `most_work` is in operations on a block.
    pub fn proves(&mut self, graph: &Graph, pair: [Lit; 2], most_work: u64, settings: &Settings) -> bool {
        self.sides.resize(graph.len(), 0);
        self.places.resize(graph.len(), 0);
        let is_small = self.find_cut(graph, pair, most_work);
        self.frontier.drain().chain(self.inner.iter().chain(&self.leaves).copied()).for_each(|var| self.sides[var.index()] = 0);
        self.work += self.inner.len() as u64 * 8;
        if !is_small {
            return false;
        }
        self.inner.reverse();
        let program = Program::of_cut(graph, &self.leaves, &self.inner, &pair, &mut self.places);
        let blocks = Patterns::All.blocks(self.leaves.len());
        let is_equal = simulate::roots_agree(&program, settings);
        self.work += program.cost() * if is_equal { blocks } else { 1 };
        is_equal
    }

    fn reach(&mut self, lit: Lit, sides: u8) {
        if self.sides[lit.var().index()] == 0 && lit.var() != Lit::FALSE.var() {
            self.frontier.push(lit.var());
        }
        self.sides[lit.var().index()] |= sides;
    }

    /// Goes down from both, latest vertex first, and stops at each vertex that both read.
    fn find_cut(&mut self, graph: &Graph, [a, b]: [Lit; 2], most_work: u64) -> bool {
        let most_inner = (most_work.isqrt() as usize * 2).min(20_000);
        self.inner.clear();
        self.leaves.clear();
        self.reach(a, 1);
        self.reach(b, 2);
        while let Some(var) = self.frontier.pop() {
            let sides = self.sides[var.index()];
            // One of the pair may be an operand of the other, and must then be looked into.
            let is_leaf = sides == BOTH && var != a.var() && var != b.var();
            match graph.vertex(var) {
                Vertex::And(x, y) | Vertex::Xor(x, y) if !is_leaf => {
                    self.inner.push(var);
                    self.reach(x, sides);
                    self.reach(y, sides);
                }
                _ => self.leaves.push(var),
            }
            if self.inner.len() > most_inner || Patterns::All.blocks(self.leaves.len()).saturating_mul(self.inner.len() as u64) > most_work {
                return false;
            }
        }
        true
    }
}
