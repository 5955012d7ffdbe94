//! A question about one node, and its answer.

use super::Assignment;
use super::NodeId;
use crate::support::budget::Limit;

/// Can this node take this value?
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Goal {
    pub node: NodeId,
    pub value: bool,
}

impl Goal {
    /// Which of 64 patterns meet the goal, given every node's values under them.
    pub fn met_by(self, values: &[u64]) -> u64 {
        let word = values[self.node.index()];
        if self.value { word } else { !word }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Answer {
    Satisfiable(Assignment),
    Unsatisfiable,
    Unknown(Limit),
}

impl Answer {
    pub fn witness(&self) -> Option<&Assignment> {
        if let Self::Satisfiable(pattern) = self {
            Some(pattern)
        } else {
            None
        }
    }

    pub fn into_witness(self) -> Option<Assignment> {
        if let Self::Satisfiable(pattern) = self {
            Some(pattern)
        } else {
            None
        }
    }
}
