//! How much searching a pair deserves.

use super::budget::SweepBudget;
use crate::engine::search::Allowance;

/// By how much the first search on a doubtful pair is shorter than on others.
const DOUBTFUL_DIVISOR: u64 = 10;

// By how much the last search is shorter on pairs of these prospects.
const FAIR_DIVISOR: u64 = 8;
const NEEDLESS_DIVISOR: u64 = 64;

/// How likely a search on a pair is to pay.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Prospect {
    Good,
    /// The sweep has wasted its budget, so the last search is cut short.
    Fair,
    /// The pair lies within one side of a miter, so the last search is very short.
    Needless,
    /// The pair depends on some that stayed undecided, so it gets only a very short search.
    Doubtful,
}

impl Prospect {
    pub fn first_search(self, budget: &SweepBudget) -> Allowance {
        let conflicts = budget.conflicts_before_large_tables;
        Allowance::of_conflicts(match self {
            Self::Doubtful => conflicts / DOUBTFUL_DIVISOR,
            Self::Good | Self::Fair | Self::Needless => conflicts,
        })
    }

    pub fn last_search(self, budget: &SweepBudget) -> Option<Allowance> {
        let allowance = budget.last_search;
        match self {
            Self::Good => Some(allowance),
            Self::Fair => Some(allowance.divided_by(FAIR_DIVISOR)),
            Self::Needless => Some(allowance.divided_by(NEEDLESS_DIVISOR)),
            Self::Doubtful => None,
        }
    }
}
