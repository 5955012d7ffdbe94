//! Passes short learnt clauses between solvers that work on one graph, each on its own thread.
//!
//! A learnt clause follows from the graph alone, so it holds for every solver. Along a carry
//! chain, each question builds on what was learnt for the last, whichever thread had that one.

use std::collections::VecDeque;
use std::sync::{Mutex, MutexGuard, PoisonError};

use smallvec::SmallVec;

use super::Solver;
use super::variable::{Reason, Truth};
use crate::engine::graph::Lit;

/// Clauses of more glue are seldom used again.
const MOST_GLUE: u32 = 6;

/// A solver's mailbox keeps only this many of the latest clauses.
const MOST_WAITING: usize = 4_000;

/// A mailbox for each solver.
pub(in crate::engine) struct Exchange {
    mailboxes: Vec<Mutex<VecDeque<SharedClause>>>,
}

#[derive(Clone)]
struct SharedClause {
    literals: SmallVec<[Lit; 12]>,
    glue: u32,
}

/// One solver's end of an exchange.
pub(super) struct Member<'a> {
    exchange: &'a Exchange,
    number: usize,
    /// What it has learnt and not yet sent.
    unsent: Vec<SharedClause>,
}

impl Exchange {
    pub fn new(solvers: usize) -> Self {
        Self {
            mailboxes: (0..solvers).map(|_| Mutex::default()).collect(),
        }
    }

    fn mailbox(&self, number: usize) -> MutexGuard<'_, VecDeque<SharedClause>> {
        let mailbox = self.mailboxes[number].lock();
        mailbox.unwrap_or_else(PoisonError::into_inner)
    }
}

impl Member<'_> {
    pub fn note_learnt(&mut self, literals: &[Lit], glue: u32) {
        if glue <= MOST_GLUE {
            let literals = SmallVec::from_slice(literals);
            self.unsent.push(SharedClause { literals, glue });
        }
    }

    pub fn forget_unsent(&mut self) {
        self.unsent.clear();
    }

    pub fn send(&mut self) {
        let others = (0..self.exchange.mailboxes.len()).filter(|&other| other != self.number);
        for other in others {
            let mut mailbox = self.exchange.mailbox(other);
            mailbox.extend(self.unsent.iter().cloned());
            let surplus = mailbox.len().saturating_sub(MOST_WAITING);
            mailbox.drain(..surplus);
        }
        self.unsent.clear();
    }
}

impl<'a> Solver<'a> {
    /// Has it share clauses, as the solver with this number. It must not be writing a proof.
    pub fn join(&mut self, exchange: &'a Exchange, number: usize) {
        self.member = Some(Member {
            exchange,
            number,
            unsent: Vec::new(),
        });
    }

    /// Takes the clauses that lie in the cone of the question. The others wait for a later one.
    /// The solver must be at level 0.
    pub(super) fn receive(&mut self) {
        let Some(Member {
            exchange, number, ..
        }) = self.member
        else {
            return;
        };

        exchange.mailbox(number).retain(|clause| {
            let is_in_cone = clause.literals.iter().all(|lit| self.is_in_cone(lit.var()));
            if is_in_cone {
                self.add_received(clause);
            }
            !is_in_cone
        });
    }

    /// A clause can only watch literals that have no value yet.
    fn add_received(&mut self, clause: &SharedClause) {
        if clause
            .literals
            .iter()
            .any(|&lit| self.truth(lit) == Truth::True)
        {
            return;
        }

        let mut open = clause.literals.clone();
        open.retain(|lit| self.truth(*lit) == Truth::Open);
        match open[..] {
            [] => {}
            [unit] => self.assign(unit, Reason::DECISION),
            _ => _ = self.clauses.add_learnt(&open, clause.glue),
        }
    }
}
