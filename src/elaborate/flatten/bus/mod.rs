//! Turns each net that has several drivers into gates.
//!
//! `gather` finds the buses, each with all its drivers in whichever instances. `logic` then makes
//! the gates that pick the strongest driver that is on. Where none is, or two disagree, they give
//! an unknown value, and it is left to a question to show that this never gets to an output.

mod gather;
mod logic;

use std::borrow::Cow;
use std::mem;

use rustc_hash::{FxHashMap, FxHashSet};

use self::gather::{Bus, gather};
use super::copy::Flat;
use crate::circuit::BusFault;
use crate::elaborate::cells::{Bit, Cell, Cells, Drive, ExtraDriver};
use crate::source::Span;
use crate::syntax::Strength;

/// What resolving the buses has changed and found.
#[derive(Default)]
pub(crate) struct Resolution {
    /// The new cells come after all those of the instances, from here on.
    first_new_cell: usize,
    /// For each new cell, the net that it was made for.
    owners: Vec<Bit>,
    /// The new place of each input of the top module that is on a bus.
    moved_inputs: FxHashMap<Bit, Bit>,
    /// What each of the new unknown cells stands for.
    pub(super) faults: FxHashMap<Bit, Fault>,

    /// The drivers that are always on beside another that is. Their nets are left unresolved.
    pub conflicts: Vec<ExtraDriver>,
    /// The bits that have no driver in their own modules, but get one through a port.
    pub driven_elsewhere: Vec<Bit>,
    /// The bits of the buses that have a pull-up, a pull-down or another weak driver.
    pub pulled: FxHashSet<Bit>,
}

/// One way in which a bus may have no value.
pub(super) struct Fault {
    pub kind: BusFault,
    /// Its outermost net.
    pub net: Bit,
    pub drivers: Vec<Switch>,
}

/// A driver of a bus.
#[derive(Clone, Copy)]
pub(super) struct Switch {
    /// The net that it is written on.
    pub net: Bit,
    /// Where it is written, unless that is the span of the net's own cell.
    pub span: Option<Span>,
    pub source: Bit,
    /// The cell that is 1 while it is on.
    pub enable: Bit,
    drive: Drive,
}

impl Switch {
    pub fn is_weak(&self) -> bool {
        matches!(
            self.drive.strengths.weaker(),
            Strength::Weak | Strength::Pull
        )
    }
}

impl Resolution {
    /// The cell itself or, for a new one, the net that it was made for.
    pub fn owner(&self, cell: Bit) -> Bit {
        let new = cell.index().checked_sub(self.first_new_cell);
        new.and_then(|new| self.owners.get(new))
            .copied()
            .unwrap_or(cell)
    }

    /// The cell that has the value which the outside gives to an input of the top module.
    pub fn input(&self, port: Bit) -> Bit {
        self.moved_inputs.get(&port).copied().unwrap_or(port)
    }
}

/// Rewrites the nets of each bus to read new gates. A design without a bus is not touched.
pub(crate) fn resolve_buses(flat: &mut Flat) -> Resolution {
    let mut resolution = Resolution {
        first_new_cell: flat.cells.len(),
        ..Resolution::default()
    };
    if flat.buses.drivers.is_empty() {
        return resolution;
    }

    let mut cells = Cells::extending(mem::take(&mut flat.cells).into_owned());
    let buses = gather(&mut cells, &flat.buses);
    resolution
        .owners
        .extend(buses.iter().map(|bus| bus.members[0]));

    for bus in buses {
        let conflicts = bus.conflicts(&cells);
        if conflicts.is_empty() {
            resolve(bus, &mut cells, &mut resolution);
        } else {
            resolution.conflicts.extend(conflicts);
        }
    }

    flat.cells = Cow::Owned(cells.cells);
    resolution
}

fn resolve(mut bus: Bus, cells: &mut Cells, resolution: &mut Resolution) {
    let net = bus.members[0];

    for driver in &mut bus.drivers {
        if driver.source == driver.net && cells.cells[driver.net.index()] == Cell::Port {
            driver.source = cells.push(Cell::Port);
            resolution.moved_inputs.insert(driver.net, driver.source);
        }
    }

    let gates = logic::resolve(cells, &bus);
    cells.cells[bus.is_driven.index()] = Cell::Wire(gates.is_driven, Drive::GATE);
    for (kind, unknown) in gates.unknowns {
        let drivers = bus.drivers.clone();
        resolution
            .faults
            .insert(unknown, Fault { kind, net, drivers });
    }

    if bus.drivers.iter().any(Switch::is_weak) {
        resolution.pulled.extend(&bus.members);
    }

    for member in bus.members {
        if cells.is_open(member) {
            resolution.driven_elsewhere.push(member);
        }
        cells.cells[member.index()] = Cell::Wire(gates.value, Drive::GATE);
    }
    resolution
        .owners
        .resize(cells.len() - resolution.first_new_cell, net);
}
