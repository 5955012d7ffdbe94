//! Carries an `x` through the state of a machine.
//!
//! Each bit that an unknown value can reach gets a companion bit, which is 1 while it holds one.

use rustc_hash::FxHashMap;

use super::builder::MachineBuilder;
use crate::circuit::{Machine, NodeId, StateBit, Trace, UnknownSource};
use crate::diagnostic::Diagnostic;
use crate::query::target::Target;
use crate::query::unknown::{UnknownRail, unknown_in_run};

/// Where the next value of `bit` is `x`, it takes that of the bit `from`. This settles a don't-care
/// of a specification as its implementation does, so that the two bits stay equal.
#[derive(Clone, Copy)]
pub(in crate::query) struct Donor {
    pub bit: usize,
    pub from: usize,
    pub is_inverted: bool,
}

/// The second rail of a machine.
pub(in crate::query) struct TimedRail<'a> {
    /// For each node from before the rail, the one that is 1 where it is unknown. It is empty if
    /// nothing ever is.
    companions: Vec<NodeId>,
    /// The companion of each bit that has one, by their indices.
    pub companion_bits: Vec<(usize, usize)>,
    sources: FxHashMap<NodeId, &'a UnknownSource>,
    /// The machine's bits as they were, with nodes that have companions.
    original_bits: Vec<StateBit>,
}

impl<'a> MachineBuilder<'a> {
    /// Beside each `x` and `z` of the designs, the inputs `undefined` are unknown.
    pub fn add_rail(&mut self, undefined: &[NodeId], donors: &[Donor]) -> TimedRail<'a> {
        let mut rail = TimedRail {
            companions: Vec::new(),
            companion_bits: Vec::new(),
            sources: std::mem::take(&mut self.unknowns),
            original_bits: self.machine.bits.clone(),
        };
        let sources: Vec<NodeId> = rail.sources.keys().chain(undefined).copied().collect();
        if sources.is_empty() {
            return rail;
        }

        let mut conditions: Vec<_> = sources.iter().map(|&node| (node, NodeId::TRUE)).collect();
        for bit in reached_bits(&self.machine, &sources, donors) {
            let companion = self.add_bit(NodeId::FALSE);
            let bits = &self.machine.bits;
            conditions.push((bits[bit].held, bits[companion].held));
            rail.companion_bits.push((bit, companion));
        }

        let Machine { arena, bits, .. } = &mut self.machine;
        (*arena, rail.companions) =
            UnknownRail::with_conditions(arena, conditions.into_iter()).into_parts();

        for &(bit, companion) in &rail.companion_bits {
            bits[companion].next = rail.is_unknown(bits[bit].next);
            bits[companion].start = rail.is_unknown(bits[bit].start);
        }
        for donor in donors {
            let (own, other) = (bits[donor.bit], bits[donor.from]);
            let mut fill_in = |own: NodeId, other: NodeId| {
                let donated = arena.not_if(other, donor.is_inverted);
                arena.mux(rail.is_unknown(own), donated, own)
            };
            bits[donor.bit].next = fill_in(own.next, other.next);
            bits[donor.bit].start = fill_in(own.start, other.start);
        }
        rail
    }
}

/// The bits without a donor that some source leads to, through any number of frames.
fn reached_bits(machine: &Machine, sources: &[NodeId], donors: &[Donor]) -> Vec<usize> {
    let mut has_donor = vec![false; machine.bits.len()];
    for donor in donors {
        has_donor[donor.bit] = true;
    }

    let bits = machine.bits.iter().zip(has_donor);
    let links = bits
        .filter(|(_, has_donor)| !has_donor)
        .flat_map(|(bit, _)| [(bit.next, bit.held), (bit.start, bit.held)]);

    let is_reached = machine.arena.fan_out(sources.to_vec(), links);
    (0..machine.bits.len())
        .filter(|&bit| is_reached[machine.bits[bit].held.index()])
        .collect()
}

impl TimedRail<'_> {
    /// The node that is 1 where this one, which is older than the rail, is unknown.
    pub fn is_unknown(&self, node: NodeId) -> NodeId {
        *self.companions.get(node.index()).unwrap_or(&NodeId::FALSE)
    }

    pub fn companion_of(&self, bit: usize) -> Option<usize> {
        let place = self
            .companion_bits
            .binary_search_by_key(&bit, |&(own, _)| own);
        place.ok().map(|place| self.companion_bits[place].1)
    }

    /// The error for a trace at whose end `node`, the copy of the target, is unknown. Only the
    /// frames in which `allowed` is 1 are cycles.
    pub fn error(
        &self,
        machine: &Machine,
        trace: &Trace,
        allowed: NodeId,
        (node, target): (NodeId, &Target),
    ) -> Diagnostic {
        let unknown_nodes = |values: &[u64]| -> Vec<bool> {
            let companions = self.companions.iter();
            companions
                .map(|node| values[node.index()] & 1 == 1)
                .collect()
        };
        let mut frames = Vec::new();
        let mut frames_left = trace.frames.len();
        let prologue = machine.replay(trace, |values| {
            frames_left -= 1;
            if values[allowed.index()] & 1 == 1 || frames_left == 0 {
                frames.push(unknown_nodes(values));
            }
        });

        let cycle = frames.len() - 1;
        frames.insert(0, unknown_nodes(&prologue));
        unknown_in_run(self.source_of(machine, node, frames), target, cycle)
    }

    /// Follows an unknown value back through gates and frames. For the prologue and each cycle,
    /// `frames` says which nodes are unknown.
    fn source_of(
        &self,
        machine: &Machine,
        mut node: NodeId,
        mut frames: Vec<Vec<bool>>,
    ) -> Option<&UnknownSource> {
        while let Some(is_unknown) = frames.pop() {
            let arena = &machine.arena;
            while let Some(operand) = arena
                .node(node)
                .operands()
                .find(|at| is_unknown[at.index()])
            {
                node = operand;
            }
            if let Some(source) = self.sources.get(&node) {
                return Some(source);
            }

            let bit = self.original_bits.iter().find(|bit| bit.held == node)?;
            node = if frames.len() == 1 {
                bit.start
            } else {
                bit.next
            };
        }
        None
    }
}
