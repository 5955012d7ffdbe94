//! The hashed AND/XOR graph on which the fast engines work.
//!
//! The arena keeps gates as the user wrote them. Here negation is a mark on an edge, equal gates
//! are one vertex, and the AND/OR/NOT forms of XOR are recognised, in one linear pass.

use std::ops::Not;

use rustc_hash::FxHashMap;

use crate::circuit::{Arena, Goal, Node, NodeId};
use crate::index::index_type;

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

    pub fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }

    pub fn negated_if(self, negate: bool) -> Self {
        Self(self.0 ^ u32::from(negate))
    }

    /// What to XOR into the vertex's simulated word to get this literal's.
    pub fn mask(self) -> u64 {
        u64::from(self.0 & 1).wrapping_neg()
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
}

pub(crate) struct Graph {
    vertices: Vec<Vertex>,
    known: FxHashMap<Vertex, Var>,
    input_count: usize,
}

impl Graph {
    /// The goals' cones, and for each goal the literal that is true where it is met.
    pub fn derive(arena: &Arena, goals: &[Goal], constant: impl Fn(NodeId) -> Option<bool>) -> (Self, Vec<Lit>) {
        let mut graph =
            Self { vertices: vec![Vertex::False], known: FxHashMap::default(), input_count: arena.input_count() };
        let needed = arena.cone(goals.iter().map(|goal| goal.node));
        let mut lits = vec![Lit::FALSE; arena.len()];
        for (id, node) in arena.iter().filter(|(id, _)| needed[id.index()]) {
            lits[id.index()] = match (constant(id), node) {
                (Some(value), _) | (_, Node::Constant(value)) => Lit::FALSE.negated_if(value),
                (_, Node::Input(position)) => graph.intern(Vertex::Input(position)),
                (_, Node::And(a, b)) => graph.and(lits[a.index()], lits[b.index()]),
                (_, Node::Or(a, b)) => !graph.and(!lits[a.index()], !lits[b.index()]),
                (_, Node::Not(a)) => !lits[a.index()],
            };
        }
        let targets = goals.iter().map(|goal| lits[goal.node.index()].negated_if(!goal.value));
        (graph, targets.collect())
    }

    pub fn len(&self) -> usize {
        self.vertices.len()
    }

    pub fn input_count(&self) -> usize {
        self.input_count
    }

    pub fn vertex(&self, var: Var) -> Vertex {
        self.vertices[var.index()]
    }

    fn intern(&mut self, vertex: Vertex) -> Lit {
        Lit::of(*self.known.entry(vertex).or_insert_with(|| {
            self.vertices.push(vertex);
            Var::new(self.vertices.len() - 1)
        }))
    }

    fn and(&mut self, a: Lit, b: Lit) -> Lit {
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
            && let (Vertex::And(p, q), Vertex::And(r, s)) = (self.vertex(a.var()), self.vertex(b.var()))
            && (p, q) == (!r, !s)
        {
            let xor = self.intern(Vertex::Xor(Lit::of(p.var()), Lit::of(q.var())));
            return xor.negated_if(p.is_negated() != q.is_negated());
        }
        self.intern(Vertex::And(a, b))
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

    /// The vertices that the roots depend on, in topological order.
    pub fn cone(&self, roots: &[Lit]) -> Vec<Var> {
        let mut seen = vec![false; self.len()];
        roots.iter().for_each(|root| seen[root.var().index()] = true);
        for (index, vertex) in self.vertices.iter().enumerate().rev() {
            if let (true, Some(operands)) = (seen[index], vertex.operands()) {
                operands.iter().for_each(|operand| seen[operand.var().index()] = true);
            }
        }
        (0..self.len()).filter(|&index| seen[index]).map(Var::new).collect()
    }
}
