//! What a conclusion rests on.

use crate::support::budget::Limit;

/// What a value or a conflict rests on. The paper makes no such distinction, and this is the
/// gap in its proof of completeness.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Basis {
    Proof,
    UnprovedConstant,
    FreeChoice,
}

impl Basis {
    /// Why a conclusion on this basis is not a verdict.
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
    /// Some gate has no row left.
    Conflict(Basis),
    Limit(Limit),
}

impl From<Limit> for Halt {
    fn from(limit: Limit) -> Self {
        Self::Limit(limit)
    }
}
