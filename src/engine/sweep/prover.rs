//! Decides whether the two literals of a pair are equal, by the cheapest method first.
//!
//! The methods are small truth tables, a search near the pair, a short search, large truth tables
//! and a long search. A prover only reads the graph, and knows nothing of how pairs are chosen.

use std::sync::atomic::AtomicBool;

use super::budget::SweepBudget;
use super::nearby::NearbySearch;
use super::pair::{Cases, Pair, Rivals};
use super::prospect::Prospect;
use super::sampling::sample_pair;
use super::window::Window;
use crate::engine::graph::{Graph, Lit};
use crate::engine::search::{Allowance, Exchange, Model, Solution, Solver};
use crate::engine::settings::Settings;
use crate::support::budget::Limit;

/// By how much large tables get less work before the first search than after it.
const EARLY_TABLES_DIVISOR: u64 = 16;

/// The last search pauses for random patterns when this part of it is over.
const BEFORE_SAMPLING_DIVISOR: u64 = 16;

/// Questions are easy while they leave fewer learnt clauses each than this.
const EASY_CLAUSES_PER_QUESTION: usize = 12;
/// Where little is learnt, little is lost by starting afresh this many times sooner.
const EASY_RECYCLING_DIVISOR: usize = 20;

/// This many operations on a block count as one propagation.
const TABLE_WORK_PER_PROPAGATION: u64 = 16;

/// In a small cone a conflict takes few propagations, but as long as this many in a large one.
const LEAST_COST_OF_CONFLICT: u64 = 200;

