//! A search that sees only the gates nearest to a pair.
//!
//! In a deep cone, a full search spends its time far from the pair. This one is tried first, for
//! as long as what its proofs save pays for its failures. All costs are in propagations.

use super::budget::SweepBudget;
use super::pair::Pair;
use crate::engine::graph::Graph;
use crate::engine::search::{Solution, Solver};
use crate::engine::settings::Settings;
use crate::support::budget::{Limit, Stop};

const MOST_CONFLICTS: u64 = 40;

/// Roughly what one attempt takes.
const ATTEMPT_COST: u64 = 2_000;
const FIRST_CREDIT: u64 = 4 * ATTEMPT_COST;
const MOST_CREDIT: u64 = 100 * ATTEMPT_COST;

/// An attempt is charged this many times its propagations.
const CHARGE_FACTOR: u64 = 3;
/// A proof by a full search earns the credit of its cost divided by this.
const MISSED_PROOF_DIVISOR: u64 = 16;

/// No full search counts as costing more than this.
const MOST_COUNTED_COST: u64 = 20 * ATTEMPT_COST;
/// The average cost of a full search reflects about this many of the latest.
const AVERAGED_SEARCHES: u64 = 16;
/// There is nothing to save while a full search costs less than this for each gate seen here.
const LEAST_COST_PER_GATE: u64 = 5;

/// A solver with a limit on its gates, and the account that says whether to use it.
pub(super) struct NearbySearch<'a> {
    solver: Solver<'a>,
    stop: &'a Stop,
    gates: usize,
    conflicts: u64,
    /// What it may still spend.
    credit: u64,
    /// The average cost of recent full searches, which is what a proof here saves.
    full_search_cost: u64,
}

impl<'a> NearbySearch<'a> {
    pub fn new(settings: &'a Settings, budget: &SweepBudget) -> Self {
        Self {
            solver: Solver::with_most_gates(settings, budget.nearby_gates),
            stop: &settings.stop,
            gates: budget.nearby_gates,
            conflicts: budget.conflicts_before_large_tables.min(MOST_CONFLICTS),
            credit: FIRST_CREDIT,
            full_search_cost: ATTEMPT_COST,
        }
    }

    /// Whether it proves the pair equal. A false result says nothing about the pair.
    pub fn proves(&mut self, graph: &Graph, pair: Pair) -> Result<bool, Limit> {
        let is_full_search_cheap = self.full_search_cost < self.gates as u64 * LEAST_COST_PER_GATE;
        if self.credit < ATTEMPT_COST || is_full_search_cheap {
            return Ok(false);
        }

        let work_before = self.solver.work();
        let is_equal = self.refutes_differences(graph, pair);

        let saved = if is_equal { self.full_search_cost } else { 0 };
        let charge = (self.solver.work() - work_before) * CHARGE_FACTOR;
        self.credit = (self.credit + saved)
            .saturating_sub(charge)
            .min(MOST_CREDIT);

        self.stop.check()?;
        Ok(is_equal)
    }

    /// Earns some credit for a proof that took a full search, so that this one is tried again.
    pub fn note_missed_proof(&mut self, cost: u64) {
        self.credit += cost.min(MOST_COUNTED_COST) / MISSED_PROOF_DIVISOR;
    }

    pub fn note_full_search(&mut self, cost: u64) {
        let earlier = self.full_search_cost * (AVERAGED_SEARCHES - 1);
        self.full_search_cost = (earlier + cost.min(MOST_COUNTED_COST)) / AVERAGED_SEARCHES;
    }

    fn refutes_differences(&mut self, graph: &Graph, pair: Pair) -> bool {
        for case in pair.differences() {
            let solution = self.solver.solve(graph, &case, self.conflicts);
            // The next case needs room for the gates that are nearest to it.
            self.solver.recycle(graph);

            if !matches!(solution, Solution::Unsatisfiable) {
                return false;
            }
        }
        true
    }
}
