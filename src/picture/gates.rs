//! Finds NAND, XOR and wide gates again among the arena's AND, OR and NOT.

use super::Scene;
use crate::circuit::{Node, NodeId};

/// A gate with more inputs is drawn as several.
const MOST_INPUTS: usize = 9;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Function {
    And,
    Or,
    Xor,
    Buffer,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Kind {
    pub function: Function,
    pub inverts: bool,
}

impl Kind {
    pub fn name(self) -> &'static str {
        [
            ["and", "nand"],
            ["or", "nor"],
            ["xor", "xnor"],
            ["buf", "not"],
        ][self.function as usize][usize::from(self.inverts)]
    }
}

pub(super) struct Gate {
    pub kind: Kind,
    /// In no order: every function is symmetric.
    pub inputs: Vec<NodeId>,
    /// The nodes that it stands for, its output first.
    pub members: Vec<NodeId>,
}

pub(super) struct Finder<'a> {
    scene: &'a Scene<'a>,
    /// For each node, how many roots, and gates that those need, read it.
    readers: Vec<u32>,
}

impl<'a> Finder<'a> {
    pub fn new(scene: &'a Scene) -> Self {
        let mut readers = vec![0; scene.arena.len()];
        scene
            .roots
            .iter()
            .for_each(|root| readers[root.1.index()] += 1);
        for (id, node) in scene.arena.iter().rev() {
            if readers[id.index()] > 0 {
                node.operands()
                    .for_each(|operand| readers[operand.index()] += 1);
            }
        }
        Self { scene, readers }
    }

    fn nameless(&self, id: NodeId) -> Option<Node> {
        self.scene
            .names
            .get(id.index())
            .is_none_or(Option::is_none)
            .then(|| self.scene.arena.node(id))
    }

    /// The node, if nothing is lost by taking it into its reader.
    fn inner(&self, id: NodeId) -> Option<Node> {
        self.nameless(id).filter(|_| self.readers[id.index()] == 1)
    }

    /// XOR is elaborated as `(a | b) & ~(a & b)`.
    fn xor(&self, node: Node) -> Option<[NodeId; 2]> {
        let Node::And(either, not_both) = node else {
            return None;
        };
        let (Node::Or(a, b), Node::Not(both)) = (self.inner(either)?, self.inner(not_both)?) else {
            return None;
        };
        (self.nameless(both)? == Node::And(a, b)).then_some([a, b])
    }

    /// The gate whose output is this node. `None` for an input or a constant.
    pub fn gate(&self, id: NodeId) -> Option<Gate> {
        let (mut node, mut members) = (self.scene.arena.node(id), vec![id]);
        let inverts = matches!(node, Node::Not(_));
        if let Node::Not(operand) = node
            && let Some(inner @ (Node::And(..) | Node::Or(..))) = self.inner(operand)
        {
            node = inner;
            members.push(operand);
        }
        let (function, inputs) = match (node, self.xor(node)) {
            (_, Some(inputs)) => (Function::Xor, inputs.to_vec()),
            (Node::And(..), _) => (Function::And, self.widened(node, &mut members)),
            (Node::Or(..), _) => (Function::Or, self.widened(node, &mut members)),
            (Node::Not(operand), _) => (Function::Buffer, vec![operand]),
            (Node::Constant(_) | Node::Input(_), _) => return None,
        };
        Some(Gate {
            kind: Kind { function, inverts },
            inputs,
            members,
        })
    }

    /// The inputs of the tree of like gates below `top`.
    fn widened(&self, top: Node, members: &mut Vec<NodeId>) -> Vec<NodeId> {
        let is_alike =
            |&node: &Node| node.kind_name() == top.kind_name() && self.xor(node).is_none();
        let (mut inputs, mut at): (Vec<_>, _) = (top.operands().collect(), 0);
        while at < inputs.len() && inputs.len() < MOST_INPUTS {
            match self.inner(inputs[at]).filter(is_alike) {
                Some(node) => members.extend(inputs.splice(at..=at, node.operands())),
                None => at += 1,
            }
        }
        inputs
    }
}
