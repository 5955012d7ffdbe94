//! Structural hashing: adds gates to a graph, and simplifies each as it comes.
//!
//! Constants are folded, a gate that exists is found again, and three ANDs that make an XOR become
//! one vertex. With a proof, each of these steps is written to it.

use super::literal::{Lit, Var};
use super::storage::Graph;
use super::unique_table::UniqueTable;
use super::vertex::Vertex;
use crate::engine::proof::Proof;

/// The name to give a gate when no proof is being written.
pub(super) const NAMELESS: i32 = 0;

/// A graph that is still growing.
///
/// Each method that adds a gate takes its `name`: a literal of the proof that is known to equal
/// the result. A new vertex goes by that name in the proof.
pub(crate) struct GraphBuilder<'a> {
    graph: Graph,
    unique: UniqueTable,
    proof: Option<&'a Proof>,
    recognises_xors: bool,
}

impl<'a> GraphBuilder<'a> {
    /// Starts with the constant, and with room for `capacity` vertices.
    pub fn new(input_count: usize, capacity: usize, proof: Option<&'a Proof>) -> Self {
        let mut builder = Self {
            graph: Graph {
                vertices: Vec::with_capacity(capacity),
                input_count,
                proof_literals: Vec::new(),
            },
            unique: UniqueTable::with_capacity(capacity),
            proof,
            recognises_xors: true,
        };
        builder.intern(Vertex::False, Proof::FALSE);
        builder
    }

    /// A builder that leaves the three ANDs of an XOR as they are. Retiming may have put a flop
    /// between them, and induction then needs the inner ones.
    pub fn of_ands(input_count: usize, capacity: usize) -> Self {
        Self {
            recognises_xors: false,
            ..Self::new(input_count, capacity, None)
        }
    }

    /// Starts with the vertices of another graph, and returns the copy of each.
    pub fn from_graph(other: &Graph) -> (Self, Vec<Lit>) {
        let mut builder = Self::new(other.input_count(), other.len(), None);
        let mut copies = Vec::with_capacity(other.len());
        for var in (0..other.len()).map(Var::new) {
            copies.push(builder.copy(other, var, &copies));
        }
        (builder, copies)
    }

    /// The graph so far.
    pub fn graph(&self) -> &Graph {
        &self.graph
    }

    pub fn finish(self) -> Graph {
        self.graph
    }

    /// Adds all the vertices of another graph and returns the copy of each, where a vertex that has
    /// a replacement is not copied. This writes to no proof.
    pub fn copy_replacing(&mut self, other: &Graph, replacements: &[Option<Lit>]) -> Vec<Lit> {
        let mut copies = Vec::with_capacity(other.len());
        for (index, replacement) in replacements.iter().enumerate() {
            let copy = || self.copy(other, Var::new(index), &copies);
            copies.push(replacement.unwrap_or_else(copy));
        }
        copies
    }

    /// Adds a vertex of another graph, given the copies of the vertices before it.
    pub fn copy(&mut self, other: &Graph, var: Var, copies: &[Lit]) -> Lit {
        let vertex = other.vertex(var).through(copies);
        let name = *other.proof_literals.get(var.index()).unwrap_or(&NAMELESS);

        let copy = match vertex {
            Vertex::And(a, b) => self.and(a, b, name),
            Vertex::Xor(a, b) => self.xor(a, b, name),
            Vertex::False | Vertex::Input(_) => self.intern(vertex, name),
        };

        if let Some(proof) = self.proof {
            let case_split = match vertex {
                Vertex::Xor(a, b) if a.max(b).var() != copy.var() => {
                    Some(self.graph.proof_literal(a.max(b)))
                }
                _ => None,
            };
            proof.equate(name, self.graph.proof_literal(copy), case_split);
        }
        copy
    }

    /// An input at a position after all those so far. This and the next two write to no proof.
    pub fn add_input(&mut self) -> Lit {
        self.graph.input_count += 1;
        self.input(self.graph.input_count as u32 - 1, NAMELESS)
    }

