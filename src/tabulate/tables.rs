//! The circuit truth table (CTT) and degree table (DT), with steps 2 and 3.1 of the heuristic.
//!
//! The dense CTT has O(nm + m²) cells. Here a gate's live rows follow from the values of its
//! nets, so the tables take O(m), and deleting rows is undone by forgetting a value.

use super::basis::{Basis, Halt};
use super::rows::{Rows, initial_rows, pins};
use super::step::{Cause, Deletion, Step};
use crate::circuit::{Arena, Node, NodeId};
use crate::support::budget::{Budget, Limit};

pub(crate) struct Tables<'a> {
    pub(super) arena: &'a Arena,
    /// The nodes that have columns: the cones of the outputs in question.
    pub(super) included: Vec<bool>,
    /// The gates that read node `n` are `readers[reader_starts[n]..reader_starts[n + 1]]`.
    reader_starts: Vec<u32>,
    readers: Vec<NodeId>,
    values: Vec<Option<(bool, Basis)>>,
    /// The nets that have values, oldest first. Those before `fixed` are constants.
    pub(super) trail: Vec<NodeId>,
    pub(super) fixed: usize,
    pub(super) has_unproved_constant: bool,
    /// Gates of degree 1 whose values are still to be assigned, oldest first.
    forced: std::collections::VecDeque<NodeId>,
    pub(super) trace: Option<Vec<Step>>,
}

impl<'a> Tables<'a> {
    pub fn new(arena: &'a Arena, roots: impl IntoIterator<Item = NodeId>, traced: bool) -> Self {
        let included = arena.cone(roots);
        let edges = || {
            let gates = arena
                .iter()
                .rev()
                .filter(|(gate, _)| included[gate.index()]);
            gates.flat_map(|(gate, node)| node.operands().map(move |net| (net.index(), gate)))
        };
        let mut reader_starts = vec![0_u32; arena.len() + 1];
        edges().for_each(|(net, _)| reader_starts[net] += 1);
        let mut total = 0;
        for start in &mut reader_starts {
            total += *start;
            *start = total;
        }
        let mut readers = vec![NodeId::FALSE; total as usize];
        edges().for_each(|(net, gate)| {
            reader_starts[net] -= 1;
            readers[reader_starts[net] as usize] = gate;
        });
        Self {
            arena,
            included,
            reader_starts,
            readers,
            values: vec![None; arena.len()],
            trail: Vec::new(),
            fixed: 0,
            has_unproved_constant: false,
            forced: Default::default(),
            trace: traced.then(Vec::new),
        }
    }

    /// Enters the constants that the design itself holds, which the paper's circuits lack.
    pub fn enter_literals(&mut self, budget: &mut Budget) -> Result<(), Limit> {
        for (net, value) in [(NodeId::FALSE, false), (NodeId::TRUE, true)] {
            if self.included[net.index()] {
                self.fix(net, value, Basis::Proof, budget)?;
            }
        }
        Ok(())
    }

    pub fn value(&self, net: NodeId) -> Option<bool> {
        self.values[net.index()].map(|(value, _)| value)
    }

    /// A net's value and what it rests on. Between two runs, only constants have one.
    pub fn entry(&self, net: NodeId) -> Option<(bool, Basis)> {
        self.values[net.index()]
    }

    /// In the order in which they were found.
    pub fn constants(&self) -> impl Iterator<Item = (NodeId, bool)> {
        self.trail[..self.fixed]
            .iter()
            .filter_map(|&net| Some((net, self.value(net)?)))
    }

    pub fn take_trace(&mut self) -> Vec<Step> {
        self.trace.take().unwrap_or_default()
    }

    pub(super) fn record(&mut self, step: impl FnOnce(&Self) -> Step) {
        if let Some(mut trace) = self.trace.take() {
            trace.push(step(self));
            self.trace = Some(trace);
        }
    }

    pub(super) fn live_rows(&self, gate: NodeId) -> Rows {
        let node = self.arena.node(gate);
        pins(gate, node).fold(initial_rows(node), |rows, pin| {
            self.value(pin.net)
                .map_or(rows, |value| rows.keeping(pin, value))
        })
    }

