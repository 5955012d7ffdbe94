//! The gates of a circuit, without names: all that an engine may see.
//!
//! Gates are kept as they are written, with no merging or simplifying, so that traces and reasons
//! can speak of the user's design. They are in topological order, so each analysis here is one
//! linear pass, forwards or backwards, and nothing recurses on the depth of the circuit.

use std::collections::VecDeque;

use super::{Assignment, Node, NodeId};

/// A combinational circuit of two-input AND and OR gates, and NOT gates.
#[derive(Clone, Debug)]
pub(crate) struct Arena {
    /// The two constants, then the inputs, then the gates in topological order.
    nodes: Vec<Node>,
    input_count: usize,
}

// Building an arena.
impl Arena {
    /// An arena with the constants and the inputs, and no gate yet.
    pub fn new(input_count: usize) -> Self {
        let constants = [Node::Constant(false), Node::Constant(true)];
        let inputs = (0..input_count as u32).map(Node::Input);
        Self {
            nodes: constants.into_iter().chain(inputs).collect(),
            input_count,
        }
    }

    /// Adds a gate, whose operands must be in the arena already.
    pub fn push(&mut self, gate: Node) -> NodeId {
        let id = NodeId::new(self.nodes.len());
        debug_assert!(gate.is_gate() && gate.operands().all(|operand| operand < id));
        self.nodes.push(gate);
        id
    }

    /// Adds the AND of all the nodes, as a balanced tree.
    pub fn all(&mut self, nodes: impl IntoIterator<Item = NodeId>) -> NodeId {
        let mut waiting: VecDeque<_> = nodes
            .into_iter()
            .filter(|&node| node != NodeId::TRUE)
            .collect();

        while let Some(a) = waiting.pop_front() {
            let Some(b) = waiting.pop_front() else {
                return a;
            };
            waiting.push_back(self.push(Node::And(a, b)));
        }
        NodeId::TRUE
    }

    /// Adds the OR of all the nodes.
    pub fn any(&mut self, nodes: impl IntoIterator<Item = NodeId>) -> NodeId {
        let possible = nodes.into_iter().filter(|&node| node != NodeId::FALSE);
        possible
            .reduce(|a, b| self.push(Node::Or(a, b)))
            .unwrap_or(NodeId::FALSE)
    }

    /// Adds the inverse of a node, unless it is a constant.
    pub fn not(&mut self, node: NodeId) -> NodeId {
        match node {
            NodeId::FALSE => NodeId::TRUE,
            NodeId::TRUE => NodeId::FALSE,
            _ => self.push(Node::Not(node)),
        }
    }

    pub fn not_if(&mut self, node: NodeId, invert: bool) -> NodeId {
        if invert { self.not(node) } else { node }
    }

    /// Adds `select ? then : otherwise`.
    pub fn mux(&mut self, select: NodeId, then: NodeId, otherwise: NodeId) -> NodeId {
        match select {
            NodeId::TRUE => then,
            NodeId::FALSE => otherwise,
            _ => {
                let not_select = self.not(select);
                let terms = [self.all([select, then]), self.all([not_select, otherwise])];
                self.any(terms)
            }
        }
    }

    /// Adds the exclusive OR of two nodes, which takes four gates.
    pub fn xor(&mut self, a: NodeId, b: NodeId) -> NodeId {
        let either = self.push(Node::Or(a, b));
        let both = self.push(Node::And(a, b));
        let not_both = self.push(Node::Not(both));
        self.push(Node::And(either, not_both))
    }

    /// Copies in the gates of `other`, with `inputs` in place of its inputs. Returns, for each node
    /// of `other`, the node that stands for it here.
    pub fn append(&mut self, other: &Self, inputs: &[NodeId]) -> Vec<NodeId> {
        let mut copies: Vec<NodeId> = Vec::with_capacity(other.len());
        for &node in &other.nodes {
            copies.push(self.copy(node, inputs, &copies));
        }
        copies
    }

    /// Copies in one node of another arena, given the nodes that stand for those that it reads.
    #[inline]
    pub fn copy(&mut self, node: Node, inputs: &[NodeId], copies: &[NodeId]) -> NodeId {
        let copy_of = |operand: NodeId| copies[operand.index()];
        match node {
            Node::Constant(value) => NodeId::constant(value),
            Node::Input(position) => inputs[position as usize],
            Node::And(a, b) => self.push(Node::And(copy_of(a), copy_of(b))),
            Node::Or(a, b) => self.push(Node::Or(copy_of(a), copy_of(b))),
            Node::Not(a) => self.push(Node::Not(copy_of(a))),
        }
    }
}

