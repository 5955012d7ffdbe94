//! Works on the cones of up to 64 groups of nodes at once, at a cost that follows those cones and
//! not the arena. A design may have a hundred thousand outputs, each with a handful of gates.

use super::{Arena, Assignment, Node, NodeId};

/// One batch of cones after another. Each cone is a lane: one bit of a word.
pub(crate) struct ConeBatch<'a> {
    arena: &'a Arena,
    /// For each node, the lanes whose cones it is in.
    lanes: Vec<u64>,
    /// The nodes that are in any of them, in order.
    nodes: Vec<NodeId>,
    /// For each of those nodes, its value in each lane, once it has been evaluated.
    values: Vec<u64>,
}

impl<'a> ConeBatch<'a> {
    pub const LANES: usize = u64::BITS as usize;

    pub fn new(arena: &'a Arena) -> Self {
        Self {
            arena,
            lanes: vec![0; arena.len()],
            nodes: Vec::new(),
            values: Vec::new(),
        }
    }

    /// Starts another batch, given each root with its lane.
    pub fn select(&mut self, roots: impl IntoIterator<Item = (usize, NodeId)>) {
        for node in self.nodes.drain(..) {
            self.lanes[node.index()] = 0;
        }
        for (lane, root) in roots {
            self.reach(root, 1 << lane);
        }

        // The walk only lists the nodes. A node has all its lanes once its readers have theirs.
        let mut next = 0;
        while let Some(&node) = self.nodes.get(next) {
            next += 1;
            for operand in self.arena.node(node).operands() {
                self.reach(operand, self.lanes[node.index()]);
            }
        }

        self.nodes.sort_unstable();
        for &node in self.nodes.iter().rev() {
            for operand in self.arena.node(node).operands() {
                self.lanes[operand.index()] |= self.lanes[node.index()];
            }
        }
    }

    fn reach(&mut self, node: NodeId, lanes: u64) {
        if self.lanes[node.index()] == 0 {
            self.nodes.push(node);
        }
        self.lanes[node.index()] |= lanes;
    }

    /// The positions of the inputs in a lane's cone, in order.
    pub fn inputs(&self, lane: usize) -> Vec<usize> {
        let before_gates = self
            .nodes
            .partition_point(|node| node.index() < self.arena.first_gate());
        let mut positions = Vec::new();
        for &node in &self.nodes[..before_gates] {
            if let Node::Input(position) = self.arena.node(node)
                && self.lanes[node.index()] >> lane & 1 == 1
            {
                positions.push(position as usize);
            }
        }
        positions
    }

    /// Evaluates the cones, with a pattern for each lane.
    pub fn evaluate(&mut self, patterns: &[Assignment]) {
        self.values.resize(self.arena.len(), 0);
        for &node in &self.nodes {
            let value = |operand: NodeId| self.values[operand.index()];
            self.values[node.index()] = match self.arena.node(node) {
                Node::Constant(value) => u64::from(value).wrapping_neg(),
                Node::Input(position) => Assignment::column(patterns, position as usize),
                Node::And(a, b) => value(a) & value(b),
                Node::Or(a, b) => value(a) | value(b),
                Node::Not(a) => !value(a),
            };
        }
    }

    /// The value of a node of the cones that were evaluated.
    pub fn value(&self, node: NodeId, lane: usize) -> bool {
        self.values[node.index()] >> lane & 1 == 1
    }
}

impl Arena {
    /// For each root in turn, the positions of the inputs that it depends on.
    pub fn supports(&self, roots: Vec<NodeId>) -> impl Iterator<Item = Vec<usize>> {
        let mut batch = ConeBatch::new(self);
        (0..roots.len()).map(move |index| {
            let lane = index % ConeBatch::LANES;
            if lane == 0 {
                batch.select(
                    roots[index..]
                        .iter()
                        .copied()
                        .take(ConeBatch::LANES)
                        .enumerate(),
                );
            }
            batch.inputs(lane)
        })
    }
}
