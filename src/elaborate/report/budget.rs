//! Counts the work and memory of a whole design against the size limits.

use super::recursion::InstanceStack;
use crate::diagnostic::{SizeLimit, SizeLimits};

/// The steps of work that are allowed for each cell of the size limit.
const STEPS_PER_CELL: usize = 12;

/// Each search for a similar name reads all names, so only the first few errors get one.
const MOST_SUGGESTIONS: usize = 60;

/// What a piece of work will take. Work on bits may be much even where it makes few cells.
#[derive(Clone, Copy)]
pub(crate) struct Cost {
    /// A step is about one operation on one bit. Memory other than cells is counted in steps too.
    pub steps: usize,
    /// The most cells that it adds.
    pub cells: usize,
}

impl Cost {
    /// The memory of one declared name.
    pub const NAME: Self = Self::steps(28);

    pub const fn steps(steps: usize) -> Self {
        Self { steps, cells: 0 }
    }
}

/// How much of each limit the design has used. `Reporter` turns a refusal into its error.
pub(crate) struct Budget {
    limits: SizeLimits,
    steps: usize,
    /// The cells of the finished modules.
    kept_cells: usize,
    /// The turns of all generate loops together.
    iterations: usize,
    /// How many instances, blocks and expressions enclose the work in hand.
    depth: usize,
    /// The instances among those.
    pub instances: InstanceStack,
    suggestions: usize,
    is_exhausted: bool,
}

impl Budget {
    pub fn new(limits: SizeLimits) -> Self {
        Self {
            limits,
            steps: 0,
            kept_cells: 0,
            iterations: 0,
            depth: 0,
            instances: InstanceStack::default(),
            suggestions: 0,
            is_exhausted: false,
        }
    }

    pub(super) fn limits(&self) -> &SizeLimits {
        &self.limits
    }

    pub fn limit(&self, limit: SizeLimit) -> usize {
        self.limits.get(limit)
    }

    /// Whether a limit was passed, so that all work is being abandoned.
    pub fn is_exhausted(&self) -> bool {
        self.is_exhausted
    }

    pub(super) fn exhaust(&mut self) {
        self.is_exhausted = true;
    }

    /// Counts the cells of a finished module.
    pub fn keep_cells(&mut self, count: usize) {
        self.kept_cells += count;
    }

    /// Counts a search for a similar name, and says whether it may be made.
    pub fn may_suggest(&mut self) -> bool {
        self.suggestions += 1;
        self.suggestions <= MOST_SUGGESTIONS
    }

    /// Counts work on a module that has `present_cells`, and says whether it fits the size limit.
    #[inline]
    pub(super) fn try_spend(&mut self, cost: Cost, present_cells: usize) -> bool {
        self.steps = self.steps.saturating_add(cost.steps);
        let cells = self
            .kept_cells
            .saturating_add(present_cells)
            .saturating_add(cost.cells);

        let size = self.limit(SizeLimit::Size);
        self.steps <= size.saturating_mul(STEPS_PER_CELL) && cells <= size
    }

    pub(super) fn try_iterate(&mut self) -> bool {
        self.iterations += 1;
        self.iterations <= self.limit(SizeLimit::Iterations)
    }

    pub(super) fn try_enter(&mut self) -> bool {
        if self.depth >= self.limit(SizeLimit::Depth) {
            return false;
        }
        self.depth += 1;
        true
    }

    pub(super) fn leave(&mut self) {
        self.depth -= 1;
    }
}
