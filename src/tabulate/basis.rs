//! Section 5 of the paper: which of the heuristic's conclusions are justified.
//!
//! The paper takes every conflict for a proof that the goal cannot be met. It argues that a free
//! choice is safe once no sub-circuit is constant, and that is false: a conflict after a choice
//! refutes the choice, not the goal. `examples/wrong_claim.v` shows it with five gates.
//!
//! So each value in the tables carries the [`Basis`] that it rests on, and so does each conflict.
//! That changes no step of the procedure. It only decides what may be called a verdict.

use crate::support::budget::Limit;

/// What a value or a conflict rests on, from the firmest to the weakest. Whatever follows from
/// several values has the weakest of their bases, which is the greatest in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Basis {
    /// Only the goal, the gates, and constants that were proved.
    Proof,
    /// A constant that the pre-processor took from a conflict which was no proof.
    UnprovedConstant,
    /// A choice of step 3.2.
    FreeChoice,
}

impl Basis {
    /// Why a conclusion on this basis is not a verdict, unless it is one.
    pub fn doubt(self) -> Option<Limit> {
        match self {
            Self::Proof => None,
            Self::UnprovedConstant => Some(Limit::UnprovedConstant),
            Self::FreeChoice => Some(Limit::FreeChoice),
        }
    }
}

/// Why the heuristic ended without a solution.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Halt {
    /// Some gate has no row left, or the goal's net is a constant of the other value.
    Conflict(Basis),
    /// The budget ran out, or the work was stopped.
    Limit(Limit),
}

impl From<Limit> for Halt {
    fn from(limit: Limit) -> Self {
        Self::Limit(limit)
    }
}
