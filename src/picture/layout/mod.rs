//! Decides where the parts and wires of a schematic go.
//!
//! This is Sugiyama's method for layered graphs, with signals flowing from left to right:
//!
//! 1. `columns` gives each part a column, to the right of all that it reads.
//! 2. `placement` makes a slot for each part, and one for a wire in each column that it passes.
//!    Every wire then joins two neighbouring columns.
//! 3. `order` sorts the slots of each column so that few wires cross.
//! 4. `heights` moves the slots up and down, in that order, so that many wires are straight.
//! 5. `route` lays the wires in the channel between each two columns, with right angles.
//!
//! Heights are in steps of a grid, and grow downwards. Pixels, and so the widths of columns and
//! channels, are left to whoever draws the result.

mod columns;
mod heights;
mod order;
mod placement;
mod route;
mod trunk;

pub(super) use columns::passing_slot_count;
pub(super) use placement::{Placement, Slot, SlotId};
pub(super) use route::route;
pub(super) use trunk::Trunk;

use super::part::Part;

/// Takes the first four steps. The channels are then routed one at a time.
pub(super) fn place(parts: &[Part]) -> Placement {
    let column_of = columns::assign(parts);
    let mut placement = Placement::new(parts, &column_of);
    order::reduce_crossings(&mut placement);
    heights::straighten(&mut placement);
    placement
}
