//! Simulates the pending counterexamples on one cone at a time, and only where it is stale.

use super::patterns::PatternPool;
use crate::engine::graph::{Graph, Lit, Var, Vertex};

/// A cache of the values of a graph's vertices under the pending patterns of a pool.
#[derive(Default)]
pub(super) struct PendingValues {
    entries: Vec<Entry>,
    /// The vertices whose values are wanted, each above the gate that reads it.
    stack: Vec<Var>,
}

#[derive(Clone, Copy, Default)]
struct Entry {
    word: u64,
    /// The version of the pending patterns that `word` is for, or 0 if there is none.
    version: u32,
}

impl PendingValues {
    /// The literal's values under the pending patterns.
    pub fn get(&mut self, lit: Lit, graph: &Graph, patterns: &PatternPool) -> u64 {
        self.entries.resize(graph.len(), Entry::default());
        let version = patterns.version();

        if self.is_stale(lit, version) {
            self.stack.push(lit.var());
        }
        while let Some(&var) = self.stack.last() {
            let vertex = graph.vertex(var);
            if let Some(operand) = self.stale_operand(vertex, version) {
                self.stack.push(operand.var());
                continue;
            }

            let word = match vertex {
                Vertex::And(a, b) => self.word(a) & self.word(b),
                Vertex::Xor(a, b) => self.word(a) ^ self.word(b),
                Vertex::Input(position) => patterns.pending_word(position),
                Vertex::False => 0,
            };
            self.entries[var.index()] = Entry { word, version };
            self.stack.pop();
        }
        self.word(lit)
    }

    #[inline]
    fn stale_operand(&self, vertex: Vertex, version: u32) -> Option<Lit> {
        let [a, b] = vertex.operands()?;
        if self.is_stale(a, version) {
            Some(a)
        } else if self.is_stale(b, version) {
            Some(b)
        } else {
            None
        }
    }

    fn is_stale(&self, lit: Lit, version: u32) -> bool {
        self.entries[lit.var().index()].version != version
    }

    fn word(&self, lit: Lit) -> u64 {
        self.entries[lit.var().index()].word ^ lit.mask()
    }
}
