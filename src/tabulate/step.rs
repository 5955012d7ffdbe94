//! The record of what the procedure did, which `--trace` prints.

use super::basis::Basis;
use super::rows::Rows;
use crate::circuit::{Goal, NodeId};

/// One event of the procedure.
#[derive(Clone, Debug)]
pub(crate) enum Step {
    /// A run of the heuristic starts, from tables that hold only constants.
    Begin { goal: Goal, purpose: Purpose },
    /// A net gets a value, and the rows that disagree with it are deleted.
    Assign {
        net: NodeId,
        value: bool,
        cause: Cause,
        deletions: Vec<Deletion>,
    },
    /// The gate's degree has fallen to 0.
    Conflict { gate: NodeId, basis: Basis },
    /// The goal's net is a constant already, so there is nothing to assign to it.
    AlreadyFixed { net: NodeId, value: bool },
    /// Every input has a value, and these rows are left.
    Solution { rows: Vec<GateRows> },
}

/// What a run of the heuristic is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Purpose {
    /// The pre-processor asks whether a gate is constant.
    PreProcess,
    /// The caller wants inputs that meet a goal.
    Solve,
}

/// Why a net gets its value.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Cause {
    /// Step 1: it is the value that the run asks for.
    Goal,
    /// Step 3.1: the gate has only this row left.
    Forced {
        gate: NodeId,
        row: usize,
        basis: Basis,
    },
    /// Step 3.2: it was chosen for an input of this gate, which had this degree.
    Choice { gate: NodeId, degree: u32 },
    /// It is a literal 0 or 1 of the design, or a result of the pre-processor.
    Constant(Basis),
}

impl Cause {
    /// What a value with this cause rests on.
    pub fn basis(self) -> Basis {
        match self {
            Self::Goal => Basis::Proof,
            Self::Choice { .. } => Basis::FreeChoice,
            Self::Forced { basis, .. } | Self::Constant(basis) => basis,
        }
    }
}

/// Some rows of one gate.
#[derive(Clone, Copy, Debug)]
pub(crate) struct GateRows {
    pub gate: NodeId,
    pub rows: Rows,
}

/// What one assignment does to one gate.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Deletion {
    pub deleted: GateRows,
    /// The gate's degree afterwards.
    pub degree: u32,
}
