//! Puts one design or two into a machine.

use rustc_hash::FxHashMap;

use super::settle::{Controls, overridden};
use crate::circuit::{
    Alias, Arena, Assignment, Circuit, ClockEdge, Machine, NodeId, Run, StateBit, Timing, Trace,
    UnknownSource,
};
use crate::query::error::QueryError;

/// A register needs an input for its state and one for its start, and perhaps one for its clock's
/// last level. The first and the last may each need one more, to say that they are unknown.
const INPUTS_PER_REGISTER: usize = 5;
/// For the clock and the enable that have no names, and for an `x`.
const SPARE_INPUTS: usize = 3;

/// What one frame of the machine stands for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::query) enum Stepping {
    /// A cycle of the one clock. An asynchronous control acts at once, and again after the edge.
    Cycles,
    /// A moment in which any input may change, clocks included. A register reacts by the next one,
    /// as it does to a non-blocking assignment. This is right for any clocks and latches.
    Moments,
}

pub(in crate::query) struct MachineBuilder<'a> {
    pub machine: Machine,
    stepping: Stepping,
    inputs_taken: usize,
    /// Between moments, these free inputs say whether a register without a named clock or enable
    /// takes its next value.
    unnamed_clock: NodeId,
    unnamed_enable: NodeId,
    /// Each copy of an `x` or `z`.
    pub(super) unknowns: FxHashMap<NodeId, &'a UnknownSource>,
}

/// A design inside a machine.
pub(in crate::query) struct Placed<'a> {
    pub design: &'a Circuit,
    /// The copy of each of its nodes.
    nodes: Vec<NodeId>,
    /// The index of each register's bit.
    pub bits: Vec<usize>,
    /// What each register holds in the prologue.
    first_values: Vec<NodeId>,
    /// The copy of each of its nodes in the cycle of the reset, if there is one.
    reset_nodes: Option<Vec<NodeId>>,
}

/// A design's logic for one frame.
struct Step {
    nodes: Vec<NodeId>,
    /// What each register holds afterwards.
    next: Vec<NodeId>,
}

impl<'a> MachineBuilder<'a> {
    /// The machine's first inputs are those of the first design, at the same positions.
    pub fn new(designs: &[&Circuit], stepping: Stepping) -> Self {
        let shared = designs[0].arena.input_count();
        let registers: usize = designs.iter().map(|design| design.registers.len()).sum();
        let arena = Arena::new(shared + SPARE_INPUTS + INPUTS_PER_REGISTER * registers);

        Self {
            unnamed_clock: arena.input(shared),
            unnamed_enable: arena.input(shared + 1),
            inputs_taken: shared + 2,
            machine: Machine {
                arena,
                bits: Vec::new(),
                may_start: NodeId::TRUE,
            },
            stepping,
            unknowns: FxHashMap::default(),
        }
    }

    pub fn arena(&mut self) -> &mut Arena {
        &mut self.machine.arena
    }

    pub fn fresh_input(&mut self) -> NodeId {
        self.inputs_taken += 1;
        self.machine.arena.input(self.inputs_taken - 1)
    }

    /// Adds a bit that keeps its value until it is given a next one, and returns its index.
    pub(super) fn add_bit(&mut self, start: NodeId) -> usize {
        let held = self.fresh_input();
        self.machine.bits.push(StateBit {
            held,
            next: held,
            start,
        });
        self.machine.bits.len() - 1
    }

    /// `inputs` has a node for each input of the design. Those of its registers are not used.
    pub fn place(
        &mut self,
        design: &'a Circuit,
        inputs: &[NodeId],
        first_values: Vec<NodeId>,
    ) -> Result<Placed<'a>, QueryError> {
        let bits: Vec<usize> = first_values
            .iter()
            .map(|&start| self.add_bit(start))
            .collect();
        let held: Vec<NodeId> = bits
            .iter()
            .map(|&bit| self.machine.bits[bit].held)
            .collect();

        let inputs = with_state(design, inputs, &held);
        let Step { nodes, next } = match self.stepping {
            Stepping::Cycles => self.add_cycle(design, inputs)?,
            Stepping::Moments => self.add_moment(design, &inputs),
        };
        for (&bit, next) in bits.iter().zip(next) {
            self.machine.bits[bit].next = next;
        }

