//! One constant, input or gate of an arena.

use crate::support::index::index_type;

index_type! {
    /// A constant, input or gate. A gate's operands have smaller indices than the gate.
    NodeId
}

impl NodeId {
    pub const FALSE: Self = Self(0);
    pub const TRUE: Self = Self(1);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Node {
    Constant(bool),
    /// The input bit at this position of an [`Assignment`].
    Input(u32),
    And(NodeId, NodeId),
    Or(NodeId, NodeId),
    Not(NodeId),
}

impl Node {
    pub fn operands(self) -> impl DoubleEndedIterator<Item = NodeId> {
        let (pair, count) = match self {
            Self::Constant(_) | Self::Input(_) => ([NodeId::FALSE; 2], 0),
            Self::And(a, b) | Self::Or(a, b) => ([a, b], 2),
            Self::Not(a) => ([a; 2], 1),
        };
        pair.into_iter().take(count)
    }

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
