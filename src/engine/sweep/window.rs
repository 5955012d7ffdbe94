//! Proves two vertices equal by truth tables over a cut that they share.
//!
//! Whatever feeds the cut, equal tables mean equal vertices. Unequal tables mean nothing, since
//! the cut may never take the values on which they differ. The cost doubles with each leaf of the
//! cut, and is counted in operations on a block.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::pair::Pair;
use crate::engine::graph::{Graph, Lit, Var, Vertex};
use crate::engine::settings::Settings;
use crate::engine::simulate::{Patterns, Program, roots_agree};

// Which literals of the pair read a vertex, as a set of two bits.
const NEITHER: u8 = 0b00;
const NEW_SIDE: u8 = 0b01;
const EARLIER_SIDE: u8 = 0b10;
const BOTH: u8 = NEW_SIDE | EARLIER_SIDE;

/// No window has more gates than this, whatever the budget.
const MOST_GATES: u64 = 4_000;

/// Finding and compiling a gate is charged as this many operations on a block.
const WORK_PER_GATE: u64 = 16;

/// The gates between a pair and a cut. It is kept from one pair to the next for its memory.
#[derive(Default)]
pub(super) struct Window {
    gates: Vec<Var>,
    /// The vertices of the cut.
    leaves: Vec<Var>,
    /// The vertices that have been reached, and are not yet either of those.
    frontier: BinaryHeap<Var>,
    /// For each vertex, the sides that have reached it.
    sides: Vec<u8>,
    /// An entry for each vertex, for the compiler's use.
    scratch: Vec<u32>,
    work: u64,
}

/// A leaf that could be made a gate of the window.
#[derive(Clone, Copy)]
struct Expansion {
    leaf: Var,
    /// Its index among the leaves.
    place: usize,
    /// How many of its operands are outside the window, and would become leaves.
    new_leaves: usize,
}

impl Window {
    /// The work on all the pairs so far.
    pub fn work(&self) -> u64 {
        self.work
    }

    /// Whether the pair has equal tables over the nearest cut that it shares, or else over a deeper
    /// one. Each of the two may take up to `most_work`.
    pub fn proves(
        &mut self,
        graph: &Graph,
        pair: Pair,
        most_work: u64,
        settings: &Settings,
    ) -> bool {
        self.sides.resize(graph.len(), NEITHER);
        self.scratch.resize(graph.len(), 0);

        let mut is_equal = false;
        if self.find_cut(graph, pair, most_work) {
            is_equal = self.tables_agree(graph, pair, settings);
            if !is_equal && self.deepen(graph, most_work) {
                is_equal = self.tables_agree(graph, pair, settings);
            }
        }

        self.work += self.gates.len() as u64 * WORK_PER_GATE;
        self.clear();
        is_equal
    }

    /// Whether the pair has equal tables over all the inputs that it depends on. Those may be fewer
    /// than the leaves of any cut near it: n² partial products come from 2n inputs.
    pub fn proves_at_inputs(
        &mut self,
        graph: &Graph,
        pair: Pair,
        most_work: u64,
        settings: &Settings,
    ) -> bool {
        self.sides.resize(graph.len(), NEITHER);
        self.scratch.resize(graph.len(), 0);
        self.reach(pair.new, BOTH);
        self.reach(pair.earlier, BOTH);

        let mut fits = true;
        while fits && let Some(var) = self.frontier.pop() {
            if let Some([a, b]) = graph.vertex(var).operands() {
                self.gates.push(var);
                self.reach(a, BOTH);
                self.reach(b, BOTH);
            } else {
                self.leaves.push(var);
            }
            let blocks = Patterns::All.blocks(self.leaves.len());
            fits = blocks.saturating_mul(self.gates.len() as u64) <= most_work;
        }
        let is_equal = fits && self.tables_agree(graph, pair, settings);

        self.work += self.gates.len() as u64 * WORK_PER_GATE;
        self.clear();
        is_equal
    }

