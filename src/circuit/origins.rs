//! From a node of the arena back to the source: its span, instance path and net.

use std::collections::VecDeque;
use std::sync::Arc;

use super::hierarchy::Site;
use super::{Hierarchy, LayoutId, Net, NodeId};

/// The map between an arena's nodes and the cells of the flattened design.
///
/// A node is made from one cell, but many cells may carry its value, since wires and ports need no
/// nodes of their own.
#[derive(Clone, Debug)]
pub(crate) struct Origins {
    pub hierarchy: Arc<Hierarchy>,
    /// The top module.
    pub root: LayoutId,
    /// For each node, the cell that it was made from.
    pub cells: Vec<u32>,
    /// For each cell, the node that has its value.
    pub nodes: Vec<NodeId>,
}

/// One use of a module in the flattened design.
struct Instance {
    layout: LayoutId,
    first_cell: usize,
}

/// A bit of a net in the flattened design.
pub(crate) struct NetBit {
    pub cell: usize,
    /// The node that it carries.
    pub node: NodeId,
}

impl Origins {
    /// Where a node was made.
    pub fn site(&self, node: NodeId) -> Site<'_> {
        let cell = self.cells[node.index()] as usize;
        self.hierarchy.locate(self.root, cell)
    }

    /// A cell's name from the top module, if it is a bit of a net.
    pub fn cell_name(&self, cell: usize) -> Option<String> {
        self.hierarchy.locate(self.root, cell).full_name()
    }

    /// Every net bit. The instances are visited breadth first, so outer nets come before inner ones.
    pub fn net_bits(&self) -> Vec<NetBit> {
        let mut bits = Vec::new();
        let mut waiting = VecDeque::from([Instance {
            layout: self.root,
            first_cell: 0,
        }]);

        while let Some(instance) = waiting.pop_front() {
            let layout = &self.hierarchy.layouts[instance.layout.index()];

            for local_cell in layout.nets.iter().flat_map(Net::cells) {
                let cell = instance.first_cell + local_cell;
                let node = self.nodes[cell];
                bits.push(NetBit { cell, node });
            }

            for child in &layout.children {
                waiting.push_back(Instance {
                    layout: child.layout,
                    first_cell: instance.first_cell + child.offset as usize,
                });
            }
        }
        bits
    }

    /// For each node, the name of the outermost net that carries it, if any does.
    pub fn net_names(&self, node_count: usize) -> Vec<Option<String>> {
        let mut names = vec![None; node_count];
        for NetBit { cell, node } in self.net_bits() {
            if names[node.index()].is_none() {
                names[node.index()] = self.cell_name(cell);
            }
        }
        names
    }
}
