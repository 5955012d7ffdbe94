//! The learnt clauses, and the clauses that each literal bears on.

use smallvec::SmallVec;

use crate::engine::graph::Lit;

/// Where a clause's literals are.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct ClauseId {
    start: u32,
    end: u32,
}

#[derive(Clone, Copy)]
pub(super) struct Watch {
    pub clause: ClauseId,
    /// While this is true, the clause need not be read.
    pub blocker: Lit,
}

/// What to look at when a literal becomes true. For most literals it is one line of the cache.
#[derive(Default)]
#[repr(align(64))]
pub(super) struct Lists {
    /// From the active gates: one of the two must then be true. The second may be the constant.
    pub pairs: SmallVec<[[Lit; 2]; 4]>,
    /// The learnt clauses that watch its negation.
    pub watches: Vec<Watch>,
}

#[derive(Default)]
pub(super) struct Clauses {
    literals: Vec<Lit>,
    /// Oldest first, each with the number of levels that it had when it was learnt.
    all: Vec<(ClauseId, u32)>,
    /// By literal.
    pub lists: Vec<Lists>,
    kept_last_time: usize,
}

impl Clauses {
    pub fn grow(&mut self, variables: usize) {
        self.lists.resize_with(2 * variables, Lists::default);
    }

    pub fn len(&self) -> usize {
        self.all.len()
    }

    pub fn literals(&self, clause: ClauseId) -> &[Lit] {
        &self.literals[clause.start as usize..clause.end as usize]
    }

    pub fn literals_mut(&mut self, clause: ClauseId) -> &mut [Lit] {
        &mut self.literals[clause.start as usize..clause.end as usize]
    }

    pub fn add(&mut self, literals: &[Lit], glue: u32) -> ClauseId {
        let clause = ClauseId {
            start: self.literals.len() as u32,
            end: (self.literals.len() + literals.len()) as u32,
        };
        self.literals.extend_from_slice(literals);
        self.all.push((clause, glue));
        for (watched, blocker) in [(literals[0], literals[1]), (literals[1], literals[0])] {
            self.lists[(!watched).index()]
                .watches
                .push(Watch { clause, blocker });
        }
        clause
    }

    /// Only at level 0, where no reason is ever read. `keeps` is given a clause's age and glue.
    pub fn retain(
        &mut self,
        keeps: impl Fn((usize, u32)) -> bool,
        mut dropped: impl FnMut(&[Lit]),
    ) {
        let (literals, all) = (
            std::mem::take(&mut self.literals),
            std::mem::take(&mut self.all),
        );
        let of = |clause: ClauseId| &literals[clause.start as usize..clause.end as usize];
        all.iter()
            .flat_map(|&(clause, _)| &of(clause)[..2])
            .for_each(|&watched| self.lists[(!watched).index()].watches.clear());
        for (nth, &(clause, glue)) in all.iter().enumerate() {
            if keeps((all.len() - nth, glue)) {
                self.add(of(clause), glue);
            } else {
                dropped(of(clause));
            }
        }
        self.kept_last_time = self.all.len();
    }

    /// When there are many, keeps the recent ones and those that span few levels.
    pub fn reduce(&mut self, dropped: impl FnMut(&[Lit])) {
        let count = self.all.len();
        if count > self.kept_last_time + 3000 {
            self.retain(
                |(age, glue)| age < 1000 || glue <= 3 || glue <= 6 && age < count * 3 / 4,
                dropped,
            );
        }
    }
}
