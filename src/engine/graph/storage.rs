//! The table of vertices that a graph is.

use super::literal::{Lit, Var};
use super::vertex::Vertex;

/// Vertices in topological order, of which the first is the constant.
pub(crate) struct Graph {
    pub(super) vertices: Vec<Vertex>,
    pub(super) input_count: usize,
    /// Each vertex's literal in the proof. It is empty if no proof is being written.
    pub(super) proof_literals: Vec<i32>,
}

impl Graph {
    /// A graph that holds only the constant.
    pub fn empty(input_count: usize) -> Self {
        Self {
            vertices: vec![Vertex::False],
            input_count,
            proof_literals: Vec::new(),
        }
    }

    /// Adds the later vertices of a graph that starts with those of this one.
    pub fn catch_up_with(&mut self, longer: &Self) {
        self.vertices
            .extend_from_slice(&longer.vertices[self.len()..]);
        self.proof_literals
            .extend_from_slice(&longer.proof_literals[self.proof_literals.len()..]);
    }

    pub fn len(&self) -> usize {
        self.vertices.len()
    }

    /// The number of the arena's inputs, whether or not the graph has a vertex for each.
    pub fn input_count(&self) -> usize {
        self.input_count
    }

    #[inline]
    pub fn vertex(&self, var: Var) -> Vertex {
        self.vertices[var.index()]
    }

    pub fn vertices(&self) -> &[Vertex] {
        &self.vertices
    }

    /// The literal's name in the proof, which must be being written.
    pub fn proof_literal(&self, lit: Lit) -> i32 {
        lit.signed(self.proof_literals[lit.var().index()])
    }

    pub fn proof_clause(&self, clause: &[Lit]) -> impl Iterator<Item = i32> {
        clause.iter().map(|&lit| self.proof_literal(lit))
    }
}
