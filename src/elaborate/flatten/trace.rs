//! Follows the wires between flat cells, back from the outputs.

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
