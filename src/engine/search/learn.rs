//! From a conflict to a clause that prevents it, by the first unique implication point.

use super::Search;
use super::propagate::{Conflict, Reason};
use crate::engine::graph::{Graph, Lit};

/// How far back minimisation follows reasons.
const DEEPEST: u32 = 24;

impl Search<'_> {
    /// The false literals of a reason, one at a time.
    #[inline(always)]
    fn cause(&self, reason: Reason, nth: usize) -> Option<Lit> {
        match reason {
            Reason::Gate(lits) => lits.get(nth).copied(),
            Reason::Clause(clause) => self.clauses.literals(clause).get(nth + 1).copied(),
        }
    }

    /// Returns whether it is new and of the current level, and so is still to be resolved.
    #[inline(always)]
    fn note(&mut self, lit: Lit) -> bool {
        let state = &mut self.states[lit.var().index()];
        if state.level == 0 || std::mem::replace(&mut state.is_seen, true) {
            return false;
        }
        self.marked.push(lit.var());
        self.frontier.bump(lit.var());
        let is_current = state.level as usize == self.levels.len();
        if !is_current {
            self.learnt.push(lit);
        }
        is_current
    }

    /// Learns the clause, jumps back, and assigns what it then forces.
    pub(super) fn learn(&mut self, graph: &Graph, (lit, mut reason): Conflict) {
        self.learnt.clear();
        self.learnt.push(Lit::FALSE);
        let (mut unresolved, mut at) = (usize::from(self.note(lit)), self.trail.len());
        self.learnt[0] = loop {
            let mut nth = 0;
            while let Some(cause) = self.cause(reason, nth) {
                unresolved += usize::from(self.note(cause));
                nth += 1;
            }
            at -= 1;
            while !self.states[self.trail[at].var().index()].is_seen {
                at -= 1;
            }
            unresolved -= 1;
            if unresolved == 0 {
                break !self.trail[at];
            }
            reason = self.states[self.trail[at].var().index()].reason;
        };

        let mut learnt = std::mem::take(&mut self.learnt);
        let levels = learnt.iter().fold(0_u64, |levels, lit| {
            levels | 1 << (self.states[lit.var().index()].level % 64)
        });
        let asserted = learnt[0];
        learnt.retain(|&lit| lit == asserted || !self.is_implied(lit, levels, 0));
        self.marked
            .drain(..)
            .for_each(|var| self.states[var.index()].is_seen = false);
        self.frontier.decay();
        self.proof
            .iter()
            .for_each(|proof| proof.add(graph, &learnt));

        let level = |at: usize| self.states[learnt[at].var().index()].level;
        match (1..learnt.len())
            .max_by_key(|&at| level(at))
            .map(|at| (at, level(at)))
        {
            Some((second, level)) => {
                learnt.swap(1, second);
                self.backjump(level);
                let clause = self.clauses.add(&learnt, levels.count_ones());
                self.assign(asserted, Reason::Clause(clause));
            }
            None => {
                self.backjump(0);
                self.assign(asserted, Reason::DECISION);
            }
        }
        self.learnt = learnt;
    }

    /// Whether the literal's falsity follows from that of others in the clause.
    fn is_implied(&mut self, lit: Lit, levels: u64, depth: u32) -> bool {
        let reason = self.states[lit.var().index()].reason;
        if reason == Reason::DECISION || depth > DEEPEST {
            return false;
        }
        let mut nth = 0;
        while let Some(cause) = self.cause(reason, nth) {
            let state = self.states[cause.var().index()];
            if !state.is_seen && state.level > 0 {
                if levels >> (state.level % 64) & 1 == 0
                    || !self.is_implied(cause, levels, depth + 1)
                {
                    return false;
                }
                self.states[cause.var().index()].is_seen = true;
                self.marked.push(cause.var());
            }
            nth += 1;
        }
        true
    }
}