        Ok(Placed {
            design,
            nodes,
            bits,
            first_values,
            reset_nodes: None,
        })
    }

    /// Makes the prologue a cycle of the design, in which it has these inputs.
    pub fn add_reset(
        &mut self,
        placed: &mut Placed<'a>,
        inputs: &[NodeId],
    ) -> Result<(), QueryError> {
        let inputs = with_state(placed.design, inputs, &placed.first_values);
        let Step { nodes, next } = self.add_cycle(placed.design, inputs)?;

        for (&bit, start) in placed.bits.iter().zip(next) {
            self.machine.bits[bit].start = start;
        }
        placed.reset_nodes = Some(nodes);
        Ok(())
    }

    /// Makes the machine stand still in each frame in which `allowed` is 0, so that only the other
    /// frames make up a run.
    pub fn stall_unless(&mut self, allowed: NodeId) {
        for bit in &mut self.machine.bits {
            bit.next = self.machine.arena.mux(allowed, bit.next, bit.held);
        }
    }

    fn add_cycle(
        &mut self,
        design: &'a Circuit,
        mut inputs: Vec<NodeId>,
    ) -> Result<Step, QueryError> {
        let controls = Controls::of(design)?;
        self.settle(design, &controls, &mut inputs);
        let nodes = self.append(design, &inputs);
        let copy = |node: NodeId| nodes[node.index()];

        let aliases = design.arena.aliases();
        for register in &design.registers {
            let is_stopped = matches!(register.timing,
                Timing::Edge(clock) if aliases[clock.index()].constant().is_some());
            let loaded = if is_stopped {
                register.state
            } else {
                register.next
            };

            let [loaded, clear, preset] = [loaded, register.clear, register.preset].map(copy);
            inputs[design.position(register.state)] =
                overridden(loaded, clear, preset, self.arena());
        }

        self.settle(design, &controls, &mut inputs);
        let registers = design.registers.iter();
        let next = registers.map(|register| inputs[design.position(register.state)]);
        Ok(Step {
            next: next.collect(),
            nodes,
        })
    }

    fn add_moment(&mut self, design: &'a Circuit, inputs: &[NodeId]) -> Step {
        let nodes = self.append(design, inputs);
        let copy = |node: NodeId| nodes[node.index()];

        let aliases = design.arena.aliases();
        let mut edges: FxHashMap<Alias, NodeId> = FxHashMap::default();
        let mut next = Vec::new();
        for register in &design.registers {
            let loads = match register.timing {
                Timing::Edge(clock) if design.unknowns.is_known(clock) => *edges
                    .entry(aliases[clock.index()])
                    .or_insert_with(|| self.add_edge_detector(copy(clock))),
                Timing::Edge(clock) => self.add_edge_detector(copy(clock)),
                Timing::Level(_) => NodeId::TRUE,
                Timing::Unclocked => self.unnamed_clock,
                Timing::Uncontrolled => self.unnamed_enable,
            };

            let arena = self.arena();
            let loaded = arena.mux(loads, copy(register.next), copy(register.state));
            next.push(overridden(
                loaded,
                copy(register.clear),
                copy(register.preset),
                arena,
            ));
        }
        Step { nodes, next }
    }

    /// Returns a node that is 1 in the moment in which the clock has risen.
    fn add_edge_detector(&mut self, clock: NodeId) -> NodeId {
        let last_level = self.add_bit(NodeId::TRUE);
        self.machine.bits[last_level].next = clock;

        let was_high = self.machine.bits[last_level].held;
        let was_low = self.arena().not(was_high);
        self.arena().all([clock, was_low])
    }

    fn append(&mut self, design: &'a Circuit, inputs: &[NodeId]) -> Vec<NodeId> {
        let nodes = self.arena().append(&design.arena, inputs);
        for source in &design.unknowns.sources {
            self.unknowns.insert(nodes[source.node.index()], source);
        }
        nodes
    }

    fn settle(&mut self, design: &'a Circuit, controls: &Controls, inputs: &mut [NodeId]) {
        for (source, copy) in controls.settle(inputs, self.arena()) {
            self.unknowns.insert(copy, &design.unknowns.sources[source]);
        }
    }
}

fn with_state(design: &Circuit, inputs: &[NodeId], state: &[NodeId]) -> Vec<NodeId> {
    let mut inputs = inputs.to_vec();
    for (register, &value) in design.registers.iter().zip(state) {
        inputs[design.position(register.state)] = value;
    }
    inputs
}

impl Placed<'_> {
    /// The copy of one of the design's nodes.
    pub fn node(&self, node: NodeId) -> NodeId {
        self.nodes[node.index()]
    }

    /// Its copy in the cycle of the reset.
    pub fn node_in_reset(&self, node: NodeId) -> Option<NodeId> {
        Some(self.reset_nodes.as_ref()?[node.index()])
    }

    /// The design's part in a trace, without the frames in which `allowed` is 0.
    pub fn run(
        &self,
        machine: &Machine,
        trace: &Trace,
        allowed: NodeId,
        clock: Option<ClockEdge>,
    ) -> Run {
        let arena = &self.design.arena;
        let is_one = |values: &[u64], node: NodeId| values[node.index()] & 1 == 1;
        let pattern = |values: &[u64], copies: &[NodeId]| {
            Assignment::from_fn(arena.input_count(), |position| match clock {
                Some(clock) if clock.input == arena.input(position) => !clock.is_rising,
                _ => is_one(values, copies[arena.input(position).index()]),
            })
        };

        let mut cycles = Vec::new();
        let prologue = machine.replay(trace, |values| {
            if is_one(values, allowed) {
                cycles.push(pattern(values, &self.nodes));
            }
        });
        if let Some(copies) = &self.reset_nodes {
            cycles.insert(0, pattern(&prologue, copies));
        }

        let first_values = self.first_values.iter();
        Run {
            start: first_values.map(|&node| is_one(&prologue, node)).collect(),
            cycles,
            has_reset: self.reset_nodes.is_some(),
        }
    }
}
