//! Chooses the gates of a picture: those of the roots' fan-in cone that are nearest to the roots.
//!
//! The search goes back breadth first, and takes a whole level or none of it. So a picture that is
//! too large is cut at one depth everywhere, which a caption can state.

use std::collections::{BTreeMap, BTreeSet};

use super::gates::{Gate, Recogniser};
use super::scene::Scene;
use crate::circuit::NodeId;

/// The most that a picture may show.
#[derive(Clone, Copy)]
pub(super) struct Extent {
    /// This also bounds the number of outputs, and of inputs that nothing reads.
    pub gates: usize,
    /// How many gates back from the roots it may go.
    pub depth: usize,
}

/// The gates that were chosen.
pub(super) struct Cone {
    /// Each is under the node of its output.
    pub gates: BTreeMap<NodeId, Gate>,
    /// How many gates back from the roots it goes.
    pub depth: usize,
    /// Whether there are more gates beyond that depth.
    pub is_cut: bool,
}

impl Cone {
    /// Goes back from the roots a level at a time, for as long as the whole level fits.
    pub fn new(scene: &Scene, roots: BTreeSet<NodeId>, extent: Extent) -> Self {
        let recogniser = Recogniser::new(scene);
        let mut cone = Self {
            gates: BTreeMap::new(),
            depth: 0,
            is_cut: false,
        };
        let mut frontier = roots;

        loop {
            let level: BTreeMap<NodeId, Gate> = frontier
                .into_iter()
                .filter(|node| !cone.gates.contains_key(node))
                .filter_map(|node| Some((node, recogniser.gate(node)?)))
                .collect();

            if level.is_empty() {
                return cone;
            }
            if cone.depth == extent.depth || cone.gates.len() + level.len() > extent.gates {
                cone.is_cut = true;
                return cone;
            }

            frontier = inputs_of(&level);
            cone.gates.extend(level);
            cone.depth += 1;
        }
    }

    /// Every node that one of its gates reads.
    pub fn nodes_read(&self) -> BTreeSet<NodeId> {
        inputs_of(&self.gates)
    }
}

fn inputs_of(gates: &BTreeMap<NodeId, Gate>) -> BTreeSet<NodeId> {
    let inputs = gates.values().flat_map(|gate| &gate.inputs);
    inputs.copied().collect()
}
