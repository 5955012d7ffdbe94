//! Decides where the parts and wires of a schematic go.

mod placement;
mod route;

pub(super) use placement::{Placement, Slot, passing_slot_count};
pub(super) use route::{Trunk, route};
