//! Sees through the buffers, inverters and tied-off gates that stand between a net and its source.

use super::{Arena, Node, NodeId};

/// A node or its inverse. Both constants are aliases of [`NodeId::FALSE`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Alias {
    pub node: NodeId,
    pub is_inverted: bool,
}

impl Alias {
    fn of(node: NodeId) -> Self {
        Self {
            node,
            is_inverted: false,
        }
    }

    fn inverted_if(self, invert: bool) -> Self {
        Self {
            is_inverted: self.is_inverted != invert,
            ..self
        }
    }

    pub fn constant(self) -> Option<bool> {
        (self.node == NodeId::FALSE).then_some(self.is_inverted)
    }
}

impl Arena {
    /// For each node, the earliest one that it plainly equals or inverts.
    pub fn aliases(&self) -> Vec<Alias> {
        let mut aliases: Vec<Alias> = Vec::with_capacity(self.len());
        for (id, node) in self.iter() {
            let of = |operand: NodeId| aliases[operand.index()];
            let alias = match node {
                Node::Constant(value) => Some(Alias::of(NodeId::FALSE).inverted_if(value)),
                Node::Input(_) => None,
                Node::Not(a) => Some(of(a).inverted_if(true)),
                Node::And(a, b) => simplify(of(a), of(b), false),
                Node::Or(a, b) => simplify(of(a), of(b), true),
            };
            aliases.push(alias.unwrap_or(Alias::of(id)));
        }
        aliases
    }
}

/// The operand that a gate comes down to. `controlling` is the value that decides it by itself.
fn simplify(a: Alias, b: Alias, controlling: bool) -> Option<Alias> {
    match (a.constant(), b.constant()) {
        (Some(value), _) => Some(if value == controlling { a } else { b }),
        (_, Some(value)) => Some(if value == controlling { b } else { a }),
        (None, None) => (a == b).then_some(a),
    }
}
