//! Section 3 of the paper: the circuit truth table (CTT) and the degree table (DT).
//!
//! The CTT has a column for each net, and a row for each line of each gate's truth table. The DT
//! lists each gate's *live* rows, which are those that have not been deleted.
//!
//! Written out for n inputs and m gates, the CTT has O(nm + m²) cells. But a row is deleted only
//! when it disagrees with the value of one of its gate's nets, so the live rows follow from those
//! values. Only the values are stored. That takes O(m) space, and forgetting a value brings its
//! rows back.

use std::collections::VecDeque;

use super::basis::{Basis, Halt};
use super::fanout::Fanout;
use super::rows::{Pin, Rows, pins};
use super::step::{Cause, Deletion, GateRows, Step};
use crate::circuit::{Arena, NodeId};
use crate::support::budget::Budget;

/// The value that a net was given, and what it rests on.
#[derive(Clone, Copy, Debug)]
pub(super) struct Binding {
    pub value: bool,
    pub basis: Basis,
}

/// The CTT and the DT of some outputs of an arena.
///
/// Between two runs of the heuristic, only the nets that are taken for constants have values.
pub(crate) struct Tables<'a> {
    arena: &'a Arena,
    /// Whether each net has a column, which it does if it is in the cone of an output in question.
    has_column: Vec<bool>,
    fanout: Fanout,

    /// The value of each net that has one.
    bindings: Vec<Option<Binding>>,
    /// The nets that have values, oldest first. The constants come before those of the present run.
    trail: Vec<NodeId>,
    /// How many nets at the start of the trail are constants.
    constant_count: usize,
    has_unproved_constant: bool,
    /// The gates that have fallen to degree 1 and wait for step 3.1, oldest first.
    forced: VecDeque<NodeId>,

    /// The steps so far, if they are being recorded.
    trace: Option<Vec<Step>>,
}

// Reading the tables.
impl<'a> Tables<'a> {
    /// Creates the tables for the cone of the roots, with every row live.
    pub fn new(arena: &'a Arena, roots: impl IntoIterator<Item = NodeId>, traced: bool) -> Self {
        let has_column = arena.cone(roots);
        Self {
            arena,
            fanout: Fanout::new(arena, &has_column),
            has_column,
            bindings: vec![None; arena.len()],
            trail: Vec::new(),
            constant_count: 0,
            has_unproved_constant: false,
            forced: VecDeque::new(),
            trace: traced.then(Vec::new),
        }
    }

    pub(super) fn arena(&self) -> &'a Arena {
        self.arena
    }

    pub(super) fn has_column(&self, net: NodeId) -> bool {
        self.has_column[net.index()]
    }

    pub(super) fn binding(&self, net: NodeId) -> Option<Binding> {
        self.bindings[net.index()]
    }

    pub fn value(&self, net: NodeId) -> Option<bool> {
        self.binding(net).map(|binding| binding.value)
    }

    /// The constants with their values, in the order in which they were found.
    pub fn constants(&self) -> impl Iterator<Item = (NodeId, bool)> {
        self.trail[..self.constant_count]
            .iter()
            .filter_map(|&net| Some((net, self.value(net)?)))
    }

    /// Whether some constant may be false. The tables may then allow what the circuit does not.
    pub(super) fn has_unproved_constant(&self) -> bool {
        self.has_unproved_constant
    }

    /// All the nets that have values, oldest first.
    pub(super) fn assigned(&self) -> &[NodeId] {
        &self.trail
    }

    /// The nets that got their values in the present run, oldest first.
    pub(super) fn assigned_in_run(&self) -> &[NodeId] {
        &self.trail[self.constant_count..]
    }

    pub(super) fn pins(&self, gate: NodeId) -> impl Iterator<Item = Pin> + use<> {
        pins(gate, self.arena.node(gate))
    }

    /// A gate's field of the DT: its rows that agree with the values of its nets.
    pub(super) fn live_rows(&self, gate: NodeId) -> Rows {
        let all_rows = Rows::initial(self.arena.node(gate));
        self.pins(gate)
            .fold(all_rows, |rows, pin| match self.value(pin.net) {
                Some(value) => rows.agreeing_with(pin, value),
                None => rows,
            })
    }

    pub(super) fn degree(&self, gate: NodeId) -> u32 {
        self.live_rows(gate).degree()
    }

    /// What a gate's loss of rows rests on, which is the weakest basis among its nets.
    pub(super) fn basis_of(&self, gate: NodeId) -> Basis {
        self.pins(gate)
            .filter_map(|pin| self.binding(pin.net))
            .map(|binding| binding.basis)
            .max()
            .unwrap_or(Basis::Proof)
    }

    /// The gates with entries in a net's column: its driver, and then its readers.
    fn gates_in_column(&self, net: NodeId) -> impl Iterator<Item = NodeId> {
        let driver = self.arena.node(net).is_gate().then_some(net);
        driver.into_iter().chain(self.fanout.readers(net))
    }
}

