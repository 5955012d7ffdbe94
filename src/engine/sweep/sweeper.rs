//! Copies the old graph into a new one vertex by vertex, hands out the pairs that come up, and
//! merges each vertex that is proved equal to an earlier one.

use super::agenda::Agenda;
use super::budget::SweepBudget;
use super::candidates::Candidates;
use super::pair::{Pair, Rivals};
use super::prospect::Prospect;
use super::prover::Comparison;

use crate::engine::graph::{Cones, Graph, GraphBuilder, Lit, Var};
use crate::engine::settings::Settings;
use crate::engine::sides::Sides;
use crate::support::budget::{Budget, Limit};

/// How many earlier literals one vertex is compared with, at most.
const MOST_COMPARISONS: u8 = 70;

/// How many of the latest undecided vertices are searched for those of one class.
const SEARCHED_FOR_RIVALS: usize = 256;

/// Once this many times the budget for waste is spent, the rest of the graph is only copied.
const MOST_WASTED_BUDGETS: u64 = 3;

/// Pairs that are not needed may waste the budget divided by this.
const NEEDLESS_WASTE_DIVISOR: u64 = 16;

/// The state of one sweep, which its threads share.
pub(super) struct Sweeper<'a> {
    old: &'a Graph,
    new: GraphBuilder<'a>,
    candidates: Candidates<'a>,
    agenda: Agenda,
    sides: Sides,
    /// What became of each old vertex.
    progress: Vec<Progress>,
    /// For each old vertex that is done, the new literal that equals it.
    copies: Vec<Lit>,
    /// What was found out about each new vertex.
    findings: Vec<Finding>,
    /// The old vertices whose pairs stayed undecided.
    undecided: Vec<Var>,

    budget: SweepBudget,
    /// The propagations that have gone on pairs that stayed undecided: those that are needed, and
    /// the others.
    wasted: u64,
    wasted_needlessly: u64,
    /// This has no limit of steps, and only watches for the stop.
    turns: Budget<'a>,
}

#[derive(Clone, Copy, Default)]
struct Progress {
    /// Its literal in the new graph before any merge, once it has been added.
    added: Option<Lit>,
    comparisons: u8,
    /// The most undecided pairs on a path to it that has no merged vertex.
    doubts: u8,
}

#[derive(Clone, Copy)]
enum Finding {
    /// It may yet be merged, so nothing reads it.
    Open,
    /// A thread is deciding a pair of it, as the copy of this old vertex.
    Taken(Var),
    /// The literal that it was merged into, or else its own.
    Final(Lit),
}

/// A pair for a thread to decide.
#[derive(Clone, Copy)]
pub(super) struct Job {
    /// The vertex whose copy is the pair's new literal.
    old_var: Var,
    pub pair: Pair,
    /// Other literals that the new one may equal, though they were not proved equal to the earlier.
    pub rivals: Rivals,
    pub prospect: Prospect,
    /// Whether the pairs above it are likely to depend on it.
    is_needed: bool,
}

impl<'a> Sweeper<'a> {
    pub fn new(
        old: &'a Graph,
        roots: &[Lit],
        candidates: Candidates<'a>,
        budget: SweepBudget,
        threads: usize,
        settings: &'a Settings,
    ) -> Self {
        Self {
            old,
            new: GraphBuilder::new(old.input_count(), old.len(), settings.proof.as_ref()),
            candidates,
            agenda: Agenda::new(old.len(), threads),
            sides: Sides::of(old, roots),
            progress: vec![Progress::default(); old.len()],
            copies: vec![Lit::FALSE; old.len()],
            findings: vec![Finding::Final(Lit::FALSE)],
            undecided: Vec::new(),
            budget,
            wasted: 0,
            wasted_needlessly: 0,
            turns: Budget::new(u64::MAX, &settings.stop),
        }
    }

    /// The new graph so far.
    pub fn graph(&self) -> &Graph {
        self.new.graph()
    }

    pub fn is_finished(&self) -> bool {
        self.agenda.is_finished()
    }

    /// Whether a thread that waits has reason to ask again.
    pub fn has_more_to_hand_out(&self) -> bool {
        self.agenda.has_next() || self.is_finished()
    }

    /// The new graph of a finished sweep, with a root for each of these old literals.
    pub fn into_cones(mut self, roots: &[Lit]) -> Cones {
        self.candidates.flush();
        Cones {
            roots: roots
                .iter()
                .map(|root| root.through(&self.copies))
                .collect(),
            graph: self.new.finish(),
        }
    }

    /// Copies vertices until one makes a pair. Returns `None` if all that are left must wait.
    pub fn next_job(&mut self, thread: usize) -> Result<Option<Job>, Limit> {
        while let Some(old_var) = self.agenda.next(thread) {
            self.turns.spend(1)?;
            if let Some(job) = self.take_turn(old_var, thread) {
                return Ok(Some(job));
            }
        }
        Ok(None)
    }

