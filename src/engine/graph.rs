//! The hashed AND/XOR graph on which the fast engines work.
//!
//! The arena keeps gates as the user wrote them. Here negation is a mark on an edge, equal gates
//! are one vertex, and the AND/OR/NOT forms of XOR are recognised, in one linear pass.

use std::hash::BuildHasher;
use std::num::NonZeroU32;
use std::ops::Not;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use super::proof::Proof;
use crate::circuit::{Arena, Goal, Node, NodeId};
use crate::support::index::index_type;

index_type! {
    /// A vertex. Its operands have smaller indices.
    Var
}

/// A vertex or its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Lit(u32);

impl Lit {
    pub const FALSE: Self = Self(0);
    pub const TRUE: Self = Self(1);

    pub fn of(var: Var) -> Self {
        Self(var.0 << 1)
    }

    pub fn var(self) -> Var {
        Var(self.0 >> 1)
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }

    pub fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }

    pub fn negated_if(self, negate: bool) -> Self {
        Self(self.0 ^ u32::from(negate))
    }

    /// This in another graph, given each vertex's copy there.
    pub fn through(self, copies: &[Self]) -> Self {
        copies[self.var().index()].negated_if(self.is_negated())
    }

    /// What to XOR into the vertex's simulated word to get this literal's.
    pub fn mask(self) -> u64 {
        u64::from(self.0 & 1).wrapping_neg()
    }

    /// In DIMACS, given the number of its variable.
    pub fn signed(self, variable: i32) -> i32 {
        if self.is_negated() {
            -variable
        } else {
            variable
        }
    }
}

impl Not for Lit {
    type Output = Self;

