//! The solver's clauses, indexed by the literals that they must be looked at for.
//!
//! The clauses of a gate have at most three literals, and are written out in the list of each.
//! A learnt clause is stored once, and watches its first two literals.

use std::ops::Range;

use smallvec::SmallVec;

use crate::engine::graph::{Lit, Var, Vertex};

/// The learnt clauses are reduced when there are this many more than the last reduction kept.
const REDUCTION_INTERVAL: usize = 3000;
/// A reduction keeps a clause that is younger than this, counted in clauses.
const YOUNG_AGE: usize = 1000;
/// It keeps a clause of up to this much glue for ever.
const LOW_GLUE: u32 = 3;
/// It keeps a clause of up to this much glue unless it is in the oldest quarter.
const MIDDLE_GLUE: u32 = 6;

/// Where a learnt clause's literals are.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct ClauseId {
    start: u32,
    end: u32,
}

impl ClauseId {
    fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// What is left of a gate's clause when one of its literals is false. One of these two must then
/// be true.
#[derive(Clone, Copy)]
pub(super) struct Remainder {
    /// In the list of an operand, this is the literal of the gate's output.
    pub first: Lit,
    /// This is the constant false if the clause has only two literals.
    pub second: Lit,
}

/// A learnt clause in the list of a literal that it watches.
#[derive(Clone, Copy)]
pub(super) struct Watch {
    pub clause: ClauseId,
    /// Another literal of the clause. While it is true, the clause need not be read.
    pub blocker: Lit,
}

/// What to look at when a literal becomes true. For most literals it is one line of the cache.
#[derive(Default)]
#[repr(align(64))]
pub(super) struct Lists {
    /// The clauses of active gates that hold its negation.
    pub remainders: SmallVec<[Remainder; 4]>,
    /// The learnt clauses that watch its negation.
    pub watches: Vec<Watch>,
}

#[derive(Clone, Copy)]
struct Learnt {
    clause: ClauseId,
    /// How many decision levels it spanned when it was learnt. Those with few are the most useful.
    glue: u32,
}

#[derive(Default)]
pub(super) struct Clauses {
    /// The lists of each literal.
    pub lists: Vec<Lists>,
    /// The learnt clauses, oldest first.
    learnt: Vec<Learnt>,
    /// Their literals, end to end.
    literals: Vec<Lit>,
    kept_last_time: usize,
}

impl Clauses {
    pub fn grow(&mut self, variables: usize) {
        self.lists.resize_with(2 * variables, Lists::default);
    }

    /// Enters the clauses that define a vertex.
    #[inline]
    pub fn add_gate_clauses(&mut self, var: Var, vertex: Vertex) {
        let output = Lit::of(var);
        match vertex {
            Vertex::And(a, b) => {
                self.add_binary(!output, a);
                self.add_binary(!output, b);
                self.add_ternary(output, !a, !b);
            }
            Vertex::Xor(a, b) => {
                self.add_ternary(!output, a, b);
                self.add_ternary(!output, !a, !b);
                self.add_ternary(output, !a, b);
                self.add_ternary(output, a, !b);
            }
            Vertex::False | Vertex::Input(_) => {}
        }
    }

    #[inline]
    fn add_binary(&mut self, output: Lit, operand: Lit) {
        self.add_remainder(output, operand, Lit::FALSE);
        self.add_remainder(operand, output, Lit::FALSE);
    }

    #[inline]
    fn add_ternary(&mut self, output: Lit, a: Lit, b: Lit) {
        self.add_remainder(output, a, b);
        self.add_remainder(a, output, b);
        self.add_remainder(b, output, a);
    }

    #[inline]
    fn add_remainder(&mut self, without: Lit, first: Lit, second: Lit) {
        let remainders = &mut self.lists[(!without).index()].remainders;
        remainders.push(Remainder { first, second });
    }

    /// Empties the variable's lists of the clauses of gates.
    pub fn remove_gate_clauses(&mut self, var: Var) {
        let lit = Lit::of(var);
        self.lists[lit.index()].remainders.clear();
        self.lists[(!lit).index()].remainders.clear();
    }

    pub fn learnt_count(&self) -> usize {
        self.learnt.len()
    }

    pub fn literals(&self, clause: ClauseId) -> &[Lit] {
        &self.literals[clause.range()]
    }

    pub fn literals_mut(&mut self, clause: ClauseId) -> &mut [Lit] {
        &mut self.literals[clause.range()]
    }

    /// Adds a clause of two literals or more.
    pub fn add_learnt(&mut self, literals: &[Lit], glue: u32) -> ClauseId {
        let clause = ClauseId {
            start: self.literals.len() as u32,
            end: (self.literals.len() + literals.len()) as u32,
        };
        self.literals.extend_from_slice(literals);
        self.learnt.push(Learnt { clause, glue });

        self.watch(clause, literals[0], literals[1]);
        self.watch(clause, literals[1], literals[0]);
        clause
    }

    fn watch(&mut self, clause: ClauseId, watched: Lit, blocker: Lit) {
        let watches = &mut self.lists[(!watched).index()].watches;
        watches.push(Watch { clause, blocker });
    }

    /// When there are many learnt clauses, keeps only the young ones and those of little glue.
    pub fn reduce(&mut self, on_removal: impl FnMut(&[Lit])) {
        let count = self.learnt.len();
        if count <= self.kept_last_time + REDUCTION_INTERVAL {
            return;
        }

        let is_useful = |age, glue| {
            age < YOUNG_AGE || glue <= LOW_GLUE || (glue <= MIDDLE_GLUE && age < count * 3 / 4)
        };
        self.retain_learnt(is_useful, on_removal);
    }

    pub fn remove_learnt(&mut self, on_removal: impl FnMut(&[Lit])) {
        self.retain_learnt(|_, _| false, on_removal);
    }

    /// Keeps the clauses for whose age and glue `keeps` is true. They get new ids, so this must be
    /// called only at level 0, where no reason is ever read.
    fn retain_learnt(
        &mut self,
        keeps: impl Fn(usize, u32) -> bool,
        mut on_removal: impl FnMut(&[Lit]),
    ) {
        let old_literals = std::mem::take(&mut self.literals);
        let old_clauses = std::mem::take(&mut self.learnt);

        for old in &old_clauses {
            for &watched in &old_literals[old.clause.range()][..2] {
                self.lists[(!watched).index()].watches.clear();
            }
        }

        for (nth, old) in old_clauses.iter().enumerate() {
            let literals = &old_literals[old.clause.range()];
            let age = old_clauses.len() - nth;
            if keeps(age, old.glue) {
                self.add_learnt(literals, old.glue);
            } else {
                on_removal(literals);
            }
        }
        self.kept_last_time = self.learnt.len();
    }
}
