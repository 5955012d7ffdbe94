//! Groups targets by their support, which is the set of inputs that their cone reads.

use std::collections::BTreeMap;

use smallvec::{SmallVec, smallvec};

use crate::engine::graph::{Graph, Lit, Vertex};
use crate::engine::problem::Target;

/// The positions of some inputs, in ascending order.
type Support = SmallVec<[u32; 4]>;

/// Targets that are simulated together, and how many inputs they read.
pub(super) struct Group {
    pub input_count: usize,
    pub targets: Vec<Target>,
}

/// A group for each support of at most `most_inputs` inputs, the narrowest first. Wider targets
/// are left out.
pub(super) fn group_by_support(
    graph: &Graph,
    targets: Vec<Target>,
    most_inputs: usize,
) -> Vec<Group> {
    let supports = Supports::of(graph, most_inputs);

    let mut by_support: BTreeMap<&Support, Vec<Target>> = BTreeMap::new();
    for target in targets {
        if let Some(set) = supports.set_of(target.lit) {
            let support = &supports.sets[set];
            by_support.entry(support).or_default().push(target);
        }
    }

    let mut groups: Vec<_> = by_support
        .into_iter()
        .map(|(support, targets)| Group {
            input_count: support.len(),
            targets,
        })
        .collect();
    groups.sort_by_key(|group| group.input_count);
    groups
}

/// The support of each vertex of a graph. Most vertices have the support of one of their operands,
/// so the sets are shared.
struct Supports {
    sets: Vec<Support>,
    /// For each vertex, the index of its set, or `None` if it has more than `most_inputs` inputs.
    set_of_vertex: Vec<Option<usize>>,
    most_inputs: usize,
}

impl Supports {
    fn of(graph: &Graph, most_inputs: usize) -> Self {
        let mut supports = Self {
            sets: Vec::new(),
            set_of_vertex: Vec::with_capacity(graph.len()),
            most_inputs,
        };

        for &vertex in graph.vertices() {
            let set = match vertex {
                Vertex::False => supports.add(Support::new()),
                Vertex::Input(position) => supports.add(smallvec![position]),
                Vertex::And(a, b) | Vertex::Xor(a, b) => supports.union(a, b),
            };
            supports.set_of_vertex.push(set);
        }
        supports
    }

    fn set_of(&self, lit: Lit) -> Option<usize> {
        self.set_of_vertex[lit.var().index()]
    }

    /// The set of a gate with these operands.
    fn union(&mut self, a: Lit, b: Lit) -> Option<usize> {
        let a = self.set_of(a)?;
        let b = self.set_of(b)?;
        if a == b {
            return Some(a);
        }

        let mut union: Support = self.sets[a].iter().chain(&self.sets[b]).copied().collect();
        union.sort_unstable();
        union.dedup();

        if union.len() == self.sets[a].len() {
            Some(a)
        } else if union.len() == self.sets[b].len() {
            Some(b)
        } else {
            self.add(union)
        }
    }

    fn add(&mut self, support: Support) -> Option<usize> {
        if support.len() > self.most_inputs {
            return None;
        }
        self.sets.push(support);
        Some(self.sets.len() - 1)
    }
}