    fn not(self) -> Self {
        self.negated_if(true)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Vertex {
    False,
    Input(u32),
    And(Lit, Lit),
    /// Neither operand is negated.
    Xor(Lit, Lit),
}

impl Vertex {
    pub fn operands(self) -> Option<[Lit; 2]> {
        match self {
            Self::And(a, b) | Self::Xor(a, b) => Some([a, b]),
            Self::False | Self::Input(_) => None,
        }
    }

    /// Calls `add` with each clause that defines `y` as this, `y` or its negation first.
    pub fn define(self, y: i32, literal: impl Fn(Lit) -> i32, mut add: impl FnMut(&[i32])) {
        let [a, b] = self
            .operands()
            .map_or([0; 2], |operands| operands.map(literal));
        let clauses: &[&[i32]] = match self {
            Self::False => &[&[-y]],
            Self::Input(_) => &[],
            Self::And(..) => &[&[-y, a], &[-y, b], &[y, -a, -b]],
            Self::Xor(..) => &[&[-y, a, b], &[-y, -a, -b], &[y, -a, b], &[y, a, -b]],
        };
        clauses.iter().for_each(|clause| add(clause));
    }

    fn with_operands(self, copy: impl Fn(Lit) -> Lit) -> Self {
        match self {
            Self::And(a, b) => Self::And(copy(a), copy(b)),
            Self::Xor(a, b) => Self::Xor(copy(a), copy(b)),
            leaf => leaf,
        }
    }
}

/// Finds a vertex by what it is.
struct Known {
    /// For each vertex, the first gates of which it is the later operand. That operand is most
    /// often recent, so these are in the cache, as a large table is not.
    readers: Vec<[Option<NonZeroU32>; 4]>,
    others: HashTable<Var>,
}

impl Known {
    fn with_capacity(capacity: usize) -> Self {
        Self {
            readers: Vec::with_capacity(capacity),
            others: HashTable::new(),
        }
    }

    /// Its place in `vertices` or, if it is new, the place after them, where the caller must put it.
    fn find_or_add(&mut self, vertex: Vertex, vertices: &[Vertex]) -> Var {
        let next = Var::new(vertices.len());
        if let Some([a, b]) = vertex.operands() {
            self.readers.resize(vertices.len(), [None; 4]);
            for reader in &mut self.readers[a.max(b).var().index()] {
                match *reader {
                    Some(var) if vertices[var.get() as usize] == vertex => return Var(var.get()),
                    Some(_) => {}
                    None => {
                        *reader = NonZeroU32::new(next.0);
                        return next;
                    }
                }
            }
        }
        let entry = self.others.entry(
            FxBuildHasher.hash_one(vertex),
            |var| vertices[var.index()] == vertex,
            |var| FxBuildHasher.hash_one(vertices[var.index()]),
        );
        *entry.or_insert(next).get()
    }
}

pub(crate) struct Graph {
    vertices: Vec<Vertex>,
    known: Known,
    input_count: usize,
    proof: Option<Proof>,
    /// With a proof, each vertex's literal in it.
    proof_variables: Vec<i32>,
}

impl Graph {
    pub fn new(input_count: usize, capacity: usize, proof: Option<&Proof>) -> Self {
        let mut graph = Self {
            vertices: Vec::with_capacity(capacity),
            known: Known::with_capacity(capacity),
            input_count,
            proof: proof.cloned(),
            proof_variables: Vec::new(),
        };
        graph.intern(Vertex::False, Proof::FALSE);
        graph
    }

    /// The goals' cones, and for each goal the literal that is true where it is met.
    pub fn derive(
        arena: &Arena,
        goals: &[Goal],
        constant: impl Fn(NodeId) -> Option<bool>,
        proof: Option<&Proof>,
    ) -> (Self, Vec<Lit>) {
        let needed = arena.cone(goals.iter().map(|goal| goal.node));
        let mut graph = Self::new(
            arena.input_count(),
            needed.iter().filter(|&&is_needed| is_needed).count() / 2,
            proof,
        );
        let mut lits = vec![Lit::FALSE; arena.len()];
        for (id, node) in arena.iter().filter(|(id, _)| needed[id.index()]) {
            let name = proof.map_or(0, |proof| proof.node(id));
            lits[id.index()] = match (constant(id), node) {
                (Some(value), _) | (_, Node::Constant(value)) => Lit::FALSE.negated_if(value),
                (_, Node::Input(position)) => graph.intern(Vertex::Input(position), name),
                (_, Node::And(a, b)) => graph.and(lits[a.index()], lits[b.index()], name),
                (_, Node::Or(a, b)) => !graph.and(!lits[a.index()], !lits[b.index()], -name),
                (_, Node::Not(a)) => !lits[a.index()],
            };
            if let (Some(proof), Node::And(..) | Node::Or(..)) = (proof, node) {
                proof.equate(name, graph.proof_literal(lits[id.index()]), None);
            }
        }
        let targets: Vec<_> = goals
            .iter()
            .map(|goal| lits[goal.node.index()].negated_if(!goal.value))
            .collect();
        graph.trimmed(&targets)
    }

    /// Only the roots' cones, and the roots in that. No more can be added to it.
    pub fn trimmed(&self, roots: &[Lit]) -> (Self, Vec<Lit>) {
        let mut kept = Self {
            vertices: vec![Vertex::False],
            known: Known::with_capacity(0),
            input_count: self.input_count,
            proof: None,
            proof_variables: self.proof_variables.iter().take(1).copied().collect(),
        };
        let mut copies = vec![Lit::FALSE; self.len()];
        let mut order = self.depth_first(roots);
        order.sort_unstable();
        for var in order {
            copies[var.index()] = Lit::of(Var::new(kept.len()));
            kept.vertices.push(
                self.vertex(var)
                    .with_operands(|operand| operand.through(&copies)),
            );
            kept.proof_variables
                .extend(self.proof_variables.get(var.index()));
        }
        (
            kept,
            roots.iter().map(|root| root.through(&copies)).collect(),
        )
    }

    pub fn len(&self) -> usize {
        self.vertices.len()
    }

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

    pub fn proof_literal(&self, lit: Lit) -> i32 {
        lit.signed(self.proof_variables[lit.var().index()])
    }

    /// Here and below, `name` is a literal of the proof that is known to equal the result.
    fn intern(&mut self, vertex: Vertex, name: i32) -> Lit {
        let next = Var::new(self.vertices.len());
        let var = self.known.find_or_add(vertex, &self.vertices);
        if var == next {
            self.vertices.push(vertex);
            if let Some(proof) = &self.proof {
                self.proof_variables.push(name);
                vertex.define(
                    name,
                    |lit| self.proof_literal(lit),
                    |clause| proof.write(false, clause.iter().copied()),
                );
            }
        }
        Lit::of(var)
    }

    /// Adds a vertex of another graph, given the copies of its operands.
    pub fn copy(&mut self, other: &Self, var: Var, copies: &[Lit]) -> Lit {
        let vertex = other
            .vertex(var)
            .with_operands(|operand| operand.through(copies));
        let name = other.proof_variables.get(var.index()).copied().unwrap_or(0);
        let (lit, cases) = match vertex {
            Vertex::And(a, b) => (self.and(a, b, name), None),
            Vertex::Xor(a, b) => (self.xor(a, b, name), Some(a.max(b))),
            leaf => (self.intern(leaf, name), None),
        };
        if let Some(proof) = &self.proof {
            let cases = cases
                .filter(|case| case.var() != lit.var())
                .map(|case| self.proof_literal(case));
            proof.equate(name, self.proof_literal(lit), cases);
        }
        lit
    }

    fn xor(&mut self, a: Lit, b: Lit, name: i32) -> Lit {
        let negate = a.is_negated() != b.is_negated();
        let (x, y) = (Lit::of(a.var().min(b.var())), Lit::of(a.var().max(b.var())));
        let plain = if x == y {
            Lit::FALSE
        } else if x == Lit::FALSE {
            y
        } else {
            self.intern(Vertex::Xor(x, y), if negate { -name } else { name })
        };
        plain.negated_if(negate)
    }

    fn and(&mut self, a: Lit, b: Lit, name: i32) -> Lit {
        let (a, b) = (a.min(b), a.max(b));
        if a == Lit::FALSE || a == !b {
            return Lit::FALSE;
        }
        if a == Lit::TRUE || a == b {
            return b;
        }
        // ~(p & q) & ~(~p & ~q) is p ^ q. Sorted operands put p and ~p in the same place.
        if a.is_negated()
            && b.is_negated()
            && let (Vertex::And(p, q), Vertex::And(r, s)) =
                (self.vertex(a.var()), self.vertex(b.var()))
            && (p, q) == (!r, !s)
        {
            let xor = self.xor(p, q, name);
            if let Some(proof) = &self.proof {
                let lemmas: [&[Lit]; 4] =
                    [&[!xor, a], &[!xor, b], &[xor, !a, !b, p], &[xor, !a, !b]];
                lemmas.iter().for_each(|lemma| proof.add(self, lemma));
            }
            return xor;
        }
        self.intern(Vertex::And(a, b), name)
    }

    /// Adds to `cone` the vertices below `root` for which `enter` is true, in no set order.
    /// `enter` must be true only once for a vertex.
    pub fn collect(&self, root: Var, cone: &mut Vec<Var>, mut enter: impl FnMut(Var) -> bool) {
        let mut next = cone.len();
        cone.extend(enter(root).then_some(root));
        while let Some(&var) = cone.get(next) {
            next += 1;
            let operands = self.vertex(var).operands().into_iter().flatten();
            cone.extend(operands.map(Lit::var).filter(|&operand| enter(operand)));
        }
    }

    /// The roots' cones in post-order, without the constant. Gates that work together are then
    /// neighbours, and a value is read soon after it is made.
    pub fn depth_first(&self, roots: &[Lit]) -> Vec<Var> {
        self.depth_first_by(roots, |[a, b]| [b, a]).0
    }

    /// The same, with each gate's operands taken in the order that `arrange` gives. Also returns
    /// where each root's part ends.
    pub fn depth_first_by(
        &self,
        roots: &[Lit],
        arrange: impl Fn([Var; 2]) -> [Var; 2],
    ) -> (Vec<Var>, Vec<usize>) {
        let (mut order, mut ends, mut path) = (Vec::new(), Vec::new(), Vec::new());
        let mut is_done = vec![false; self.len()];
        is_done[0] = true;
        for root in roots {
            path.push(root.var());
            while let Some(&var) = path.last() {
                match self
                    .vertex(var)
                    .operands()
                    .map(|operands| arrange(operands.map(Lit::var)))
                {
                    Some([first, _]) if !is_done[first.index()] => path.push(first),
                    Some([_, second]) if !is_done[second.index()] => path.push(second),
                    _ => order.extend(
                        path.pop()
                            .filter(|_| !std::mem::replace(&mut is_done[var.index()], true)),
                    ),
                }
            }
            ends.push(order.len());
        }
        (order, ends)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn equal_gates_are_one_vertex_however_many_share_an_operand() {
        let mut graph = Graph::new(20, 0, None);
        let inputs: Vec<_> = (0..20)
            .map(|position| graph.intern(Vertex::Input(position), 0))
            .collect();
        let (&last, others) = inputs.split_last().unwrap();
        let first: Vec<_> = others
            .iter()
            .map(|&a| [graph.and(a, last, 0), graph.xor(a, last, 0)])
            .collect();
        let again: Vec<_> = others
            .iter()
            .map(|&a| [graph.and(last, a, 0), graph.xor(!last, !a, 0)])
            .collect();
        assert_eq!(first, again);
        assert_eq!(graph.len(), 1 + inputs.len() + 2 * others.len());
    }
}