    /// The gates with entries in a net's column: its driver, then its readers.
    pub(super) fn gates_at(&self, net: NodeId) -> impl Iterator<Item = NodeId> {
        let range =
            self.reader_starts[net.index()] as usize..self.reader_starts[net.index() + 1] as usize;
        let readers = self.readers[range]
            .chunk_by(|a, b| a == b)
            .map(|same| same[0]);
        self.arena
            .node(net)
            .is_gate()
            .then_some(net)
            .into_iter()
            .chain(readers)
    }

    fn basis_of(&self, gate: NodeId) -> Basis {
        let entries = pins(gate, self.arena.node(gate)).filter_map(|pin| self.entry(pin.net));
        entries
            .map(|(_, basis)| basis)
            .max()
            .unwrap_or(Basis::Proof)
    }

    /// Gives an unassigned net a value, and then follows step 3.1 as far as it goes.
    pub(super) fn assign(
        &mut self,
        net: NodeId,
        value: bool,
        cause: Cause,
        budget: &mut Budget,
    ) -> Result<(), Halt> {
        self.forced.clear();
        self.delete_rows(net, value, cause, budget)?;
        while let Some(gate) = self.forced.pop_front() {
            let Some(row) = self.live_rows(gate).iter().next() else {
                continue;
            };
            let cause = Cause::Forced {
                gate,
                row,
                basis: self.basis_of(gate),
            };
            for pin in pins(gate, self.arena.node(gate)) {
                if self.value(pin.net).is_none() {
                    self.delete_rows(pin.net, pin.ones.contains(row), cause, budget)?;
                }
            }
        }
        Ok(())
    }

    /// Step 2, for any net.
    fn delete_rows(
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
        self.values[net.index()] = Some((value, cause.basis()));
        self.trail.push(net);

        let mut forced = std::mem::take(&mut self.forced);
        let (mut visited, mut emptied) = (1, None);
        for gate in self.gates_at(net) {
            visited += 1;
            match self.live_rows(gate).degree() {
                0 => emptied = emptied.or(Some(gate)),
                1 => forced.push_back(gate),
                _ => {}
            }
        }
        self.forced = forced;
        if let Some(gate) = emptied {
            let basis = self.basis_of(gate);
            self.record(|_| Step::Conflict { gate, basis });
            return Err(Halt::Conflict(basis));
        }
        Ok(budget.spend(visited)?)
    }

    fn deletions(&self, net: NodeId, value: bool) -> Vec<Deletion> {
        let deletion = |gate| {
            let before = self.live_rows(gate);
            let own_pins = pins(gate, self.arena.node(gate)).filter(|pin| pin.net == net);
            let left = own_pins.fold(before, |rows, pin| rows.keeping(pin, value));
            (left != before).then(|| Deletion {
                gate,
                deleted: before.without(left),
                left,
            })
        };
        self.gates_at(net).filter_map(deletion).collect()
    }

    /// Forgets every value but the constants.
    pub(super) fn restore(&mut self) {
        for net in self.trail.drain(self.fixed..) {
            self.values[net.index()] = None;
        }
    }

    /// Enters a constant for good, with all that step 3.1 derives from it.
    pub(super) fn fix(
        &mut self,
        net: NodeId,
        value: bool,
        basis: Basis,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        match self.assign(net, value, Cause::Constant(basis), budget) {
            Ok(()) => {
                self.fixed = self.trail.len();
                self.has_unproved_constant |= basis != Basis::Proof;
                Ok(())
            }
            Err(halt) => {
                self.restore();
                match halt {
                    // Only a false constant can conflict. The paper has no rule for that, so the
                    // tables stay as they were.
                    Halt::Conflict(_) => Ok(()),
                    Halt::Limit(limit) => Err(limit),
                }
            }
        }
    }

    /// The input positions among `nets` that hold a 1.
    pub(super) fn ones_among(&self, nets: &[NodeId]) -> impl Iterator<Item = usize> {
        nets.iter()
            .filter_map(|&net| match (self.arena.node(net), self.value(net)) {
                (Node::Input(position), Some(true)) => Some(position as usize),
                _ => None,
            })
    }
}
