//! Makes a graph of just what some roots depend on, from the arena or from another graph.

use super::builder::{GraphBuilder, NAMELESS};
use super::literal::{Lit, Var};
use super::storage::Graph;
use super::vertex::Vertex;
use crate::circuit::{Arena, Goal, Node, NodeId};
use crate::engine::proof::Proof;

/// A graph, and the literals whose cones it was made to hold.
pub(crate) struct Cones {
    pub graph: Graph,
    pub roots: Vec<Lit>,
}

impl Cones {
    /// Hashes the cones of the goals. Each goal gets a root that is true where it is met.
    ///
    /// `constants` gives the nodes whose values have been proved, by index. It may be empty.
    pub fn derive(
        arena: &Arena,
        goals: &[Goal],
        constants: &[Option<bool>],
        proof: Option<&Proof>,
    ) -> Self {
        let is_needed = arena.cone(goals.iter().map(|goal| goal.node));
        let needed_count = is_needed.iter().filter(|&&is_needed| is_needed).count();
        let mut builder = GraphBuilder::new(arena.input_count(), needed_count / 2, proof);

        let mut lits = vec![Lit::FALSE; arena.len()];
        for (id, node) in arena.iter() {
            if !is_needed[id.index()] {
                continue;
            }

            let name = proof.map_or(NAMELESS, |proof| proof.variable(id));
            let lit = match constants.get(id.index()) {
                Some(&Some(value)) => Lit::FALSE.negated_if(value),
                _ => add_node(&mut builder, node, name, &lits),
            };
            lits[id.index()] = lit;

            if let Some(proof) = proof
                && matches!(node, Node::And(..) | Node::Or(..))
            {
                proof.equate(name, builder.graph().proof_literal(lit), None);
            }
        }

        let roots: Vec<_> = goals
            .iter()
            .map(|goal| lits[goal.node.index()].negated_if(!goal.value))
            .collect();
        // Folding constants and recognising XORs leave vertices that nothing reads.
        Self::extract(&builder.finish(), &roots)
    }

    /// Like [`Self::derive`], but with a root for each of some nodes, and with no XOR recognised.
    pub fn of_ands(arena: &Arena, nodes: &[NodeId]) -> Self {
        let is_needed = arena.cone(nodes.iter().copied());
        let mut builder = GraphBuilder::of_ands(arena.input_count(), 0);

        let mut lits = vec![Lit::FALSE; arena.len()];
        for (id, node) in arena.iter().filter(|(id, _)| is_needed[id.index()]) {
            lits[id.index()] = add_node(&mut builder, node, NAMELESS, &lits);
        }

        Self {
            graph: builder.finish(),
            roots: nodes.iter().map(|node| lits[node.index()]).collect(),
        }
    }

    /// Copies the cones of the roots. The vertices keep their order, and their names in the proof.
    pub fn extract(source: &Graph, roots: &[Lit]) -> Self {
        let mut kept = source.post_order(roots);
        kept.sort_unstable();

        let mut graph = Graph::empty(source.input_count());
        if let Some(&constant) = source.proof_literals.first() {
            graph.proof_literals.push(constant);
        }

        let mut copies = vec![Lit::FALSE; source.len()];
        for var in kept {
            copies[var.index()] = Lit::of(Var::new(graph.len()));
            graph.vertices.push(source.vertex(var).through(&copies));
            if let Some(&name) = source.proof_literals.get(var.index()) {
                graph.proof_literals.push(name);
            }
        }

        let roots = roots.iter().map(|root| root.through(&copies)).collect();
        Self { graph, roots }
    }
}

/// Adds a node of the arena, given the literal of each node before it.
#[inline]
fn add_node(builder: &mut GraphBuilder, node: Node, name: i32, lits: &[Lit]) -> Lit {
    match node {
        Node::Constant(value) => Lit::FALSE.negated_if(value),
        Node::Input(position) => builder.input(position, name),
        Node::And(a, b) => builder.and(lits[a.index()], lits[b.index()], name),
        Node::Or(a, b) => !builder.and(!lits[a.index()], !lits[b.index()], -name),
        Node::Not(a) => !lits[a.index()],
    }
}

impl Cones {
    /// The graph as an arena with the same inputs, and for each root the goal that it is true.
    pub fn to_arena(&self) -> (Arena, Vec<Goal>) {
        let mut arena = Arena::new(self.graph.input_count());
        let mut nodes: Vec<NodeId> = Vec::with_capacity(self.graph.len());

        for &vertex in self.graph.vertices() {
            let mut operand = |lit: Lit| {
                let node = nodes[lit.var().index()];
                if lit.is_negated() {
                    arena.push(Node::Not(node))
                } else {
                    node
                }
            };
            let node = match vertex {
                Vertex::False => NodeId::FALSE,
                Vertex::Input(position) => arena.input(position as usize),
                Vertex::And(a, b) => {
                    let gate = Node::And(operand(a), operand(b));
                    arena.push(gate)
                }
                Vertex::Xor(a, b) => arena.xor(nodes[a.var().index()], nodes[b.var().index()]),
            };
            nodes.push(node);
        }

        let goals = self.roots.iter().map(|root| Goal {
            node: nodes[root.var().index()],
            value: !root.is_negated(),
        });
        (arena, goals.collect())
    }
}
