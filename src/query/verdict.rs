//! The verdict on one output bit.

/// What one output bit can be.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Verdict {
    /// It can be 1. It can be 0 too, unless a limit left that open.
    Satisfiable,
    /// It is always 1.
    Tautology,
    /// It is always 0.
    Contradiction,
    /// It was not settled.
    Unknown,
}

impl Verdict {
    /// The word that results show.
    pub fn name(self) -> &'static str {
        match self {
            Self::Satisfiable => "satisfiable",
            Self::Tautology => "tautology",
            Self::Contradiction => "contradiction",
            Self::Unknown => "unknown",
        }
    }
}
