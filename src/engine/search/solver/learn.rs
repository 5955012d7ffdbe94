//! Conflict analysis: from a conflict to a clause that prevents it.
//!
//! The conflict is resolved with reasons until one literal of the current level is left, which is
//! the first unique implication point. Then the literals that the others imply are dropped.

use super::Solver;
use super::variable::{Conflict, Reason};
use crate::engine::graph::{Graph, Lit};

/// How far back minimisation follows reasons.
const MOST_DEPTH: u32 = 24;

/// A set of decision levels. It keeps each modulo 64, so it may seem to hold more than it does.
#[derive(Clone, Copy, Default)]
struct LevelSet {
    bits: u64,
}

impl LevelSet {
    fn insert(&mut self, level: u32) {
        self.bits |= 1 << (level % u64::BITS);
    }

    fn may_contain(self, level: u32) -> bool {
        self.bits >> (level % u64::BITS) & 1 == 1
    }

    fn len(self) -> u32 {
        self.bits.count_ones()
    }
}

impl Solver<'_> {
    /// Learns the clause, jumps back, and assigns what the clause then forces.
    pub(super) fn learn(&mut self, graph: &Graph, conflict: Conflict) {
        self.resolve(conflict);
        let mut learnt = std::mem::take(&mut self.learnt);

        let mut levels = LevelSet::default();
        for &lit in &learnt {
            levels.insert(self.level_of(lit));
        }

        let asserted = learnt[0];
        learnt.retain(|&lit| lit == asserted || !self.is_implied(lit, levels, 0));
        self.clear_seen();
        self.frontier.decay();

        if let Some(proof) = self.proof {
            proof.add(graph.proof_clause(&learnt));
        }
        if let Some(member) = &mut self.member {
            member.note_learnt(&learnt, levels.len());
        }
        self.backjump_and_assert(&mut learnt, levels.len());
        self.learnt = learnt;
    }

    /// Leaves the clause in `self.learnt`, with its one literal of the current level first.
    fn resolve(&mut self, conflict: Conflict) {
        self.learnt.clear();
        // This holds the first place until its literal is known.
        self.learnt.push(Lit::FALSE);

        let mut unresolved = usize::from(self.add_to_resolvent(conflict.lit));
        let mut reason = conflict.reason;
        let mut place = self.trail.len();
        loop {
            let mut nth = 0;
            while let Some(antecedent) = self.antecedent(reason, nth) {
                unresolved += usize::from(self.add_to_resolvent(antecedent));
                nth += 1;
            }

            // The next pivot is the latest literal of the trail that is in the resolvent.
            place -= 1;
            while !self.states[self.trail[place].var().index()].is_seen {
                place -= 1;
            }
            let pivot = self.trail[place];

            unresolved -= 1;
            if unresolved == 0 {
                self.learnt[0] = !pivot;
                return;
            }
            reason = self.states[pivot.var().index()].reason;
        }
    }

    /// One of the false literals of a reason. They are taken by number, because an iterator would
    /// borrow the solver while the caller changes it.
    #[inline(always)]
    fn antecedent(&self, reason: Reason, nth: usize) -> Option<Lit> {
        match reason {
            Reason::Gate(lits) => lits.get(nth).copied(),
            Reason::Clause(clause) => self.clauses.literals(clause).get(nth + 1).copied(),
        }
    }

    /// Returns whether the literal is new and of the current level, and so is still to be resolved.
    #[inline(always)]
    fn add_to_resolvent(&mut self, lit: Lit) -> bool {
        let state = &mut self.states[lit.var().index()];
        if state.level == 0 || state.is_seen {
            return false;
        }
        state.is_seen = true;
        self.seen.push(lit.var());
        self.frontier.bump(lit.var());

        let is_current = state.level as usize == self.level_starts.len();
        if !is_current {
            self.learnt.push(lit);
        }
        is_current
    }

    /// Whether the literal's falsity follows from that of others in the clause, whose levels are
    /// `levels`.
    fn is_implied(&mut self, lit: Lit, levels: LevelSet, depth: u32) -> bool {
        let reason = self.states[lit.var().index()].reason;
        if reason == Reason::DECISION || depth > MOST_DEPTH {
            return false;
        }

        let mut nth = 0;
        while let Some(antecedent) = self.antecedent(reason, nth) {
            nth += 1;
            let state = self.states[antecedent.var().index()];
            if state.is_seen || state.level == 0 {
                continue;
            }
            if !levels.may_contain(state.level) || !self.is_implied(antecedent, levels, depth + 1) {
                return false;
            }
            self.states[antecedent.var().index()].is_seen = true;
            self.seen.push(antecedent.var());
        }
        true
    }

    /// Jumps back to the level at which the clause forces its first literal, and assigns that.
    fn backjump_and_assert(&mut self, learnt: &mut [Lit], glue: u32) {
        let asserted = learnt[0];
        let Some(latest) = (1..learnt.len()).max_by_key(|&place| self.level_of(learnt[place]))
        else {
            // A clause of one literal holds at level 0, where no reason is read.
            self.backjump(0);
            self.assign(asserted, Reason::DECISION);
            return;
        };

        learnt.swap(1, latest);
        self.backjump(self.level_of(learnt[1]));
        let clause = self.clauses.add_learnt(learnt, glue);
        self.assign(asserted, Reason::Clause(clause));
    }

    fn level_of(&self, lit: Lit) -> u32 {
        self.states[lit.var().index()].level
    }

    pub(super) fn clear_seen(&mut self) {
        for var in self.seen.drain(..) {
            self.states[var.index()].is_seen = false;
        }
    }
}