/// What was found out about a pair.
pub(super) enum Comparison {
    /// The new literal equals this one, which is the earlier one or a rival.
    Equal(Lit),
    /// The two differ under this model.
    Different(Model),
    /// Nothing, at a cost of this many propagations.
    Undecided { cost: u64 },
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
    /// Set for as long as large tables keep proving pairs, once they have outdone a search.
    tries_tables_early: bool,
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
            tries_tables_early: false,
        }
    }

    /// Has its solver share clauses with those of other threads, and give up when it is overtaken.
    pub fn join(&mut self, exchange: &'a Exchange, thread: usize, is_overtaken: &'a AtomicBool) {
        self.solver.join(exchange, thread);
        self.solver.is_overtaken = Some(is_overtaken);
    }

    /// Searches a pair that another thread is searching too, but from the other case. Each gains
    /// from what the other learns.
    pub fn help(&mut self, graph: &Graph, pair: Pair) -> Result<Comparison, Limit> {
        let mut cases = pair.differences();
        cases.reverse();
        self.refute(graph, pair, &mut cases, self.budget.last_search)
    }

    /// Takes the learnt clauses, which nothing needs after the sweep, out of the proof.
    pub fn finish(mut self, graph: &Graph) {
        self.solver.recycle(graph);
    }

    pub fn compare(
        &mut self,
        graph: &Graph,
        pair: Pair,
        rivals: Rivals,
        prospect: Prospect,
    ) -> Result<Comparison, Limit> {
        if self.has_equal_tables(graph, pair, self.budget.small_table_work)
            || self.nearby.proves(graph, pair)?
        {
            return Ok(Comparison::Equal(pair.earlier));
        }

        if self.tries_tables_early {
            if self.has_equal_large_tables(graph, pair, EARLY_TABLES_DIVISOR) {
                return Ok(Comparison::Equal(pair.earlier));
            }
            self.tries_tables_early = false;
        }

        self.settings.stop.check()?;
        self.questions += 1;
        self.recycle_if_due(graph);

        let work_before = self.work();
        let mut cases = pair.differences();
        let mut comparison =
            self.refute(graph, pair, &mut cases, prospect.first_search(&self.budget))?;

        if matches!(comparison, Comparison::Undecided { .. }) && !self.solver.is_overtaken() {
            if let Some(rival) = self.equal_rival(graph, pair, rivals, prospect)? {
                return Ok(Comparison::Equal(rival));
            }
            if self.has_equal_large_tables(graph, pair, 1) {
                self.tries_tables_early = true;
                return Ok(Comparison::Equal(pair.earlier));
            }
            if let Some(allowance) = prospect.last_search(&self.budget) {
                comparison = self.search_at_length(graph, pair, &mut cases, allowance)?;
            }
        }

        self.account_for(&mut comparison, self.work() - work_before);
        Ok(comparison)
    }

    /// In logic full of XORs, a search can take seconds to find a difference that one pattern in a
    /// million shows. So when it is well under way, it pauses for random patterns.
    fn search_at_length(
        &mut self,
        graph: &Graph,
        pair: Pair,
        cases: &mut Cases,
        allowance: Allowance,
    ) -> Result<Comparison, Limit> {
        let start = self.budget.last_search.divided_by(BEFORE_SAMPLING_DIVISOR);
        if allowance.conflicts <= start.conflicts {
            return self.refute(graph, pair, cases, allowance);
        }

        let comparison = self.refute(graph, pair, cases, start)?;
        if !matches!(comparison, Comparison::Undecided { .. }) || self.solver.is_overtaken() {
            return Ok(comparison);
        }
        if let Some(model) = sample_pair(graph, pair, self.budget.sampling_work, self.settings) {
            return Ok(Comparison::Different(model));
        }
        self.refute(graph, pair, cases, allowance)
    }

    /// A rival that a short search proves equal to the pair's new literal.
    fn equal_rival(
        &mut self,
        graph: &Graph,
        pair: Pair,
        rivals: Rivals,
        prospect: Prospect,
    ) -> Result<Option<Lit>, Limit> {
        if !matches!(prospect, Prospect::Good | Prospect::Fair) {
            return Ok(None);
        }

        let allowance = prospect.first_search(&self.budget);
        for earlier in rivals.into_iter().flatten() {
            let pair = Pair { earlier, ..pair };
            let comparison = self.refute(graph, pair, &mut pair.differences(), allowance)?;
            if matches!(comparison, Comparison::Equal(_)) {
                return Ok(Some(earlier));
            }
        }
        Ok(None)
    }

    /// Truth tables can add nothing to a proof, so they step aside for one.
    fn has_equal_tables(&mut self, graph: &Graph, pair: Pair, most_work: u64) -> bool {
        most_work > 0
            && self.settings.proof.is_none()
            && self.window.proves(graph, pair, most_work, self.settings)
    }

    fn has_equal_large_tables(&mut self, graph: &Graph, pair: Pair, divisor: u64) -> bool {
        let most_work = self.budget.large_table_work / divisor;
        self.has_equal_tables(graph, pair, most_work)
            || self.settings.proof.is_none()
                && self
                    .window
                    .proves_at_inputs(graph, pair, most_work, self.settings)
    }

    /// Searches the cases from the last. Those that are refuted are removed, so that a later search
    /// does not repeat them.
    fn refute(
        &mut self,
        graph: &Graph,
        pair: Pair,
        cases: &mut Cases,
        allowance: Allowance,
    ) -> Result<Comparison, Limit> {
        while let Some(case) = cases.last() {
            match self.solver.solve_within(graph, case, allowance) {
                Solution::Unsatisfiable => cases.pop(),
                Solution::Satisfiable(model) => return Ok(Comparison::Different(model)),
                Solution::Unknown(Limit::Budget) => {
                    let cost = allowance.conflicts.saturating_mul(LEAST_COST_OF_CONFLICT);
                    let cost = cost.min(allowance.propagations);
                    return Ok(Comparison::Undecided { cost });
                }
                Solution::Unknown(limit) => return Err(limit),
            };
        }
        Ok(Comparison::Equal(pair.earlier))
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
    fn account_for(&mut self, comparison: &mut Comparison, cost: u64) {
        match comparison {
            Comparison::Equal(_) => self.nearby.note_missed_proof(cost),
            Comparison::Different(_) => {}
            Comparison::Undecided { cost: total } => *total = cost.max(*total),
        }
        self.nearby.note_full_search(cost);
    }
}
