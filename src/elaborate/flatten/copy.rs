//! Copies each body into its instances.

use std::borrow::Cow;

use crate::circuit::{Hierarchy, LayoutId};
use crate::elaborate::body::{Body, Register};
use crate::elaborate::cells::builder::{Bit, Cell};

/// All the cells of a design. None is `Inner`.
pub(in crate::elaborate) struct Flat<'a> {
    pub cells: Cow<'a, [Cell]>,
    /// In the order of their cells.
    pub registers: Vec<Register>,
}

pub(in crate::elaborate) fn flatten<'a>(
    bodies: &'a [Body],
    hierarchy: &Hierarchy,
    root: LayoutId,
) -> Flat<'a> {
    let top = &bodies[root.index()];
    if top.bound.is_empty() {
        return Flat {
            cells: Cow::Borrowed(&top.cells),
            registers: top.registers.clone(),
        };
    }
    let (mut cells, mut registers) = (Vec::with_capacity(top.size), Vec::new());
    // Each instance with its bindings and its parent's first cell. Depth first is the cells' order.
    let mut waiting = vec![(root, &[][..], 0)];
    while let Some((id, bindings, parent)) = waiting.pop() {
        let (body, children, base) = (
            &bodies[id.index()],
            &hierarchy.layouts[id.index()].children,
            cells.len(),
        );
        let moved = |bit: Bit| {
            if bit.constant().is_some() {
                bit
            } else {
                Bit::new(base + bit.index())
            }
        };
        cells.extend(body.cells.iter().map(|&cell| match cell {
            Cell::Wire(a) => Cell::Wire(moved(a)),
            Cell::Not(a) => Cell::Not(moved(a)),
            Cell::And(a, b) => Cell::And(moved(a), moved(b)),
            Cell::Or(a, b) => Cell::Or(moved(a), moved(b)),
            Cell::Inner(child, bit) => Cell::Wire(Bit::new(
                base + children[child as usize].offset as usize + bit.index(),
            )),
            other => other,
        }));
        for &(inner, outer) in bindings {
            let (inner, outer): (Bit, Bit) = (inner, outer);
            cells[base + inner.index()] = Cell::Wire(if outer.constant().is_some() {
                outer
            } else {
                Bit::new(parent + outer.index())
            });
        }
        registers.extend(body.registers.iter().map(|register| {
            Register {
                state: moved(register.state),
                pins: register
                    .pins
                    .iter()
                    .map(|&(role, pin)| (role, moved(pin)))
                    .collect(),
            }
        }));
        let bound = children.iter().zip(&body.bound).rev();
        waiting.extend(bound.map(|(child, part)| {
            (
                child.layout,
                &body.bindings[part.start as usize..part.end as usize],
                base,
            )
        }));
    }
    Flat {
        cells: cells.into(),
        registers,
    }
}
