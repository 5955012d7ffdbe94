//! Decisions: choosing one, making it, and taking it back.

use super::clauses::Remainder;
use super::variable::{Reason, Truth, unassign};
use super::{Parked, Solver};
use crate::engine::graph::Lit;

impl Solver<'_> {
    /// Opens a decision level. It stays empty for an assumption that is true already.
    pub(super) fn decide(&mut self, lit: Lit) {
        self.level_starts.push(self.trail.len());
        if self.truth(lit) == Truth::Open {
            self.assign(lit, Reason::DECISION);
        }
    }

    /// The most active operand of a gate that needs a reason, with a value that helps to give one.
    /// Returns `None` when every gate has its reason.
    pub(super) fn choose(&mut self) -> Option<Lit> {
        while let Some(var) = self.frontier.pop() {
            let saved = Lit::of(var).negated_if(!self.states[var.index()].saved_phase);
            if self.truth(saved) != Truth::Open {
                self.states[var.index()].returns_to_frontier = true;
                continue;
            }

            for choice in [saved, !saved] {
                if self.helps_to_justify(choice) {
                    self.states[var.index()].returns_to_frontier = true;
                    return Some(choice);
                }
            }

            let level = self.level();
            self.parked.push(Parked { var, level });
        }
        None
    }

    /// Whether the choice satisfies a clause of a gate that reads it, where the gate's output has
    /// a value that does not, and the other operand has none.
    #[inline]
    fn helps_to_justify(&self, choice: Lit) -> bool {
        let remainders = &self.clauses.lists[(!choice).index()].remainders;
        remainders.iter().any(|&Remainder { first, second }| {
            // A reader comes after its operands, and its output is first in their lists.
            self.truth(first) == Truth::False
                && self.truth(second) == Truth::Open
                && first.var() > choice.var()
        })
    }

    /// Undoes every level above this one. At level 0 no gate needs a reason, so nothing goes back
    /// into the frontier.
    pub(super) fn backjump(&mut self, level: u32) {
        let Some(&start) = self.level_starts.get(level as usize) else {
            return;
        };

        for lit in self.trail.drain(start..) {
            unassign(&mut self.truths, lit);
            let state = &mut self.states[lit.var().index()];
            state.saved_phase = !lit.is_negated();
            if std::mem::take(&mut state.returns_to_frontier) && level > 0 {
                self.frontier.push(lit.var());
            }
        }

        while let Some(parked) = self.parked.pop_if(|parked| parked.level > level) {
            if level > 0 {
                self.frontier.push(parked.var);
            }
        }

        self.level_starts.truncate(level as usize);
        self.propagated = start;
    }
}
