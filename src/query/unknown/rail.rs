//! Three-valued logic on a two-valued arena, by a second rail of gates.
//!
//! Each node gets a companion that is 1 where the node is unknown. Where the companion is 0, the
//! node has its right value, whatever stands for the unknown ones. The rules are Verilog's for
//! gates: a 0 decides an AND and a 1 decides an OR, and otherwise an unknown operand spreads. As with
//! `?:`, a multiplexer whose two inputs agree needs no known select.

use crate::circuit::{Arena, Node, NodeId};
use crate::query::values::NodeValues;

pub(in crate::query) struct UnknownRail {
    /// The original arena, and after it the companions.
    pub arena: Arena,
    /// For each original node. It is the constant 0 for one that no source reaches.
    companions: Vec<NodeId>,
}

impl UnknownRail {
    /// The `sources` are the nodes that are always unknown.
    pub fn new(original: &Arena, sources: impl Iterator<Item = NodeId>) -> Self {
        Self::with_conditions(original, sources.map(|source| (source, NodeId::TRUE)))
    }

    /// Each source comes with the node that is 1 where it is unknown.
    pub fn with_conditions(
        original: &Arena,
        sources: impl Iterator<Item = (NodeId, NodeId)>,
    ) -> Self {
        let mut rail = Self {
            arena: original.clone(),
            companions: vec![NodeId::FALSE; original.len()],
        };
        for (source, condition) in sources {
            rail.companions[source.index()] = condition;
        }

        for (id, node) in original.iter() {
            if node.operands().any(|operand| rail.is_reached(operand)) {
                rail.companions[id.index()] = rail.companion(node);
            }
        }
        rail
    }

    /// The node that is 1 where this one is unknown.
    pub fn is_unknown(&self, node: NodeId) -> NodeId {
        self.companions[node.index()]
    }

    /// The arena, and the companion of each original node.
    pub fn into_parts(self) -> (Arena, Vec<NodeId>) {
        (self.arena, self.companions)
    }

    fn is_reached(&self, node: NodeId) -> bool {
        self.is_unknown(node) != NodeId::FALSE
    }

    /// A gate is unknown if some operand is, and no operand decides it.
    fn companion(&mut self, gate: Node) -> NodeId {
        let (Node::And(a, b) | Node::Or(a, b)) = gate else {
            let operand = gate.operands().next();
            return operand.map_or(NodeId::FALSE, |operand| self.is_unknown(operand));
        };

        let mut conditions = vec![self.either(self.is_unknown(a), self.is_unknown(b))];
        for operand in [a, b] {
            conditions.push(match gate {
                Node::And(..) => self.either(operand, self.is_unknown(operand)),
                _ => self.may_be_zero(operand),
            });
        }

        if let Node::Or(..) = gate
            && let Some(inputs) = self.multiplexer_inputs(a, b)
        {
            let [first, second] = inputs.map(|input| self.may_be_zero(input));
            conditions.push(self.either(first, second));
        }
        self.arena.all(conditions)
    }

    /// The `p` and `q` of `s & p | ~s & q`, if these are its two terms and `s` may be unknown.
    fn multiplexer_inputs(&self, a: NodeId, b: NodeId) -> Option<[NodeId; 2]> {
        let splits = |term| match self.arena.node(term) {
            Node::And(x, y) => vec![(x, y), (y, x), (term, NodeId::TRUE)],
            _ => vec![(term, NodeId::TRUE)],
        };
        let inverts = |x, y| self.arena.node(x) == Node::Not(y);

        for (select, first) in splits(a) {
            for (other, second) in splits(b) {
                if self.is_reached(select) && (inverts(select, other) || inverts(other, select)) {
                    return Some([first, second]);
                }
            }
        }
        None
    }

    fn may_be_zero(&mut self, node: NodeId) -> NodeId {
        let is_zero = self.arena.push(Node::Not(node));
        self.either(is_zero, self.is_unknown(node))
    }

    fn either(&mut self, a: NodeId, b: NodeId) -> NodeId {
        match a.min(b) {
            NodeId::FALSE => a.max(b),
            NodeId::TRUE => NodeId::TRUE,
            _ => self.arena.push(Node::Or(a, b)),
        }
    }

    /// Follows an unknown node back to the source that makes it so, under these values of the
    /// rail's arena. Of two unknown operands, the first is followed.
    pub fn source_of(&self, mut node: NodeId, values: &NodeValues) -> NodeId {
        let is_unknown = |operand: &NodeId| values.get(self.is_unknown(*operand));
        while let Some(operand) = self.arena.node(node).operands().find(is_unknown) {
            node = operand;
        }
        node
    }
}
