//! The one kind of question that engines are asked, and its answer.

use super::{Assignment, NodeId};
use crate::support::budget::Limit;

/// The question whether some assignment of the inputs gives this node this value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Goal {
    pub node: NodeId,
    pub value: bool,
}

impl Goal {
    /// The goal that the node is 1.
    pub fn one(node: NodeId) -> Self {
        Self { node, value: true }
    }

    /// Which of 64 patterns meet the goal, given every node's values under them.
    pub fn met_by(self, values: &[u64]) -> u64 {
        let word = values[self.node.index()];
        if self.value { word } else { !word }
    }
}

/// What is known about a goal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Answer {
    /// This assignment, the witness, meets the goal.
    Satisfiable(Assignment),
    /// It is proved that no assignment meets the goal.
    Unsatisfiable,
    /// Neither was established, for this reason.
    Unknown(Limit),
}

impl Answer {
    pub fn witness(&self) -> Option<&Assignment> {
        match self {
            Self::Satisfiable(pattern) => Some(pattern),
            Self::Unsatisfiable | Self::Unknown(_) => None,
        }
    }
}
