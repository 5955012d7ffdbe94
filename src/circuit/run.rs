//! What a design is given, and what it shows, over some cycles of its clock.

use rustc_hash::FxHashMap;

use super::{Assignment, NodeId};

/// One edge of one of a design's inputs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct ClockEdge {
    pub input: NodeId,
    pub is_rising: bool,
}

impl ClockEdge {
    pub fn name(self) -> &'static str {
        if self.is_rising { "rising" } else { "falling" }
    }
}

/// A start, and the inputs of each cycle. In a cycle the inputs change, everything settles, the
/// outputs are looked at, and then the clock has its edge.
#[derive(Clone, Debug)]
pub(crate) struct Run {
    /// What each register holds before the first cycle.
    pub start: Vec<bool>,
    /// There is at least one. The registers' positions have what they hold in that cycle, and the
    /// clock has the level that it leaves at its edge.
    pub cycles: Vec<Assignment>,
    /// Whether the first cycle is that of the reset, which is not judged.
    pub has_reset: bool,
}

impl Run {
    /// The judged cycles are numbered from 0.
    pub fn last_number(&self) -> usize {
        self.cycles.len() - 1 - usize::from(self.has_reset)
    }

    /// The cycle that shows the answer.
    pub fn last(&self) -> &Assignment {
        &self.cycles[self.cycles.len() - 1]
    }
}

/// The values of a design's ports and probes in each cycle of a run.
pub(crate) struct Waveform {
    pub clock: Option<ClockEdge>,
    pub has_reset: bool,
    /// Where each node's values are in a row.
    pub columns: FxHashMap<NodeId, usize>,
    /// A row for each cycle. `None` is an `x`.
    pub rows: Vec<Vec<Option<bool>>>,
}

impl Waveform {
    /// The judged cycles are numbered from 0.
    pub fn cycle_name(&self, index: usize) -> String {
        match index.checked_sub(self.has_reset.into()) {
            Some(number) => number.to_string(),
            None => "reset".into(),
        }
    }

    pub fn value(&self, cycle: usize, node: NodeId) -> Option<bool> {
        self.rows[cycle][self.columns[&node]]
    }

    /// Takes nodes with the least significant first, and gives `0`, `1` or `x` for each with the
    /// most significant first.
    pub fn digits(&self, cycle: usize, nodes: impl DoubleEndedIterator<Item = NodeId>) -> String {
        let digit = |node| match self.value(cycle, node) {
            Some(true) => '1',
            Some(false) => '0',
            None => 'x',
        };
        nodes.rev().map(digit).collect()
    }
}
