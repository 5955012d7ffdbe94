//! What the solver knows of one variable: its value, and why it has it.

use super::clauses::ClauseId;
use crate::engine::graph::Lit;

/// The value of a literal. The numbers let one comparison of a sum test two literals at once.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub(super) enum Truth {
    True = 0,
    Open = 2,
    False = 3,
}

impl Truth {
    /// Whether a clause of two literals with these values forces a value or is in conflict: one
    /// of them is false, and the other is not true.
    #[inline(always)]
    pub fn is_unit_or_conflict(self, other: Self) -> bool {
        self as u8 + other as u8 >= Self::Open as u8 + Self::False as u8
    }

    #[inline(always)]
    pub fn both_open(self, other: Self) -> bool {
        self as u8 + other as u8 == 2 * Self::Open as u8
    }
}

/// Takes the value from both literals of a variable.
#[inline(always)]
pub(super) fn unassign(truths: &mut [Truth], lit: Lit) {
    truths[lit.index()] = Truth::Open;
    truths[(!lit).index()] = Truth::Open;
}

/// Why a literal is true.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reason {
    /// The other literals of a gate's clause, which are false. If there is only one, the second is
    /// the constant.
    Gate([Lit; 2]),
    /// A learnt clause, which has the literal first.
    Clause(ClauseId),
}

impl Reason {
    /// Nothing forces the literal.
    pub const DECISION: Self = Self::Gate([Lit::FALSE; 2]);
}

/// A literal that is false, though the reason forces it to be true.
pub(super) struct Conflict {
    pub lit: Lit,
    pub reason: Reason,
}

/// All that is kept for a variable but its value and its activity.
#[derive(Clone, Copy)]
pub(super) struct VarState {
    /// The decision level at which it got its value.
    pub level: u32,
    pub reason: Reason,
    /// Whether the clauses of its gate have been entered.
    pub is_active: bool,
    /// Whether to put it back in the frontier when it loses its value.
    pub returns_to_frontier: bool,
    /// A mark for conflict analysis and for masking, which each clear it again.
    pub is_seen: bool,
    /// The value that it had last, which a decision tries first.
    pub saved_phase: bool,
}

impl VarState {
    pub const FRESH: Self = Self {
        level: 0,
        reason: Reason::DECISION,
        is_active: false,
        returns_to_frontier: false,
        is_seen: false,
        saved_phase: false,
    };
}
