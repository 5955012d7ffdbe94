//! One constant, input or gate of an arena.

use crate::support::index::index_type;

index_type! {
    /// The place of a node in its arena. A gate's operands have smaller indices than the gate.
    NodeId
}

impl NodeId {
    /// The constant 0, in every arena.
    pub const FALSE: Self = Self(0);
    /// The constant 1, in every arena.
    pub const TRUE: Self = Self(1);

    pub fn constant(value: bool) -> Self {
        if value { Self::TRUE } else { Self::FALSE }
    }
}

/// A one-bit signal, and how it is computed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Node {
    Constant(bool),
    /// The input bit at this position of an [`Assignment`](super::Assignment).
    Input(u32),
    And(NodeId, NodeId),
    Or(NodeId, NodeId),
    Not(NodeId),
}

impl Node {
    /// The nodes that this one reads, in the order in which they are written.
    pub fn operands(self) -> impl DoubleEndedIterator<Item = NodeId> {
        // Padding gives every kind of node the same type of iterator, without an allocation.
        const PADDING: NodeId = NodeId::FALSE;

        let (padded, count) = match self {
            Self::Constant(_) | Self::Input(_) => ([PADDING, PADDING], 0),
            Self::Not(a) => ([a, PADDING], 1),
            Self::And(a, b) | Self::Or(a, b) => ([a, b], 2),
        };
        padded.into_iter().take(count)
    }

    /// The word for this kind of node, as results show it.
    pub fn kind_name(self) -> &'static str {
        match self {
            Self::Constant(_) => "constant",
            Self::Input(_) => "input",
            Self::And(..) => "and",
            Self::Or(..) => "or",
            Self::Not(_) => "not",
        }
    }

    pub fn is_gate(self) -> bool {
        !matches!(self, Self::Constant(_) | Self::Input(_))
    }
}
