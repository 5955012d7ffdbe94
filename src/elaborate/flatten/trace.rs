//! Follows the wires between flat cells: back from the outputs, and forward from each `x` or `z`.

use super::sort::{Sorted, sort};
use crate::circuit::Node;
use crate::elaborate::cells::{Bit, Cell};

/// For each cell, the position of the first of the `roots` that has it in its cone.
pub(super) fn first_dependent_root(
    cells: &[Cell],
    roots: impl Iterator<Item = Bit>,
) -> Vec<Option<u32>> {
    let mut first_roots = vec![None; cells.len()];
    let mut pending = Vec::new();

    for (position, root) in roots.enumerate() {
        pending.push(root);
        while let Some(bit) = pending.pop() {
            if first_roots[bit.index()].is_none() {
                first_roots[bit.index()] = Some(position as u32);
                pending.extend(cells[bit.index()].operands());
            }
        }
    }
    first_roots
}

/// For each cell, a [`Cell::Unknown`] that it depends on. The default has none for any cell.
#[derive(Default)]
pub(super) struct UnknownSources {
    /// Empty in a design without unknown cells.
    by_cell: Vec<Option<Bit>>,
}

impl UnknownSources {
    /// There must be no loop among the cells.
    pub fn find(cells: &[Cell]) -> Self {
        let unknowns: Vec<_> = (0..cells.len())
            .filter(|&cell| cells[cell] == Cell::Unknown)
            .map(Bit::new)
            .collect();
        if unknowns.is_empty() {
            return Self::default();
        }

        // With the unknown cells as an arena's only inputs, one sweep carries each to its readers.
        let Sorted { arena, nodes, .. } = sort(cells, &unknowns, Bit::ZERO);
        let mut by_node: Vec<Option<Bit>> = Vec::with_capacity(arena.len());
        for (_, node) in arena.iter() {
            let source = match node {
                Node::Input(position) => Some(unknowns[position as usize]),
                _ => node.operands().find_map(|operand| by_node[operand.index()]),
            };
            by_node.push(source);
        }

        Self {
            by_cell: nodes.iter().map(|node| by_node[node.index()]).collect(),
        }
    }

    pub fn of(&self, bit: Bit) -> Option<Bit> {
        *self.by_cell.get(bit.index())?
    }
}
