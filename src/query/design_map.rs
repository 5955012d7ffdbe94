//! From a node of a question's arena back to the design that it comes from.

use super::sides::{Side, Sides};
use crate::circuit::{Arena, Circuit, NodeId};

/// A question's arena, with the one or two designs that it was made from.
///
/// The arena has the left design's nodes, then the right one's gates, and then the question's own.
#[derive(Clone, Copy)]
pub(crate) struct DesignMap<'a> {
    pub arena: &'a Arena,
    left: &'a Circuit,
    right: Option<&'a Circuit>,
}

impl<'a> DesignMap<'a> {
    /// For a design's own arena.
    pub fn alone(circuit: &'a Circuit) -> Self {
        Self {
            arena: &circuit.arena,
            left: circuit,
            right: None,
        }
    }

    /// For the arena of a miter of two designs.
    pub fn of_miter(arena: &'a Arena, designs: Sides<&'a Circuit>) -> Self {
        Self {
            arena,
            left: designs.left,
            right: Some(designs.right),
        }
    }

    /// The design that has the node, and the node's id there. The question's own gates have none.
    pub fn origin(self, node: NodeId) -> Option<(&'a Circuit, NodeId)> {
        let Some(past_left) = node.index().checked_sub(self.left.arena.len()) else {
            return Some((self.left, node));
        };

        let right = self.right?;
        let index = right.arena.first_gate() + past_left;
        (index < right.arena.len()).then(|| (right, NodeId::new(index)))
    }

    /// For each node of the designs, the net that carries it. If there are two designs, a gate's
    /// name says which one it belongs to.
    pub fn net_names(self) -> Vec<Option<String>> {
        let Some(right) = self.right else {
            return self.left.net_names();
        };

        // The constants and the inputs are shared, and go by the left design's names.
        let mut names = self.left.net_names();
        names.truncate(self.left.arena.first_gate());

        names.extend(gate_net_names(self.left, Side::Left));
        names.extend(gate_net_names(right, Side::Right));
        names
    }

    /// A name for every node of the designs, also for those that no net carries.
    pub fn node_names(self) -> Vec<String> {
        let mut names = self.left.node_names();
        if let Some(right) = self.right {
            names.extend(right.node_names().split_off(right.arena.first_gate()));
        }
        names
    }
}

/// The net of each gate of the design, as in `left carry`.
fn gate_net_names(design: &Circuit, side: Side) -> impl Iterator<Item = Option<String>> {
    design
        .net_names()
        .into_iter()
        .skip(design.arena.first_gate())
        .map(move |name| Some(format!("{} {}", side.name(), name?)))
}
