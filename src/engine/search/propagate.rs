//! Forced values: by a gate, as in the paper's step 3.1, or by a learnt clause.

use super::clauses::{ClauseId, Watch};
use super::{NONE, Search, Truth};
use crate::engine::graph::{Graph, Lit, Var, Vertex};

#[derive(Clone, Copy)]
pub(super) struct Gate {
    pub output: Var,
    pub a: Lit,
    pub b: Lit,
    pub is_xor: bool,
}

/// A link in a variable's list of the active gates that read it.
#[derive(Clone, Copy)]
pub(super) struct Reader {
    pub gate: Gate,
    pub next: u32,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reason {
    /// The false literals that force the value. If there is only one, it is given twice.
    Gate([Lit; 2]),
    Clause(ClauseId),
}

impl Reason {
    pub const DECISION: Self = Self::Gate([Lit::FALSE; 2]);
}

/// A literal that is false, though the reason forces it.
pub(super) type Conflict = (Lit, Reason);

impl Search<'_> {
    #[inline(always)]
    pub(super) fn assign(&mut self, lit: Lit, reason: Reason) {
        (self.truths[lit.index()], self.truths[(!lit).index()]) = (Truth::True, Truth::False);
        let state = &mut self.states[lit.var().index()];
        (state.level, state.reason) = (self.levels.len() as u32, reason);
        self.trail.push(lit);
    }

    #[inline(always)]
    fn force(&mut self, lit: Lit, because: [Lit; 2]) -> Result<(), Conflict> {
        match self.truth(lit) {
            Truth::Open => self.assign(lit, Reason::Gate(because)),
            Truth::False => return Err((lit, Reason::Gate(because))),
            Truth::True => {}
        }
        Ok(())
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
        let (var, vertex) = (lit.var(), graph.vertex(lit.var()));
        if let Some([a, b]) = vertex.operands() {
            let gate = Gate { output: var, a, b, is_xor: matches!(vertex, Vertex::Xor(..)) };
            if !std::mem::replace(&mut self.states[var.index()].is_active, true) {
                for operand in [a, b] {
                    let next = std::mem::replace(&mut self.states[operand.var().index()].first_reader, self.readers.len() as u32);
                    self.readers.push(Reader { gate, next });
                }
            }
            self.examine(gate)?;
            // What holds at level 0 follows from the circuit, and needs no reason.
            if self.truth(a) == Truth::Open && self.truth(b) == Truth::Open && !self.levels.is_empty() {
                self.frontier.push(a.var());
                self.frontier.push(b.var());
            }
        }
        let mut next = self.states[var.index()].first_reader;
        while next != NONE {
            let reader = self.readers[next as usize];
            self.examine(reader.gate)?;
            next = reader.next;
        }
        if self.clauses.watches[lit.index()].is_empty() { Ok(()) } else { self.visit_clauses(lit) }
    }

    #[inline(always)]
    fn examine(&mut self, Gate { output, a, b, is_xor }: Gate) -> Result<(), Conflict> {
        use Truth::{False, Open, True};
        let y = Lit::of(output);
        let (of_y, of_a, of_b) = (self.truth(y), self.truth(a), self.truth(b));
        if is_xor {
            let [(p, of_p), (q, of_q), (r, _)] = match (of_a, of_b) {
                (Open, _) => [(y, of_y), (b, of_b), (a, of_a)],
                (_, Open) => [(y, of_y), (a, of_a), (b, of_b)],
                _ => [(a, of_a), (b, of_b), (y, of_y)],
            };
            if of_p == Open || of_q == Open {
                return Ok(());
            }
            return self.force(r.negated_if(of_p == of_q), [p.negated_if(of_p == True), q.negated_if(of_q == True)]);
        }
        match (of_y, of_a, of_b) {
            (_, False, _) => self.force(!y, [a, a]),
            (_, _, False) => self.force(!y, [b, b]),
            (_, True, True) => self.force(y, [!a, !b]),
            (True, ..) => self.force(a, [!y, !y]).and_then(|()| self.force(b, [!y, !y])),
            (False, True, _) => self.force(!b, [y, !a]),
            (False, _, True) => self.force(!a, [y, !b]),
            _ => Ok(()),
        }
    }

    /// Two watched literals for each clause, which are its first two.
    fn visit_clauses(&mut self, made_true: Lit) -> Result<(), Conflict> {
        let mut watches = std::mem::take(&mut self.clauses.watches[made_true.index()]);
        let (mut kept, mut outcome) = (0, Ok(()));
        for at in 0..watches.len() {
            let Watch { clause, mut blocker } = watches[at];
            if outcome.is_ok() && self.truth(blocker) != Truth::True {
                let literals = self.clauses.literals_mut(clause);
                if literals[0] == !made_true {
                    literals.swap(0, 1);
                }
                blocker = literals[0];
                if self.truths[blocker.index()] != Truth::True {
                    if let Some(open) = (2..literals.len()).find(|&at| self.truths[literals[at].index()] != Truth::False) {
                        literals.swap(1, open);
                        let watched = !literals[1];
                        self.clauses.watches[watched.index()].push(Watch { clause, blocker });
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
        self.clauses.watches[made_true.index()] = watches;
        outcome
    }
}
