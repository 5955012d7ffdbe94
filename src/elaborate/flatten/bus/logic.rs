//! The gates that give a bus its value, by section 7.10 of IEEE 1364-2005.

use super::gather::Bus;
use crate::circuit::BusFault;
use crate::elaborate::cells::{Bit, Bits, Cell, Cells};
use crate::syntax::Strength;

/// The outputs of a bus's gates.
pub(super) struct BusGates {
    pub value: Bit,
    pub is_driven: Bit,
    /// The unknown cells that the value falls back on.
    pub unknowns: Vec<(BusFault, Bit)>,
}

/// Whether the drivers that count pull the net to each value. Both may, or neither.
#[derive(Clone, Copy)]
struct Pull {
    up: Bit,
    down: Bit,
}

pub(super) fn resolve(cells: &mut Cells, bus: &Bus) -> BusGates {
    let Pull { up, down } = strongest_pull(cells, bus);
    let not_up = cells.not(up);
    let not_down = cells.not(down);

    // With a driver that is always on, the net cannot float, though its value may be unknown.
    let is_always_driven = bus.drivers.iter().any(|driver| driver.enable == Bit::ONE);
    let enables: Bits = bus.drivers.iter().map(|driver| driver.enable).collect();
    let is_driven = cells.any(&enables);

    let mut unknowns = Vec::new();
    let mut unknown_if = |cells: &mut Cells, condition: Bit, fault| {
        let unknown = cells.push(Cell::Unknown);
        unknowns.push((fault, unknown));
        cells.and(condition, unknown)
    };

    let mut value = match bus.dominant() {
        Some(true) => up,
        Some(false) => cells.and(up, not_down),
        None => {
            let is_fought = cells.and(up, down);
            let fight = unknown_if(cells, is_fought, BusFault::Fought);
            let only_up = cells.and(up, not_down);
            cells.or(only_up, fight)
        }
    };
    if !is_always_driven {
        let floats = cells.and(not_up, not_down);
        let floating = unknown_if(cells, floats, BusFault::Floats);
        value = cells.or(value, floating);
    }

    BusGates {
        value,
        is_driven,
        unknowns,
    }
}

/// Goes from the weakest drivers up. A pull lasts until a stronger driver pulls the other way.
fn strongest_pull(cells: &mut Cells, bus: &Bus) -> Pull {
    let mut levels: Vec<_> = bus
        .drivers
        .iter()
        .flat_map(|driver| [driver.drive.strengths.zero, driver.drive.strengths.one])
        .filter(|&strength| strength != Strength::HighZ)
        .collect();
    levels.sort_unstable();
    levels.dedup();

    let mut pull = Pull {
        up: Bit::ZERO,
        down: Bit::ZERO,
    };
    for level in levels {
        let stronger = pull_at(cells, bus, level);
        let up_lasts = unless(cells, pull.up, stronger.down);
        let down_lasts = unless(cells, pull.down, stronger.up);

        pull = Pull {
            up: cells.or(stronger.up, up_lasts),
            down: cells.or(stronger.down, down_lasts),
        };
    }
    pull
}

fn pull_at(cells: &mut Cells, bus: &Bus, level: Strength) -> Pull {
    let mut ups = Bits::new();
    let mut downs = Bits::new();

    for driver in &bus.drivers {
        if driver.drive.strengths.one == level {
            ups.push(cells.and(driver.enable, driver.source));
        }
        if driver.drive.strengths.zero == level {
            downs.push(unless(cells, driver.enable, driver.source));
        }
    }
    Pull {
        up: cells.any(&ups),
        down: cells.any(&downs),
    }
}

/// `wanted & !unwanted`
fn unless(cells: &mut Cells, wanted: Bit, unwanted: Bit) -> Bit {
    if wanted == Bit::ZERO {
        return Bit::ZERO;
    }

    let absent = cells.not(unwanted);
    cells.and(wanted, absent)
}
