//! Finds the values that are forced: by a gate, as in the paper's step 3.1, or by a learnt clause.
//!
//! Most of the solver's time is spent here, so the steps for one literal are inlined into one loop.

use std::hint::select_unpredictable;

use super::Solver;
use super::clauses::{Remainder, Watch};
use super::variable::{Conflict, Reason, Truth, VarState};
use crate::engine::graph::{Graph, Lit, Var, Vertex};

/// Makes a literal true. It takes slices so that a loop can keep them in registers.
#[inline(always)]
fn record(lit: Lit, level: u32, reason: Reason, truths: &mut [Truth], states: &mut [VarState]) {
    truths[lit.index()] = Truth::True;
    truths[(!lit).index()] = Truth::False;

    let state = &mut states[lit.var().index()];
    state.level = level;
    state.reason = reason;
}

impl Solver<'_> {
    #[inline(always)]
    pub(super) fn assign(&mut self, lit: Lit, reason: Reason) {
        let level = self.level();
        record(lit, level, reason, &mut self.truths, &mut self.states);
        self.trail.push(lit);
    }

    /// Follows each new literal of the trail, until nothing more is forced or there is a conflict.
    pub(super) fn propagate(&mut self, graph: &Graph) -> Result<(), Conflict> {
        while let Some(&lit) = self.trail.get(self.propagated) {
            self.propagated += 1;
            self.work += 1;

            let vertex = graph.vertex(lit.var());
            if !self.states[lit.var().index()].is_active && self.active.len() < self.most_active {
                self.activate(lit.var(), vertex);
            }

            self.propagate_gates(lit)?;
            self.extend_frontier(vertex);
            if !self.clauses.lists[lit.index()].watches.is_empty() {
                self.propagate_learnt(lit)?;
            }
        }
        Ok(())
    }

    /// A vertex is activated only once, so this is kept out of the loop.
    #[inline(never)]
    fn activate(&mut self, var: Var, vertex: Vertex) {
        self.states[var.index()].is_active = true;
        self.active.push(var);
        self.clauses.add_gate_clauses(var, vertex);
    }

    /// Visits the clauses of the active gates in which `made_true` has made a literal false.
    #[inline(always)]
    fn propagate_gates(&mut self, made_true: Lit) -> Result<(), Conflict> {
        let level = self.level();
        let remainders = &self.clauses.lists[made_true.index()].remainders[..];
        let truths = &mut self.truths[..];
        let states = &mut self.states[..];

        for &Remainder { first, second } in remainders {
            let first_truth = truths[first.index()];
            let second_truth = truths[second.index()];
            if !first_truth.is_unit_or_conflict(second_truth) {
                continue;
            }

            let is_second_false = second_truth == Truth::False;
            let (forced, falsified) =
                select_unpredictable(is_second_false, (first, second), (second, first));
            let reason = Reason::Gate([!made_true, falsified]);
            if first_truth == second_truth {
                return Err(Conflict {
                    lit: forced,
                    reason,
                });
            }

            record(forced, level, reason, truths, states);
            self.trail.push(forced);
        }
        Ok(())
    }

    /// A gate that has a value while both its operands are open needs a reason, so they become
    /// candidates for a decision. What holds at level 0 follows from the circuit, and needs none.
    #[inline(always)]
    fn extend_frontier(&mut self, vertex: Vertex) {
        if let Some([a, b]) = vertex.operands()
            && self.truth(a).both_open(self.truth(b))
            && !self.level_starts.is_empty()
        {
            self.frontier.push(a.var());
            self.frontier.push(b.var());
        }
    }

    /// Visits the learnt clauses that watch the negation of `made_true`. After a conflict, the
    /// rest of the watches are only kept.
    fn propagate_learnt(&mut self, made_true: Lit) -> Result<(), Conflict> {
        let mut watches = std::mem::take(&mut self.clauses.lists[made_true.index()].watches);
        let mut kept = 0;
        let mut outcome = Ok(());

        for place in 0..watches.len() {
            let mut watch = watches[place];
            if outcome.is_ok() && self.truth(watch.blocker) != Truth::True {
                if self.move_watch(&mut watch, !made_true) {
                    continue;
                }

                let lit = watch.blocker;
                let reason = Reason::Clause(watch.clause);
                match self.truth(lit) {
                    Truth::True => {}
                    Truth::Open => self.assign(lit, reason),
                    Truth::False => outcome = Err(Conflict { lit, reason }),
                }
            }
            watches[kept] = watch;
            kept += 1;
        }

        watches.truncate(kept);
        self.clauses.lists[made_true.index()].watches = watches;
        outcome
    }

    /// Tries to move a watch from a literal that has become false to one that is not, and returns
    /// whether it did. Either way, the clause's other watched literal becomes its first and the
    /// watch's blocker. If the watch stays, that literal is true already or is forced.
    #[inline(always)]
    fn move_watch(&mut self, watch: &mut Watch, falsified: Lit) -> bool {
        let literals = self.clauses.literals_mut(watch.clause);
        if literals[0] == falsified {
            literals.swap(0, 1);
        }
        watch.blocker = literals[0];
        if self.truths[watch.blocker.index()] == Truth::True {
            return false;
        }

        let is_not_false = |&place: &usize| self.truths[literals[place].index()] != Truth::False;
        let Some(replacement) = (2..literals.len()).find(is_not_false) else {
            return false;
        };
        literals.swap(1, replacement);

        let watched = literals[1];
        self.clauses.lists[(!watched).index()].watches.push(*watch);
        true
    }
}