    fn clear(&mut self) {
        for var in self.frontier.drain() {
            self.sides[var.index()] = NEITHER;
        }
        for var in self.gates.drain(..) {
            self.sides[var.index()] = NEITHER;
        }
        for var in self.leaves.drain(..) {
            self.sides[var.index()] = NEITHER;
        }
    }

    /// Goes down from both literals, latest vertex first, and stops at each vertex that both read.
    /// Returns false if the window grows too large.
    fn find_cut(&mut self, graph: &Graph, pair: Pair, most_work: u64) -> bool {
        // A constant shares nothing, so against one the cut starts at the other's operands.
        let is_against_constant = pair.earlier.is_constant();
        self.reach(pair.new, if is_against_constant { BOTH } else { NEW_SIDE });
        self.reach(pair.earlier, EARLIER_SIDE);

        while let Some(var) = self.frontier.pop() {
            let sides = self.sides[var.index()];
            // One of the pair may be an operand of the other, and must then be looked into.
            let is_shared = sides == BOTH && var != pair.new.var() && var != pair.earlier.var();

            match graph.vertex(var) {
                Vertex::And(a, b) | Vertex::Xor(a, b) if !is_shared => {
                    self.gates.push(var);
                    self.reach(a, sides);
                    self.reach(b, sides);
                }
                _ => self.leaves.push(var),
            }

            if !self.fits(0, most_work) {
                return false;
            }
        }
        true
    }

    fn reach(&mut self, lit: Lit, sides: u8) {
        let var = lit.var();
        if self.sides[var.index()] == NEITHER && !lit.is_constant() {
            self.frontier.push(var);
        }
        self.sides[var.index()] |= sides;
    }

    /// Moves the cut down, always where it gains the fewest leaves, so that the window takes in the
    /// logic that relates the leaves to each other. Returns whether the cut moved.
    fn deepen(&mut self, graph: &Graph, most_work: u64) -> bool {
        let gates_before = self.gates.len();

        while let Some(expansion) = self.best_expansion(graph)
            && self.fits(expansion.new_leaves.saturating_sub(1), most_work)
        {
            self.leaves.swap_remove(expansion.place);
            self.gates.push(expansion.leaf);

            for operand in graph.vertex(expansion.leaf).each_operand() {
                let sides = &mut self.sides[operand.var().index()];
                if *sides == NEITHER {
                    self.leaves.push(operand.var());
                }
                *sides = BOTH;
            }
        }
        self.gates.len() > gates_before
    }

    /// The expansion that adds the fewest leaves and, among those, has the latest vertex.
    fn best_expansion(&self, graph: &Graph) -> Option<Expansion> {
        let is_outside = |operand: Lit| self.sides[operand.var().index()] == NEITHER;
        let expansions = self.leaves.iter().enumerate().filter_map(|(place, &leaf)| {
            let [a, b] = graph.vertex(leaf).operands()?;
            Some(Expansion {
                leaf,
                place,
                new_leaves: usize::from(is_outside(a)) + usize::from(is_outside(b)),
            })
        });
        expansions.min_by_key(|expansion| (expansion.new_leaves, Reverse(expansion.leaf)))
    }

    /// Whether the window would be within the budget with that many more leaves.
    fn fits(&self, more_leaves: usize, most_work: u64) -> bool {
        let gates = self.gates.len() as u64;
        let most_gates = (most_work.isqrt() * 2).min(MOST_GATES);
        let blocks = Patterns::All.blocks(self.leaves.len() + more_leaves);

        gates <= most_gates && blocks.saturating_mul(gates) <= most_work
    }

    fn tables_agree(&mut self, graph: &Graph, pair: Pair, settings: &Settings) -> bool {
        self.gates.sort_unstable();
        let roots = [pair.new, pair.earlier];
        let program = Program::of_cut(graph, &self.leaves, &self.gates, &roots, &mut self.scratch);
        let is_equal = roots_agree(&program, settings);

        // A difference is charged as if the first block had shown it.
        let runs = if is_equal {
            Patterns::All.blocks(self.leaves.len())
        } else {
            1
        };
        self.work += program.cost() * runs;
        is_equal
    }
}
