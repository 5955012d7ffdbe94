//! Recognises NAND, XOR and wide gates among the arena's two-input AND, OR and NOT.
//!
//! Elaboration breaks each gate that the user wrote into several nodes, and only the last of them
//! carries a net's name. So a node that has no name and only one reader can be absorbed into that
//! reader without hiding anything. Each gate is matched from its output back, in constant time.

use super::scene::Scene;
use crate::circuit::{Node, NodeId};

/// A gate with more inputs is drawn as several.
const MOST_INPUTS: usize = 9;

/// What a gate computes before any inversion, which decides the outline of its symbol.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Function {
    And,
    Or,
    Xor,
    Buffer,
}

/// One of Verilog's eight logic gates.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Kind {
    pub function: Function,
    /// Whether the output is inverted, which is drawn as a bubble.
    pub inverts: bool,
}

impl Kind {
    /// The gate's keyword in Verilog.
    pub fn name(self) -> &'static str {
        match self.function {
            Function::And if self.inverts => "nand",
            Function::And => "and",
            Function::Or if self.inverts => "nor",
            Function::Or => "or",
            Function::Xor if self.inverts => "xnor",
            Function::Xor => "xor",
            Function::Buffer if self.inverts => "not",
            Function::Buffer => "buf",
        }
    }
}

/// One or more nodes of the arena that are drawn as one symbol.
pub(super) struct Gate {
    pub kind: Kind,
    /// Their order does not matter, since every function is symmetric.
    pub inputs: Vec<NodeId>,
    /// The nodes that it stands for, its output first.
    pub members: Vec<NodeId>,
}

/// Finds the gates of one scene.
pub(super) struct Recogniser<'a> {
    scene: &'a Scene<'a>,
    /// For each node, how often it is read by a root or by a node that some root needs.
    fanout: Vec<u32>,
}

impl<'a> Recogniser<'a> {
    pub fn new(scene: &'a Scene) -> Self {
        let mut fanout = vec![0; scene.arena.len()];
        for (_, root) in &scene.roots {
            fanout[root.index()] += 1;
        }

        // The arena is in topological order, so a node's count is complete when it is reached.
        for (id, node) in scene.arena.iter().rev() {
            if fanout[id.index()] > 0 {
                for operand in node.operands() {
                    fanout[operand.index()] += 1;
                }
            }
        }

        Self { scene, fanout }
    }

    /// The gate whose output is this node. An input or a constant has none.
    pub fn gate(&self, output: NodeId) -> Option<Gate> {
        let mut node = self.scene.arena.node(output);
        let mut members = vec![output];
        let inverts = matches!(node, Node::Not(_));

        // A NOT becomes the bubble of the gate that feeds it.
        if let Node::Not(operand) = node
            && let Some(inner @ (Node::And(..) | Node::Or(..))) = self.absorbable(operand)
        {
            node = inner;
            members.push(operand);
        }

        let (function, inputs) = match node {
            Node::And(..) => match self.xor_inputs(node) {
                Some(inputs) => (Function::Xor, inputs),
                None => (Function::And, self.widen(node, &mut members)),
            },
            Node::Or(..) => (Function::Or, self.widen(node, &mut members)),
            Node::Not(operand) => (Function::Buffer, vec![operand]),
            Node::Constant(_) | Node::Input(_) => return None,
        };

        Some(Gate {
            kind: Kind { function, inverts },
            inputs,
            members,
        })
    }

    /// The inputs `a` and `b`, if the node is `(a | b) & ~(a & b)`, which is how XOR is elaborated.
    fn xor_inputs(&self, node: Node) -> Option<Vec<NodeId>> {
        let Node::And(either, not_both) = node else {
            return None;
        };
        let Node::Or(a, b) = self.absorbable(either)? else {
            return None;
        };
        let Node::Not(both) = self.absorbable(not_both)? else {
            return None;
        };
        (self.nameless(both)? == Node::And(a, b)).then(|| vec![a, b])
    }

    /// Returns the inputs of the tree of like nodes below `top`, and adds its nodes to `members`.
    fn widen(&self, top: Node, members: &mut Vec<NodeId>) -> Vec<NodeId> {
        let mut inputs: Vec<_> = top.operands().collect();
        let mut at = 0;

        while at < inputs.len() && inputs.len() < MOST_INPUTS {
            if let Some(node) = self.absorbable(inputs[at])
                && node.kind_name() == top.kind_name()
                && self.xor_inputs(node).is_none()
            {
                members.push(inputs[at]);
                inputs.splice(at..=at, node.operands());
            } else {
                at += 1;
            }
        }

        inputs
    }

    /// The node, if nothing is lost by drawing it as a part of its reader.
    fn absorbable(&self, id: NodeId) -> Option<Node> {
        if self.fanout[id.index()] != 1 {
            return None;
        }
        self.nameless(id)
    }

    /// The node, if no named net carries it.
    fn nameless(&self, id: NodeId) -> Option<Node> {
        match self.scene.name_of(id) {
            Some(_) => None,
            None => Some(self.scene.arena.node(id)),
        }
    }
}
