//! What the procedure did, for `--trace`.

use super::basis::Basis;
use super::rows::Rows;
use crate::circuit::{Goal, NodeId};

#[derive(Clone, Debug)]
pub(crate) enum Step {
    /// A run of the heuristic starts, from tables that hold only constants.
    Begin { goal: Goal, purpose: Purpose },
    Assign {
        net: NodeId,
        value: bool,
        cause: Cause,
        deletions: Vec<Deletion>,
    },
    /// The gate's degree is 0.
    Conflict { gate: NodeId, basis: Basis },
    /// The goal's net is a constant already, so there is nothing to run.
    AlreadyFixed { net: NodeId, value: bool },
    /// Every input has a value, and these rows are left.
    Solution { rows: Vec<(NodeId, Rows)> },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Purpose {
    PreProcess,
    Solve,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Cause {
    /// Step 1.
    Goal,
    /// Step 3.1: the gate has only this row.
    Forced {
        gate: NodeId,
        row: usize,
        basis: Basis,
    },
    /// Step 3.2.
    Choice { gate: NodeId, degree: u32 },
    /// A literal of the design, or a result of the pre-processor.
    Constant(Basis),
}

impl Cause {
    pub fn basis(self) -> Basis {
        match self {
            Self::Goal => Basis::Proof,
            Self::Choice { .. } => Basis::FreeChoice,
            Self::Forced { basis, .. } | Self::Constant(basis) => basis,
        }
    }
}

/// The rows that one assignment takes from one gate.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Deletion {
    pub gate: NodeId,
    pub deleted: Rows,
    pub left: Rows,
}
