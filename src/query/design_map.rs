//! The arena of a question, and the design that each of its gates comes from.

use crate::circuit::{Arena, Circuit, NodeId};

/// The arena has the left design's nodes, then the right one's gates, and then the question's own.
#[derive(Clone, Copy)]
pub(crate) struct DesignMap<'a> {
    pub arena: &'a Arena,
    pub left: &'a Circuit,
    pub right: Option<&'a Circuit>,
}

impl<'a> DesignMap<'a> {
    pub fn alone(circuit: &'a Circuit) -> Self {
        Self {
            arena: &circuit.arena,
            left: circuit,
            right: None,
        }
    }

    /// The design that has the node, and the node there.
    pub fn origin(self, node: NodeId) -> Option<(&'a Circuit, NodeId)> {
        let Some(beyond) = node.index().checked_sub(self.left.arena.len()) else {
            return Some((self.left, node));
        };
        let (right, index) = self
            .right
            .map(|right| (right, right.arena.first_gate() + beyond))?;
        (index < right.arena.len()).then(|| (right, NodeId::new(index)))
    }

    /// For each node of the designs, the net that carries it. With two, a gate's name says whose it is.
    pub fn net_names(self) -> Vec<Option<String>> {
        let Some(right) = self.right else {
            return self.left.net_names();
        };
        let mut names = self.left.net_names();
        names.truncate(self.left.arena.first_gate());
        for (side, design) in [("left", self.left), ("right", right)] {
            let gates = design
                .net_names()
                .into_iter()
                .skip(design.arena.first_gate());
            names.extend(gates.map(|name| Some(format!("{side} {}", name?))));
        }
        names
    }

    /// A name for every node of the designs.
    pub fn node_names(self) -> Vec<String> {
        let of_right = self
            .right
            .into_iter()
            .flat_map(|right| right.node_names().split_off(right.arena.first_gate()));
        self.left.node_names().into_iter().chain(of_right).collect()
    }
}
