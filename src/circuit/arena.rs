//! The gates of a circuit, without names: all that an engine may see.

use super::{Assignment, Node, NodeId};

/// The two constants, then the inputs, then the gates in topological order.
#[derive(Clone, Debug)]
pub(crate) struct Arena {
    nodes: Vec<Node>,
    input_count: usize,
}

impl Arena {
    const FIRST_INPUT: usize = 2;

    pub fn new(input_count: usize) -> Self {
        let constants = [false, true].map(Node::Constant);
        let inputs = (0..input_count as u32).map(Node::Input);
        Self {
            nodes: constants.into_iter().chain(inputs).collect(),
            input_count,
        }
    }

    pub fn push(&mut self, gate: Node) -> NodeId {
        let id = NodeId::new(self.nodes.len());
        debug_assert!(gate.is_gate() && gate.operands().all(|operand| operand < id));
        self.nodes.push(gate);
        id
    }

    /// The AND of all the nodes, as a balanced tree.
    pub fn all(&mut self, nodes: impl IntoIterator<Item = NodeId>) -> NodeId {
        let mut waiting: std::collections::VecDeque<_> = nodes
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

    pub fn xor(&mut self, a: NodeId, b: NodeId) -> NodeId {
        let (either, both) = (self.push(Node::Or(a, b)), self.push(Node::And(a, b)));
        let not_both = self.push(Node::Not(both));
        self.push(Node::And(either, not_both))
    }

    /// Copies in the gates of `other`, with `inputs` for its inputs. Returns each of its nodes here.
    pub fn append(&mut self, other: &Self, inputs: &[NodeId]) -> Vec<NodeId> {
        let mut copies: Vec<NodeId> = Vec::with_capacity(other.len());
        for (id, node) in other.iter() {
            let copy = |node: NodeId| copies[node.index()];
            copies.push(match node {
                Node::Constant(_) => id,
                Node::Input(position) => inputs[position as usize],
                Node::And(a, b) => self.push(Node::And(copy(a), copy(b))),
                Node::Or(a, b) => self.push(Node::Or(copy(a), copy(b))),
                Node::Not(a) => self.push(Node::Not(copy(a))),
            });
        }
        copies
    }

    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    pub fn node(&self, id: NodeId) -> Node {
        self.nodes[id.index()]
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (NodeId, Node)> {
        self.nodes
            .iter()
            .enumerate()
            .map(|(index, &node)| (NodeId::new(index), node))
    }

    pub fn input(&self, position: usize) -> NodeId {
        debug_assert!(position < self.input_count);
        NodeId::new(Self::FIRST_INPUT + position)
    }

    pub fn input_count(&self) -> usize {
        self.input_count
    }

    pub fn first_input(&self) -> usize {
        Self::FIRST_INPUT
    }

    pub fn first_gate(&self) -> usize {
        Self::FIRST_INPUT + self.input_count
    }

    /// Every node's value under 64 patterns at once, given a word for each input.
    pub fn evaluate_words(&self, mut input: impl FnMut(usize) -> u64) -> Vec<u64> {
        let mut values: Vec<u64> = Vec::with_capacity(self.len());
        for &node in &self.nodes {
            values.push(match node {
                Node::Constant(false) => 0,
                Node::Constant(true) => !0,
                Node::Input(position) => input(position as usize),
                Node::And(a, b) => values[a.index()] & values[b.index()],
                Node::Or(a, b) => values[a.index()] | values[b.index()],
                Node::Not(a) => !values[a.index()],
            });
        }
        values
    }

    /// Bit `k` of a node's word is its value under `patterns[k]`, of which there are up to 64.
    pub fn evaluate(&self, patterns: &[Assignment]) -> Vec<u64> {
        self.evaluate_words(|position| Assignment::column(patterns, position))
    }

    /// Bit `k` of a node's word says whether `roots[k]` depends on it, for up to 64 roots.
    pub fn cones(&self, roots: &[NodeId]) -> Vec<u64> {
        self.spread_backwards(roots.iter().enumerate().map(|(k, &root)| (root, 1 << k)))
    }

    /// Whether any of the roots depends on each node.
    pub fn cone(&self, roots: impl IntoIterator<Item = NodeId>) -> Vec<bool> {
        self.spread_backwards(roots.into_iter().map(|root| (root, true)))
    }

    fn spread_backwards<T>(&self, roots: impl Iterator<Item = (NodeId, T)>) -> Vec<T>
    where
        T: Copy + Default + std::ops::BitOrAssign,
    {
        let mut marks = vec![T::default(); self.len()];
        for (root, mark) in roots {
            marks[root.index()] |= mark;
        }
        for (id, node) in self.iter().rev() {
            let mark = marks[id.index()];
            node.operands()
                .for_each(|operand| marks[operand.index()] |= mark);
        }
        marks
    }

    /// The most gates on a path to any of the roots.
    pub fn depth(&self, roots: impl IntoIterator<Item = NodeId>) -> u32 {
        let mut levels: Vec<u32> = Vec::with_capacity(self.len());
        for node in &self.nodes {
            levels.push(
                node.operands()
                    .map(|a| levels[a.index()] + 1)
                    .max()
                    .unwrap_or(0),
            );
        }
        roots
            .into_iter()
            .map(|root| levels[root.index()])
            .max()
            .unwrap_or(0)
    }
}