// Looking at its nodes.
impl Arena {
    const FIRST_INPUT: usize = NodeId::TRUE.index() + 1;

    /// The number of nodes, counting the constants and the inputs.
    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    pub fn node(&self, id: NodeId) -> Node {
        self.nodes[id.index()]
    }

    /// Every node, with each gate after its operands.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (NodeId, Node)> {
        self.nodes
            .iter()
            .enumerate()
            .map(|(index, &node)| (NodeId::new(index), node))
    }

    /// The input that takes its value from this position of an [`Assignment`].
    pub fn input(&self, position: usize) -> NodeId {
        debug_assert!(position < self.input_count);
        NodeId::new(Self::FIRST_INPUT + position)
    }

    /// The node of each input, in order.
    pub fn inputs(&self) -> Vec<NodeId> {
        (Self::FIRST_INPUT..self.first_gate())
            .map(NodeId::new)
            .collect()
    }

    /// The position of an input's value in an [`Assignment`].
    pub fn position(&self, input: NodeId) -> usize {
        input.index() - Self::FIRST_INPUT
    }

    pub fn input_count(&self) -> usize {
        self.input_count
    }

    /// The index at which the inputs start.
    pub fn first_input(&self) -> usize {
        Self::FIRST_INPUT
    }

    /// The index at which the gates start.
    pub fn first_gate(&self) -> usize {
        Self::FIRST_INPUT + self.input_count
    }
}

// Passes over the whole arena. The vectors that they return have an element for each node.
impl Arena {
    /// Simulates 64 patterns at once, one in each bit of a word. `input` gives the word for the
    /// input at a position.
    pub fn evaluate_words(&self, mut input: impl FnMut(usize) -> u64) -> Vec<u64> {
        let mut values: Vec<u64> = Vec::with_capacity(self.len());
        for &node in &self.nodes {
            let value = match node {
                Node::Constant(false) => 0,
                Node::Constant(true) => !0,
                Node::Input(position) => input(position as usize),
                Node::And(a, b) => values[a.index()] & values[b.index()],
                Node::Or(a, b) => values[a.index()] | values[b.index()],
                Node::Not(a) => !values[a.index()],
            };
            values.push(value);
        }
        values
    }

    /// Simulates up to 64 patterns. Bit `k` of a node's word is its value under `patterns[k]`.
    pub fn evaluate(&self, patterns: &[Assignment]) -> Vec<u64> {
        self.evaluate_words(|position| Assignment::column(patterns, position))
    }

    /// Marks the cone of the roots: the roots themselves, and every node that one depends on.
    pub fn cone(&self, roots: impl IntoIterator<Item = NodeId>) -> Vec<bool> {
        let mut marks = vec![false; self.len()];
        for root in roots {
            marks[root.index()] = true;
        }
        self.spread_to_operands(&mut marks);
        marks
    }

    /// Marks the sources and every node that depends on one. Beside the gates, each of the `links`
    /// makes its second node depend on its first.
    pub fn fan_out(
        &self,
        mut sources: Vec<NodeId>,
        links: impl Iterator<Item = (NodeId, NodeId)>,
    ) -> Vec<bool> {
        let mut marks = vec![false; self.len()];
        if sources.is_empty() {
            return marks;
        }

        let mut readers = vec![Vec::new(); self.len()];
        for (id, node) in self.iter() {
            for operand in node.operands() {
                readers[operand.index()].push(id);
            }
        }
        for (from, to) in links {
            readers[from.index()].push(to);
        }

        while let Some(node) = sources.pop() {
            if !std::mem::replace(&mut marks[node.index()], true) {
                sources.extend(&readers[node.index()]);
            }
        }
        marks
    }

    /// Adds each gate's mark to the marks of all the nodes that it depends on.
    fn spread_to_operands(&self, marks: &mut [bool]) {
        for (id, node) in self.iter().rev() {
            let mark = marks[id.index()];
            for operand in node.operands() {
                marks[operand.index()] |= mark;
            }
        }
    }

    /// The number of gates on the longest path to any of the roots.
    pub fn depth(&self, roots: impl IntoIterator<Item = NodeId>) -> u32 {
        let mut levels: Vec<u32> = Vec::with_capacity(self.len());
        for node in &self.nodes {
            let above_operands = node.operands().map(|operand| levels[operand.index()] + 1);
            levels.push(above_operands.max().unwrap_or(0));
        }

        let root_levels = roots.into_iter().map(|root| levels[root.index()]);
        root_levels.max().unwrap_or(0)
    }
}
