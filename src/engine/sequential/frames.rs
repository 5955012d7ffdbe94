//! Copies of a system's logic, one for each of some consecutive frames, in one graph.

use super::system::{Flop, System};
use crate::circuit::{Assignment, Trace};
use crate::engine::graph::{Graph, GraphBuilder, Lit, Var};
use crate::engine::partition::Partition;
use crate::engine::search::InputValue;

/// The slot of the prologue. Frame `k` has slot `k + 1`.
pub(super) const PROLOGUE: usize = 0;

pub(super) struct Frames<'a> {
    system: &'a System,
    flops: Vec<Option<Flop>>,
    pub builder: GraphBuilder<'static>,
    /// What each input of the graph stands for.
    origins: Vec<Origin>,
    /// The value of each flop in the frame to come, by its vertex. It is empty if they are free.
    state: Vec<Lit>,
    count: usize,
}

/// An input of the system at one time.
#[derive(Clone, Copy)]
pub(super) struct Origin {
    pub slot: usize,
    pub position: usize,
}

/// One copy of the system's logic.
pub(super) struct Frame {
    /// The copy of each vertex.
    pub copies: Vec<Lit>,
    pub mismatches: Vec<Mismatch>,
}

/// The condition under which a follower differs from its leader in some frame.
#[derive(Clone, Copy)]
pub(super) struct Mismatch {
    pub follower: Var,
    pub leader: Lit,
    pub lit: Lit,
}

impl<'a> Frames<'a> {
    pub fn from_any_state(system: &'a System) -> Self {
        Self {
            system,
            flops: system.flops_by_vertex(),
            builder: GraphBuilder::new(0, system.graph.len(), None),
            origins: Vec::new(),
            state: Vec::new(),
            count: 0,
        }
    }

    /// Also returns the condition that the prologue is allowed.
    pub fn from_start(system: &'a System) -> (Self, Lit) {
        let mut frames = Self::from_any_state(system);
        let prologue = frames.add_prologue();

        frames.state = vec![Lit::FALSE; system.graph.len()];
        for flop in &system.flops {
            frames.state[flop.held.index()] = flop.start.through(&prologue);
        }
        (frames, system.start.allowed.through(&prologue))
    }

    /// Returns the copy of each vertex of the prologue's graph.
    pub fn add_prologue(&mut self) -> Vec<Lit> {
        let graph = &self.system.start.graph;
        let mut copies = vec![Lit::FALSE; graph.len()];

        for var in (1..graph.len()).map(Var::new) {
            copies[var.index()] = match graph.vertex(var).input_position() {
                Some(position) => self.add_input(PROLOGUE, position),
                None => self.builder.copy(graph, var, &copies),
            };
        }
        copies
    }

    pub fn graph(&self) -> &Graph {
        self.builder.graph()
    }

    pub fn count(&self) -> usize {
        self.count
    }

    /// Adds the next frame. With a partition, whatever reads a follower reads its leader instead.
    /// That is exact as long as no mismatch is true, and makes most mismatches constants.
    pub fn add_frame(&mut self, partition: Option<&Partition>) -> Frame {
        let graph = &self.system.graph;
        let mut copies = vec![Lit::FALSE; graph.len()];
        let mut mismatches = Vec::new();
        self.count += 1;

        for var in (1..graph.len()).map(Var::new) {
            let leader = partition.and_then(|partition| partition.leader(var));
            let is_flop = self.flops[var.index()].is_some();

            let own = match (graph.vertex(var).input_position(), leader) {
                _ if is_flop && !self.state.is_empty() => self.state[var.index()],
                (Some(_), Some(leader)) if is_flop => leader.through(&copies),
                (Some(position), _) => self.add_input(self.count, position),
                (None, _) => self.builder.copy(graph, var, &copies),
            };
            let copy = leader.map_or(own, |leader| leader.through(&copies));
            copies[var.index()] = copy;

            if let Some(leader) = leader.filter(|_| own != copy) {
                mismatches.push(Mismatch {
                    follower: var,
                    leader,
                    lit: self.builder.add_xor(own, copy),
                });
            }
        }

        self.state.resize(graph.len(), Lit::FALSE);
        for flop in &self.system.flops {
            self.state[flop.held.index()] = flop.next.through(&copies);
        }
        Frame { copies, mismatches }
    }

    fn add_input(&mut self, slot: usize, position: usize) -> Lit {
        self.origins.push(Origin { slot, position });
        self.builder.add_input()
    }

    pub fn origin(&self, input: InputValue) -> Origin {
        self.origins[input.position as usize]
    }

    /// The run through all the frames so far that a model gives. The inputs that it lacks are 0.
    pub fn trace(&self, model: &[InputValue]) -> Trace {
        let mut ones = vec![Vec::new(); self.count + 1];
        for &input in model.iter().filter(|input| input.value) {
            let Origin { slot, position } = self.origin(input);
            ones[slot].push(position);
        }

        let input_count = self.system.graph.input_count();
        let patterns = ones.into_iter();
        let mut frames: Vec<_> = patterns
            .map(|ones| Assignment::with_ones(input_count, ones))
            .collect();
        Trace {
            prologue: frames.remove(PROLOGUE),
            frames,
        }
    }
}
