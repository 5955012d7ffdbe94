//! Splits a function into parts that share no input, and so can be counted one by one.

use rustc_hash::FxHashMap;

use crate::circuit::{Arena, Goal};
use crate::engine::graph::{Cones, Graph, GraphBuilder, Lit, Var, Vertex};
use crate::engine::simulate::Program;
use crate::support::union_find::UnionFind;

/// A literal, in a graph of its own.
pub(super) struct Function {
    pub graph: Graph,
    pub root: Lit,
}

/// A function as the AND or the XOR of two or more others, without the sign of its root.
pub(super) struct Split {
    pub junction: Junction,
    pub parts: Vec<Function>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Junction {
    And,
    Xor,
}

impl Junction {
    fn of(vertex: Vertex) -> Option<Self> {
        match vertex {
            Vertex::And(..) => Some(Self::And),
            Vertex::Xor(..) => Some(Self::Xor),
            Vertex::False | Vertex::Input(_) => None,
        }
    }
}

/// A part whose graph is being copied.
struct Part {
    builder: GraphBuilder<'static>,
    root: Lit,
}

impl Function {
    pub fn of(arena: &Arena, goal: Goal) -> Self {
        let Cones { graph, roots } = Cones::derive(arena, &[goal], &[], None);
        let root = roots[0];
        Self { graph, root }
    }

    pub fn compile(&self) -> Program {
        Program::compile(&self.graph, &[self.root])
    }

    /// Takes the tree of like gates at the root apart, and groups its operands by what they share.
    pub fn split(&self) -> Option<Split> {
        let graph = &self.graph;
        let junction = Junction::of(graph.vertex(self.root.var()))?;
        let operands = self.operands_of_tree(junction);

        let cones = graph.post_order(&operands);
        let mut classes = UnionFind::new(graph.len());
        for &var in &cones {
            for operand in graph.vertex(var).each_operand() {
                classes.unite(var.index(), operand.var().index());
            }
        }

        let mut part_of_class = FxHashMap::default();
        for operand in &operands {
            let next = part_of_class.len();
            part_of_class
                .entry(classes.find(operand.var().index()))
                .or_insert(next);
        }
        if part_of_class.len() < 2 {
            return None;
        }

        let mut part_of = |var: Var| part_of_class[&classes.find(var.index())];
        let mut parts: Vec<_> = (0..part_of_class.len())
            .map(|_| Part::new(junction))
            .collect();
        let mut copies = vec![Lit::FALSE; graph.len()];
        for var in cones {
            copies[var.index()] = parts[part_of(var)].builder.copy(graph, var, &copies);
        }
        for operand in operands {
            parts[part_of(operand.var())].join(junction, operand.through(&copies));
        }

        let parts = parts.into_iter().map(Part::finish).collect();
        Some(Split { junction, parts })
    }

    /// The tree ends at a gate that is read twice, so no vertex is taken apart more than once.
    fn operands_of_tree(&self, junction: Junction) -> Vec<Lit> {
        let graph = &self.graph;
        let mut readers = vec![0_u32; graph.len()];
        for operand in graph
            .vertices()
            .iter()
            .flat_map(|vertex| vertex.each_operand())
        {
            readers[operand.var().index()] += 1;
        }

        let mut operands = Vec::new();
        let mut pending: Vec<Lit> = graph.vertex(self.root.var()).each_operand().collect();
        while let Some(lit) = pending.pop() {
            let vertex = graph.vertex(lit.var());
            let is_alike = !lit.is_negated() && Junction::of(vertex) == Some(junction);
            if is_alike && readers[lit.var().index()] == 1 {
                pending.extend(vertex.each_operand());
            } else {
                operands.push(lit);
            }
        }
        operands
    }
}

impl Part {
    fn new(junction: Junction) -> Self {
        Self {
            builder: GraphBuilder::new(0, 0, None),
            root: match junction {
                Junction::And => Lit::TRUE,
                Junction::Xor => Lit::FALSE,
            },
        }
    }

    fn join(&mut self, junction: Junction, operand: Lit) {
        self.root = match junction {
            Junction::And => self.builder.add_and(self.root, operand),
            Junction::Xor => self.builder.add_xor(self.root, operand),
        };
    }

    fn finish(self) -> Function {
        Function {
            graph: self.builder.finish(),
            root: self.root,
        }
    }
}
