//! Forced values: by a gate, as in the paper's step 3.1, or by a learnt clause.

use super::clauses::{ClauseId, Watch};
use super::{Search, State, Truth};
use crate::engine::graph::{Graph, Lit, Var, Vertex};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reason {
    /// The false literals that force the value. If there is only one, the other is the constant.
    Gate([Lit; 2]),
    Clause(ClauseId),
}

impl Reason {
    pub const DECISION: Self = Self::Gate([Lit::FALSE; 2]);
}

/// A literal that is false, though the reason forces it.
pub(super) type Conflict = (Lit, Reason);

#[inline(always)]
fn record(lit: Lit, level: u32, reason: Reason, truths: &mut [Truth], states: &mut [State]) {
    (truths[lit.index()], truths[(!lit).index()]) = (Truth::True, Truth::False);
    let state = &mut states[lit.var().index()];
    (state.level, state.reason) = (level, reason);
}

impl Search<'_> {
    #[inline(always)]
    pub(super) fn assign(&mut self, lit: Lit, reason: Reason) {
        record(
            lit,
            self.levels.len() as u32,
            reason,
            &mut self.truths,
            &mut self.states,
        );
        self.trail.push(lit);
    }

    pub(super) fn propagate(&mut self, graph: &Graph) -> Option<Conflict> {
        while let Some(&lit) = self.trail.get(self.propagated) {
            self.propagated += 1;
            self.work += 1;
            if let Err(conflict) = self.follow(graph, lit) {
                return Some(conflict);
            }
        }
        None
    }

    #[inline(always)]
    fn follow(&mut self, graph: &Graph, lit: Lit) -> Result<(), Conflict> {
        let vertex = graph.vertex(lit.var());
        if !self.states[lit.var().index()].is_active && self.active.len() < self.most_active {
            self.activate(lit.var(), vertex);
        }
        let (pairs, level) = (
            &self.clauses.lists[lit.index()].pairs[..],
            self.levels.len() as u32,
        );
        let (truths, states) = (&mut self.truths[..], &mut self.states[..]);
        for &[p, q] in pairs {
            let (of_p, of_q) = (truths[p.index()], truths[q.index()]);
            if of_p as u8 + of_q as u8 >= Truth::Open as u8 + Truth::False as u8 {
                let (forced, because) =
                    std::hint::select_unpredictable(of_q == Truth::False, (p, q), (q, p));
                let reason = Reason::Gate([!lit, because]);
                if of_p == of_q {
                    return Err((forced, reason));
                }
                record(forced, level, reason, truths, states);
                self.trail.push(forced);
            }
        }
        // What holds at level 0 follows from the circuit, and needs no reason.
        if let Some([a, b]) = vertex.operands()
            && self.truth(a) as u8 + self.truth(b) as u8 == 2 * Truth::Open as u8
            && !self.levels.is_empty()
        {
            self.frontier.push(a.var());
            self.frontier.push(b.var());
        }
        if self.clauses.lists[lit.index()].watches.is_empty() {
            Ok(())
        } else {
            self.visit_clauses(lit)
        }
    }

    /// Enters the gate's clauses, each with the output first in its operands' lists.
    #[inline(never)]
    fn activate(&mut self, var: Var, vertex: Vertex) {
        self.states[var.index()].is_active = true;
        self.active.push(var);
        let (y, mut enter) = (Lit::of(var), |cause: Lit, pair| {
            self.clauses.lists[cause.index()].pairs.push(pair)
        });
        let ternary: &[[Lit; 3]] = match vertex {
            Vertex::And(a, b) => {
                for operand in [a, b] {
                    enter(y, [operand, Lit::FALSE]);
                    enter(!operand, [!y, Lit::FALSE]);
                }
                &[[y, !a, !b]]
            }
            Vertex::Xor(a, b) => &[[!y, a, b], [!y, !a, !b], [y, !a, b], [y, a, !b]],
            Vertex::False | Vertex::Input(_) => &[],
        };
        for &[output, p, q] in ternary {
            enter(!output, [p, q]);
            enter(!p, [output, q]);
            enter(!q, [output, p]);
        }
    }

    /// Two watched literals for each clause, which are its first two.
    fn visit_clauses(&mut self, made_true: Lit) -> Result<(), Conflict> {
        let mut watches = std::mem::take(&mut self.clauses.lists[made_true.index()].watches);
        let (mut kept, mut outcome) = (0, Ok(()));
        for at in 0..watches.len() {
            let Watch {
                clause,
                mut blocker,
            } = watches[at];
            if outcome.is_ok() && self.truth(blocker) != Truth::True {
                let literals = self.clauses.literals_mut(clause);
                if literals[0] == !made_true {
                    literals.swap(0, 1);
                }
                blocker = literals[0];
                if self.truths[blocker.index()] != Truth::True {
                    if let Some(open) = (2..literals.len())
                        .find(|&at| self.truths[literals[at].index()] != Truth::False)
                    {
                        literals.swap(1, open);
                        let watched = !literals[1];
                        self.clauses.lists[watched.index()]
                            .watches
                            .push(Watch { clause, blocker });
                        continue;
                    }
                    match self.truth(blocker) {
                        Truth::False => outcome = Err((blocker, Reason::Clause(clause))),
                        _ => self.assign(blocker, Reason::Clause(clause)),
                    }
                }
            }
            watches[kept] = Watch { clause, blocker };
            kept += 1;
        }
        watches.truncate(kept);
        self.clauses.lists[made_true.index()].watches = watches;
        outcome
    }
}