    /// Takes the result of a job.
    pub fn record(&mut self, job: Job, comparison: Comparison, thread: usize) {
        let Job { old_var, pair, .. } = job;
        match comparison {
            Comparison::Equal(equal) => self.conclude(old_var, pair.new, equal, thread),
            Comparison::Different(model) => {
                self.candidates.add_counterexample(old_var, &model);
                self.findings[pair.new.var().index()] = Finding::Open;
                self.agenda.repeat(old_var, thread);
                // An earlier vertex with the same copy may have become its leader.
                self.agenda.wake_waiters(old_var, thread);
            }
            Comparison::Undecided { cost } => {
                if job.is_needed {
                    self.wasted += cost;
                } else {
                    self.wasted_needlessly += cost;
                }
                self.undecided.push(old_var);
                let doubts = &mut self.progress[old_var.index()].doubts;
                *doubts = doubts.saturating_add(u8::from(job.is_needed));
                self.conclude(old_var, pair.new, pair.new, thread);
            }
        }
    }

    /// Finishes the vertex, or makes it wait, or finds a pair for it.
    fn take_turn(&mut self, old_var: Var, thread: usize) -> Option<Job> {
        let new = self.add(old_var)?;

        // Hashing may have found a vertex that has had its turn.
        match self.findings[new.var().index()] {
            Finding::Open => {}
            Finding::Taken(other) => {
                self.agenda.wait(old_var, other);
                return None;
            }
            Finding::Final(replacement) => {
                self.progress[old_var.index()].doubts = 0;
                self.conclude(
                    old_var,
                    new,
                    replacement.negated_if(new.is_negated()),
                    thread,
                );
                return None;
            }
        }

        let progress = &mut self.progress[old_var.index()];
        let may_compare = progress.comparisons < MOST_COMPARISONS
            && self.wasted / MOST_WASTED_BUDGETS <= self.budget.wasted_propagations;
        let mut earlier = None;
        let mut is_needed = true;
        if may_compare && let Some(leader) = self.candidates.leader(old_var) {
            if !self.agenda.is_done(leader.var()) {
                self.agenda.wait(old_var, leader.var());
                return None;
            }
            is_needed = !self.sides.is_within_one(old_var, leader);
            earlier = self
                .candidates
                .propose(leader, new, self.new.graph(), &self.copies);
        }
        let Some(earlier) = earlier else {
            self.conclude(old_var, new, new, thread);
            return None;
        };

        progress.comparisons += 1;
        self.findings[new.var().index()] = Finding::Taken(old_var);
        Some(Job {
            old_var,
            pair: Pair { new, earlier },
            rivals: self.rivals(old_var),
            prospect: self.prospect(old_var, is_needed),
            is_needed,
        })
    }

    /// The vertex's literal in the new graph, unless it must wait for an operand.
    fn add(&mut self, old_var: Var) -> Option<Lit> {
        if let Some(new) = self.progress[old_var.index()].added {
            return Some(new);
        }

        let mut doubts = 0;
        for operand in self.old.vertex(old_var).each_operand().map(Lit::var) {
            if !self.agenda.is_done(operand) {
                self.agenda.wait(old_var, operand);
                return None;
            }
            doubts = doubts.max(self.progress[operand.index()].doubts);
        }

        let new = self.new.copy(self.old, old_var, &self.copies);
        self.findings.resize(self.new.graph().len(), Finding::Open);
        self.progress[old_var.index()] = Progress {
            added: Some(new),
            comparisons: 0,
            doubts,
        };
        Some(new)
    }

    /// The copies of the latest undecided vertices of its class. Where two gates of one design
    /// differ on next to no pattern, a gate of the other is easily proved equal to only one of them.
    fn rivals(&self, old_var: Var) -> Rivals {
        let own_leader = self.candidates.leader(old_var);
        let latest = self.undecided.iter().rev().take(SEARCHED_FOR_RIVALS);
        let mut rivals = latest.filter_map(|&other| {
            let (own, others) = own_leader.zip(self.candidates.leader(other))?;
            let is_negated = own.is_negated() != others.is_negated();
            (own.var() == others.var()).then(|| self.copies[other.index()].negated_if(is_negated))
        });
        std::array::from_fn(|_| rivals.next())
    }

    fn prospect(&self, old_var: Var, is_needed: bool) -> Prospect {
        let budget = self.budget.wasted_propagations;
        if self.progress[old_var.index()].doubts > self.budget.tolerated_doubts {
            return Prospect::Doubtful;
        }

        match is_needed {
            true if self.wasted <= budget => Prospect::Good,
            true => Prospect::Fair,
            false if self.wasted_needlessly <= budget / NEEDLESS_WASTE_DIVISOR => {
                Prospect::Needless
            }
            false => Prospect::Doubtful,
        }
    }

    /// Has the readers of the old vertex, whose copy is `new`, use `replacement`.
    fn conclude(&mut self, old_var: Var, new: Lit, replacement: Lit, thread: usize) {
        if replacement != new {
            self.progress[old_var.index()].doubts = 0;
        }
        self.findings[new.var().index()] = Finding::Final(replacement.negated_if(new.is_negated()));
        self.copies[old_var.index()] = replacement;
        self.agenda.finish(old_var, thread);
    }
}
