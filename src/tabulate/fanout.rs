//! The gates that read each net, so that a net's column can be visited without a search.

use crate::circuit::{Arena, NodeId};

/// The lists of readers of all the nets, end to end in one vector.
pub(super) struct Fanout {
    /// The gates that read net `n` are `readers[starts[n]..starts[n + 1]]`.
    starts: Vec<u32>,
    readers: Vec<NodeId>,
}

impl Fanout {
    /// Lists only the gates that are marked in `included`. This is a counting sort of their inputs.
    pub fn new(arena: &Arena, included: &[bool]) -> Self {
        let gates = || arena.iter().filter(|(gate, _)| included[gate.index()]);

        // Count the readers of each net.
        let mut starts = vec![0_u32; arena.len() + 1];
        for (_, node) in gates() {
            for net in node.operands() {
                starts[net.index()] += 1;
            }
        }

        // Turn each count into the place where the net's list ends.
        let mut total = 0;
        for start in &mut starts {
            total += *start;
            *start = total;
        }

        // Fill each list from its end, which moves that place back to the list's start.
        let mut readers = vec![NodeId::FALSE; total as usize];
        for (gate, node) in gates().rev() {
            for net in node.operands() {
                let start = &mut starts[net.index()];
                *start -= 1;
                readers[*start as usize] = gate;
            }
        }

        Self { starts, readers }
    }

    /// The gates that read a net, in the arena's order. A gate that reads it twice comes once.
    pub fn readers(&self, net: NodeId) -> impl Iterator<Item = NodeId> {
        let start = self.starts[net.index()] as usize;
        let end = self.starts[net.index() + 1] as usize;
        self.readers[start..end]
            .chunk_by(|a, b| a == b)
            .map(|same_gate| same_gate[0])
    }
}
