//! From a gate back to the source: its span, instance path and net.

use std::sync::Arc;

use super::hierarchy::Site;
use super::{Hierarchy, LayoutId, NodeId};

#[derive(Clone, Debug)]
pub(crate) struct Origins {
    pub hierarchy: Arc<Hierarchy>,
    pub root: LayoutId,
    /// The cell that each node was made from.
    pub cells: Vec<u32>,
    /// The node that carries each cell's value.
    pub nodes: Vec<NodeId>,
}

impl Origins {
    pub fn site(&self, node: NodeId) -> Site<'_> {
        self.hierarchy
            .locate(self.root, self.cells[node.index()] as usize)
    }

    /// Every net bit's cell with the node that it carries, the outer instances' first.
    pub fn net_bits(&self) -> Vec<(usize, NodeId)> {
        let (mut bits, mut instances, mut next) = (Vec::new(), vec![(self.root, 0)], 0);
        while let Some(&(layout, base)) = instances.get(next) {
            next += 1;
            let layout = &self.hierarchy.layouts[layout.index()];
            bits.extend(
                layout
                    .nets
                    .iter()
                    .flat_map(|net| net.cells())
                    .map(|cell| (base + cell, self.nodes[base + cell])),
            );
            instances.extend(
                layout
                    .children
                    .iter()
                    .map(|child| (child.layout, base + child.offset as usize)),
            );
        }
        bits
    }

    pub fn cell_name(&self, cell: usize) -> Option<String> {
        self.hierarchy.locate(self.root, cell).full_name()
    }

    /// For each node, the outermost net that carries it.
    pub fn net_names(&self, node_count: usize) -> Vec<Option<String>> {
        let mut names = vec![None; node_count];
        for (cell, node) in self.net_bits() {
            if names[node.index()].is_none() {
                names[node.index()] = self.cell_name(cell);
            }
        }
        names
    }
}
