//! Proves two vertices equal by truth tables over a cut that they share.
//!
//! Whatever feeds the cut, equal tables mean equal vertices. Unequal tables mean nothing, since
//! the cut may never take the values on which they differ.

use std::collections::BinaryHeap;

use crate::engine::Settings;
use crate::engine::graph::{Graph, Lit, Var, Vertex};
use crate::engine::simulate::{self, Patterns, Program};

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
    pub fn proves(
        &mut self,
        graph: &Graph,
        pair: [Lit; 2],
        most_work: u64,
        settings: &Settings,
    ) -> bool {
        self.sides.resize(graph.len(), 0);
        self.places.resize(graph.len(), 0);
        let is_equal = self.find_cut(graph, pair, most_work)
            && (self.tables_agree(graph, pair, settings)
                || self.deepen(graph, most_work) && self.tables_agree(graph, pair, settings));
        self.frontier
            .drain()
            .chain(self.inner.iter().chain(&self.leaves).copied())
            .for_each(|var| self.sides[var.index()] = 0);
        self.work += self.inner.len() as u64 * 16;
        is_equal
    }

    fn tables_agree(&mut self, graph: &Graph, pair: [Lit; 2], settings: &Settings) -> bool {
        self.inner.sort_unstable();
        let program = Program::of_cut(graph, &self.leaves, &self.inner, &pair, &mut self.places);
        let is_equal = simulate::roots_agree(&program, settings);
        self.work += program.cost()
            * if is_equal {
                Patterns::All.blocks(self.leaves.len())
            } else {
                1
            };
        is_equal
    }

    fn fits(&self, more_leaves: usize, most_work: u64) -> bool {
        let work = Patterns::All
            .blocks(self.leaves.len() + more_leaves)
            .saturating_mul(self.inner.len() as u64);
        self.inner.len() as u64 <= (most_work.isqrt() * 2).min(4_000) && work <= most_work
    }

    /// Moves the cut down, always where it gains the fewest leaves, so that it takes in what tie_offs
    /// the leaves to each other. Returns whether it moved.
    fn deepen(&mut self, graph: &Graph, most_work: u64) -> bool {
        let before = self.inner.len();
        loop {
            let gain = |(at, &leaf): (usize, &Var)| {
                let new = graph
                    .vertex(leaf)
                    .operands()?
                    .iter()
                    .filter(|operand| self.sides[operand.var().index()] == 0)
                    .count();
                Some((new, std::cmp::Reverse(leaf), at))
            };
            let best = self.leaves.iter().enumerate().filter_map(gain).min();
            let Some((_, _, at)) =
                best.filter(|best| self.fits(best.0.saturating_sub(1), most_work))
            else {
                return self.inner.len() > before;
            };
            let leaf = self.leaves.swap_remove(at);
            self.inner.push(leaf);
            for operand in graph
                .vertex(leaf)
                .operands()
                .into_iter()
                .flatten()
                .map(Lit::var)
            {
                self.leaves.extend(
                    (std::mem::replace(&mut self.sides[operand.index()], BOTH) == 0)
                        .then_some(operand),
                );
            }
        }
    }

    fn reach(&mut self, lit: Lit, sides: u8) {
        if self.sides[lit.var().index()] == 0 && lit.var() != Lit::FALSE.var() {
            self.frontier.push(lit.var());
        }
        self.sides[lit.var().index()] |= sides;
    }

    /// Goes down from both, latest vertex first, and stops at each vertex that both read.
    fn find_cut(&mut self, graph: &Graph, [a, b]: [Lit; 2], most_work: u64) -> bool {
        self.inner.clear();
        self.leaves.clear();
        self.reach(a, if b.var() == Lit::FALSE.var() { BOTH } else { 1 });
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
            if !self.fits(0, most_work) {
                return false;
            }
        }
        true
    }
}
