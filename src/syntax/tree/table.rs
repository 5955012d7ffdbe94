//! A table that says what a stored bit becomes when an input changes. A sequential primitive has
//! one, and so has a Liberty cell with a `statetable`.

use super::ExprId;
use crate::source::Span;

/// A table from a format that names its inputs.
#[derive(Clone, Debug)]
pub(crate) struct StateTable {
    pub inputs: Vec<ExprId>,
    /// The net that it drives.
    pub state: ExprId,
    /// The first row that matches counts, and without one the state becomes unknown.
    pub rows: Vec<StateRow>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(crate) struct StateRow {
    pub inputs: Vec<Transitions>,
    /// The present state that it is for, or `None` for either.
    pub state: Option<bool>,
    pub next: NextState,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum NextState {
    Becomes(bool),
    Stays,
    Unknown,
}

/// A set of the four things that an input can do at one moment: stay 0, rise, fall or stay 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Transitions(u8);

impl Transitions {
    /// `test` is given an input's levels before and after.
    pub fn matching(test: impl Fn(bool, bool) -> bool) -> Self {
        let mut set = 0;
        for before in [false, true] {
            for after in [false, true] {
                if test(before, after) {
                    set |= Transition { before, after }.bit();
                }
            }
        }
        Self(set)
    }

    pub fn any() -> Self {
        Self::matching(|_, _| true)
    }

    /// The input is at this level afterwards, however it got there.
    pub fn level(level: bool) -> Self {
        Self::matching(|_, after| after == level)
    }

    pub fn contains(self, transition: Transition) -> bool {
        self.0 & transition.bit() != 0
    }

    pub fn overlaps(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    pub fn is_empty(self) -> bool {
        self.0 == 0
    }
}

/// An input's levels just before and just after some moment.
#[derive(Clone, Copy)]
pub(crate) struct Transition {
    pub before: bool,
    pub after: bool,
}

impl Transition {
    pub fn steady(level: bool) -> Self {
        Self {
            before: level,
            after: level,
        }
    }

    fn bit(self) -> u8 {
        1 << (2 * u8::from(self.before) + u8::from(self.after))
    }
}