// Changing the tables.
impl Tables<'_> {
    /// Gives a value to a net that has none, which deletes the rows that disagree from both tables.
    /// This is step 2 of the heuristic, and what the paper means by "update" in the later steps.
    ///
    /// A gate that is left with one row is queued for step 3.1. One that has none is a conflict.
    pub(super) fn assign(
        &mut self,
        net: NodeId,
        value: bool,
        cause: Cause,
        budget: &mut Budget,
    ) -> Result<(), Halt> {
        self.record(|tables| Step::Assign {
            net,
            value,
            cause,
            deletions: tables.deletions(net, value),
        });

        let basis = cause.basis();
        self.bindings[net.index()] = Some(Binding { value, basis });
        self.trail.push(net);

        // The queue is taken out while it grows, since the loop borrows the rest of the tables.
        let mut forced = std::mem::take(&mut self.forced);
        let mut first_conflict = None;
        let mut steps = 1;
        for gate in self.gates_in_column(net) {
            steps += 1;
            match self.degree(gate) {
                0 if first_conflict.is_none() => first_conflict = Some(gate),
                1 => forced.push_back(gate),
                _ => {}
            }
        }
        self.forced = forced;

        if let Some(gate) = first_conflict {
            let basis = self.basis_of(gate);
            self.record(|_| Step::Conflict { gate, basis });
            return Err(Halt::Conflict(basis));
        }

        budget.spend(steps)?;
        Ok(())
    }

    /// Takes the gate of degree 1 that has waited longest.
    pub(super) fn next_forced(&mut self) -> Option<NodeId> {
        self.forced.pop_front()
    }

    /// Ends a run by forgetting its values, which brings back the rows that they deleted.
    pub(super) fn restore(&mut self) {
        self.forced.clear();
        for net in self.trail.drain(self.constant_count..) {
            self.bindings[net.index()] = None;
        }
    }

    /// Ends a run by keeping its values for good. They follow from a constant with this basis.
    pub(super) fn keep_as_constants(&mut self, basis: Basis) {
        self.constant_count = self.trail.len();
        self.has_unproved_constant |= basis != Basis::Proof;
    }
}

// Recording the steps.
impl Tables<'_> {
    pub(super) fn is_traced(&self) -> bool {
        self.trace.is_some()
    }

    /// Adds a step to the trace. Without a trace, the step is not even made.
    pub(super) fn record(&mut self, step: impl FnOnce(&Self) -> Step) {
        if let Some(mut trace) = self.trace.take() {
            trace.push(step(self));
            self.trace = Some(trace);
        }
    }

    /// Does some work as if the tables had no trace.
    pub(super) fn untraced<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let trace = self.trace.take();
        let result = work(self);
        self.trace = trace;
        result
    }

    pub(super) fn into_trace(self) -> Vec<Step> {
        self.trace.unwrap_or_default()
    }

    /// The rows that each gate would lose if the net were given this value.
    fn deletions(&self, net: NodeId, value: bool) -> Vec<Deletion> {
        let mut deletions = Vec::new();
        for gate in self.gates_in_column(net) {
            let before = self.live_rows(gate);
            let mut after = before;
            for pin in self.pins(gate).filter(|pin| pin.net == net) {
                after = after.agreeing_with(pin, value);
            }

            if after != before {
                let rows = before.without(after);
                deletions.push(Deletion {
                    deleted: GateRows { gate, rows },
                    degree: after.degree(),
                });
            }
        }
        deletions
    }
}
