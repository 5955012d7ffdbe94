//! Decides whether the two literals of a pair are equal, by the cheapest method first.
//!
//! The methods are small truth tables, a search near the pair, a short search, large truth tables
//! and a long search. A prover only reads the graph, and knows nothing of how pairs are chosen.

use super::budget::SweepBudget;
use super::nearby::NearbySearch;
use super::pair::{Cases, Pair};
use super::window::Window;
use crate::engine::graph::Graph;
use crate::engine::search::{Model, Solution, Solver};
use crate::engine::settings::Settings;
use crate::support::budget::Limit;

/// By how much the first search on a doubtful pair is shorter than on others.
const DOUBTFUL_CONFLICTS_DIVISOR: u64 = 10;

/// Questions are easy while they leave fewer learnt clauses each than this.
const EASY_CLAUSES_PER_QUESTION: usize = 12;
/// Where little is learnt, little is lost by starting afresh this many times sooner.
const EASY_RECYCLING_DIVISOR: usize = 20;

/// This many operations on a block count as one propagation.
const TABLE_WORK_PER_PROPAGATION: u64 = 16;

/// What was found out about a pair.
pub(super) enum Comparison {
    Equal,
    /// The two differ under this model.
    Different(Model),
    Undecided,
}

/// How likely a search is to decide a pair.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Prospect {
    Good,
    /// The pair depends on one that stayed undecided, so it gets only a very short search.
    Doubtful,
}

/// The methods of proof, and the account of what they have cost.
pub(super) struct Prover<'a> {
    settings: &'a Settings,
    budget: SweepBudget,
    window: Window,
    nearby: NearbySearch<'a>,
    solver: Solver<'a>,
    /// How many pairs the solver has been asked about since it was recycled.
    questions: usize,
    /// The propagations that have gone on pairs that stayed undecided.
    wasted: u64,
}

impl<'a> Prover<'a> {
    pub fn new(settings: &'a Settings, budget: SweepBudget) -> Self {
        Self {
            settings,
            budget,
            window: Window::default(),
            nearby: NearbySearch::new(settings, &budget),
            solver: Solver::new(settings),
            questions: 0,
            wasted: 0,
        }
    }

    pub fn has_budget_left(&self) -> bool {
        self.wasted <= self.budget.wasted_propagations
    }

    /// Takes the learnt clauses, which nothing needs after the sweep, out of the proof.
    pub fn finish(mut self, graph: &Graph) {
        self.solver.recycle(graph);
    }

    pub fn compare(
        &mut self,
        graph: &Graph,
        pair: Pair,
        prospect: Prospect,
    ) -> Result<Comparison, Limit> {
        if self.has_equal_tables(graph, pair, self.budget.small_table_work)
            || self.nearby.proves(graph, pair)?
        {
            return Ok(Comparison::Equal);
        }

        self.settings.stop.check()?;
        self.questions += 1;
        self.recycle_if_due(graph);

        let work_before = self.work();
        let mut cases = pair.differences();
        let mut conflicts = self.budget.conflicts_before_large_tables;
        if prospect == Prospect::Doubtful {
            conflicts /= DOUBTFUL_CONFLICTS_DIVISOR;
        }
        let mut comparison = self.refute(graph, &mut cases, conflicts)?;

        if matches!(comparison, Comparison::Undecided) {
            if self.has_equal_tables(graph, pair, self.budget.large_table_work) {
                return Ok(Comparison::Equal);
            }
            if prospect == Prospect::Good {
                let conflicts = self.budget.conflicts_after_large_tables;
                comparison = self.refute(graph, &mut cases, conflicts)?;
            }
        }

        self.account_for(&comparison, self.work() - work_before);
        Ok(comparison)
    }

    /// Truth tables can add nothing to a proof, so they step aside for one.
    fn has_equal_tables(&mut self, graph: &Graph, pair: Pair, most_work: u64) -> bool {
        most_work > 0
            && self.settings.proof.is_none()
            && self.window.proves(graph, pair, most_work, self.settings)
    }

    /// Searches the cases from the last. Those that are refuted are removed, so that a later search
    /// does not repeat them.
    fn refute(
        &mut self,
        graph: &Graph,
        cases: &mut Cases,
        conflicts: u64,
    ) -> Result<Comparison, Limit> {
        while let Some(case) = cases.last() {
            match self.solver.solve(graph, case, conflicts) {
                Solution::Unsatisfiable => cases.pop(),
                Solution::Satisfiable(model) => return Ok(Comparison::Different(model)),
                Solution::Unknown(Limit::Budget) => return Ok(Comparison::Undecided),
                Solution::Unknown(limit) => return Err(limit),
            };
        }
        Ok(Comparison::Equal)
    }

    fn recycle_if_due(&mut self, graph: &Graph) {
        let interval = self.budget.recycling_interval;
        let is_easy = self.solver.learnt_count() < self.questions * EASY_CLAUSES_PER_QUESTION;
        let most_questions = if is_easy {
            interval / EASY_RECYCLING_DIVISOR
        } else {
            interval
        };

        if self.questions > most_questions && self.solver.active_gates() > interval {
            self.solver.recycle(graph);
            self.questions = 0;
        }
    }

    /// The work of the full searches and the truth tables so far, in propagations.
    fn work(&self) -> u64 {
        self.solver.work() + self.window.work() / TABLE_WORK_PER_PROPAGATION
    }

    /// Records the cost of a comparison that ended in a full search.
    fn account_for(&mut self, comparison: &Comparison, cost: u64) {
        match comparison {
            Comparison::Equal => self.nearby.note_missed_proof(cost),
            Comparison::Different(_) => {}
            Comparison::Undecided => self.wasted += cost,
        }
        self.nearby.note_full_search(cost);
    }
}
