//! How much work a sweep may do.

use crate::engine::search::Allowance;

/// The budget of one sweep. Those of its fields that bound the work on one pair are in the order
/// in which the methods are tried.
#[derive(Clone, Copy, Debug)]
pub(in crate::engine) struct SweepBudget {
    /// The most batches of random patterns before the first proof.
    pub random_batches: u32,

    /// The operations on a block for a pair's first truth tables.
    pub small_table_work: u64,
    /// How many gates the search near a pair sees.
    pub nearby_gates: usize,
    /// The conflicts of a pair's first full search.
    pub conflicts_before_large_tables: u64,
    /// The operations on a block for a pair's truth tables when that search has failed.
    pub large_table_work: u64,
    /// A pair's last search.
    pub last_search: Allowance,
    /// The operations on a block for the random patterns that interrupt it.
    pub sampling_work: u64,

    /// How many undecided pairs on one path a vertex may lie above and still get the last search.
    pub tolerated_doubts: u8,

    /// The propagations that may be spent on pairs that stay undecided. After that, searches
    /// are cut short, and in the end the rest of the graph is only copied.
    pub wasted_propagations: u64,
    /// The solver starts afresh when it has had more questions than this, and has more active
    /// gates than this.
    pub recycling_interval: usize,
}

impl SweepBudget {
    pub fn with_less_for_hard_pairs(self, divisor: u64) -> Self {
        Self {
            last_search: self.last_search.divided_by(divisor),
            sampling_work: self.sampling_work / divisor,
            wasted_propagations: self.wasted_propagations / divisor,
            ..self
        }
    }
}