    pub fn add_and(&mut self, a: Lit, b: Lit) -> Lit {
        self.and(a, b, NAMELESS)
    }

    pub fn add_xor(&mut self, a: Lit, b: Lit) -> Lit {
        self.xor(a, b, NAMELESS)
    }

    pub(super) fn input(&mut self, position: u32, name: i32) -> Lit {
        self.intern(Vertex::Input(position), name)
    }

    pub(super) fn and(&mut self, a: Lit, b: Lit, name: i32) -> Lit {
        let earlier = a.min(b);
        let later = a.max(b);

        if earlier == Lit::FALSE || earlier == !later {
            return Lit::FALSE;
        }
        if earlier == Lit::TRUE || earlier == later {
            return later;
        }
        if self.recognises_xors
            && let Some(xor) = self.recognise_xor(earlier, later, name)
        {
            return xor;
        }
        self.intern(Vertex::And(earlier, later), name)
    }

    /// Adds `a & b` as an XOR, if it has the form `~(p & q) & ~(~p & ~q)`, which is `p ^ q`.
    #[inline]
    fn recognise_xor(&mut self, a: Lit, b: Lit, name: i32) -> Option<Lit> {
        if !a.is_negated() || !b.is_negated() {
            return None;
        }
        let Vertex::And(p, q) = self.graph.vertex(a.var()) else {
            return None;
        };
        // Operands are sorted, which puts `p` and `~p` in the same place.
        if self.graph.vertex(b.var()) != Vertex::And(!p, !q) {
            return None;
        }

        let xor = self.xor(p, q, name);
        if let Some(proof) = self.proof {
            // These define the XOR as `a & b`. The last needs a case split on `p` before it.
            let lemmas: [&[Lit]; 4] = [&[!xor, a], &[!xor, b], &[xor, !a, !b, p], &[xor, !a, !b]];
            for lemma in lemmas {
                proof.add(self.graph.proof_clause(lemma));
            }
        }
        Some(xor)
    }

    /// The signs of the operands move to the result, so that all four forms share a vertex.
    fn xor(&mut self, a: Lit, b: Lit, name: i32) -> Lit {
        let negate = a.is_negated() != b.is_negated();
        let earlier = Lit::of(a.var().min(b.var()));
        let later = Lit::of(a.var().max(b.var()));

        let plain = if earlier == later {
            Lit::FALSE
        } else if earlier == Lit::FALSE {
            later
        } else {
            let plain_name = if negate { -name } else { name };
            self.intern(Vertex::Xor(earlier, later), plain_name)
        };
        plain.negated_if(negate)
    }

    /// Finds the vertex, or else adds it as it is.
    fn intern(&mut self, vertex: Vertex, name: i32) -> Lit {
        let graph = &mut self.graph;
        let var = self.unique.find_or_add(vertex, &graph.vertices);
        if var.index() < graph.len() {
            return Lit::of(var);
        }

        graph.vertices.push(vertex);
        if let Some(proof) = self.proof {
            graph.proof_literals.push(name);
            vertex.define(
                name,
                |operand| graph.proof_literal(operand),
                |clause| proof.add(clause.iter().copied()),
            );
        }
        Lit::of(var)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn equal_gates_are_one_vertex_however_many_share_an_operand() {
        let mut builder = GraphBuilder::new(20, 0, None);
        let inputs: Vec<_> = (0..20)
            .map(|position| builder.input(position, NAMELESS))
            .collect();
        let (&last, others) = inputs.split_last().unwrap();

        let mut first = Vec::new();
        for &other in others {
            first.push(builder.and(other, last, NAMELESS));
            first.push(builder.xor(other, last, NAMELESS));
        }

        let mut again = Vec::new();
        for &other in others {
            again.push(builder.and(last, other, NAMELESS));
            again.push(builder.xor(!last, !other, NAMELESS));
        }

        assert_eq!(first, again);
        assert_eq!(builder.graph().len(), 1 + inputs.len() + 2 * others.len());
    }
}
