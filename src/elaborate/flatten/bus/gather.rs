//! Finds the buses among flat cells, and says when each of their drivers is on.
//!
//! The nets on both sides of a port are one net, as they are in a simulator. So a bus is a class of
//! nets that ports join, with every driver that is written on any of them.

use rustc_hash::FxHashMap;

use super::Switch;
use crate::elaborate::cells::{Bit, Buses, Cell, Cells, Coupling, Drive, ExtraDriver};
use crate::support::union_find::UnionFind;
use crate::syntax::Strength;

/// One bit of a bus.
pub(super) struct Bus {
    /// Its nets, outermost first.
    pub members: Vec<Bit>,
    pub drivers: Vec<Switch>,
    /// The drivers that are not their nets' first, as they are written.
    extras: Vec<ExtraDriver>,
    /// The values that a `wand` or `wor` among its nets lets win.
    dominant: Vec<bool>,
    /// A cell that is kept for whether any driver is on, since other buses may need that.
    pub is_driven: Bit,
}

impl Bus {
    /// The value that wins between drivers of one strength, if any does.
    pub fn dominant(&self) -> Option<bool> {
        match self.dominant[..] {
            [value] => Some(value),
            _ => None,
        }
    }

    /// If two drivers are always on and strong, the ones to blame. That is no bus, but a mistake.
    pub fn conflicts(&self, cells: &Cells) -> Vec<ExtraDriver> {
        let is_strong = |drive: Drive| drive.strengths.weaker() >= Strength::Strong;
        let always_on = self
            .drivers
            .iter()
            .filter(|driver| driver.enable == Bit::ONE && is_strong(driver.drive));
        if self.dominant().is_some() || always_on.count() < 2 {
            return Vec::new();
        }

        let is_to_blame = |extra: &&ExtraDriver| {
            let is_supplied_input = extra.is_on_input && ExtraDriver::is_passive(extra.drive);
            is_strong(extra.drive)
                && cells.enable_of(extra.source) == Bit::ONE
                && !is_supplied_input
        };
        self.extras.iter().filter(is_to_blame).copied().collect()
    }
}

/// Adds one cell for each bus, in their order.
pub(super) fn gather(cells: &mut Cells, written: &Buses) -> Vec<Bus> {
    let net_count = cells.cells.len();
    let mut classes = joined_nets(&cells.cells, &written.drivers);

    let mut buses: Vec<Bus> = Vec::new();
    let mut bus_of_class: FxHashMap<usize, usize> = FxHashMap::default();
    for &extra in &written.drivers {
        let index = *bus_of_class
            .entry(classes.find(extra.net.index()))
            .or_insert(buses.len());
        if index == buses.len() {
            buses.push(Bus {
                members: Vec::new(),
                drivers: Vec::new(),
                extras: Vec::new(),
                dominant: Vec::new(),
                is_driven: cells.push(Cell::Wire(Bit::ONE, Drive::GATE)),
            });
        }
        buses[index].extras.push(extra);
    }

    for net in (0..net_count).map(Bit::new) {
        if let Some(&index) = bus_of_class.get(&classes.find(net.index())) {
            buses[index].members.push(net);
        }
    }
    for wired in &written.wired {
        if let Some(&index) = bus_of_class.get(&classes.find(wired.net.index()))
            && !buses[index].dominant.contains(&wired.dominant)
        {
            buses[index].dominant.push(wired.dominant);
        }
    }

    let mut enables = Enables::new(&cells.cells, &buses);
    for bus in &mut buses {
        bus.drivers = enables.drivers_of(bus);
    }
    buses
}

/// Whether a wire from this source is a port between two nets, and not a driver.
fn joins_nets(cells: &[Cell], source: Bit, drive: Drive) -> bool {
    drive.coupling == Coupling::Joined
        && matches!(
            cells[source.index()],
            Cell::Wire(..) | Cell::Open | Cell::Port | Cell::Unconnected
        )
}

/// The classes of nets that ports join.
fn joined_nets(cells: &[Cell], extras: &[ExtraDriver]) -> UnionFind {
    let mut classes = UnionFind::new(cells.len());
    for (net, &cell) in cells.iter().enumerate() {
        if let Cell::Wire(source, drive) = cell
            && joins_nets(cells, source, drive)
        {
            classes.unite(net, source.index());
        }
    }
    for extra in extras {
        if joins_nets(cells, extra.source, extra.drive) {
            classes.unite(extra.net.index(), extra.source.index());
        }
    }
    classes
}

/// Works out when a driver is on, by following its source through assignments and ports.
struct Enables<'a> {
    cells: &'a [Cell],
    /// For each net that has been met, the cell that is 1 while it does not float.
    of_net: FxHashMap<Bit, Bit>,
}

impl<'a> Enables<'a> {
    fn new(cells: &'a [Cell], buses: &[Bus]) -> Self {
        let mut of_net = FxHashMap::default();
        for bus in buses {
            of_net.extend(bus.members.iter().map(|&net| (net, bus.is_driven)));
        }
        Self { cells, of_net }
    }

    /// An input of the top module is a driver whose source is its own net.
    fn drivers_of(&mut self, bus: &Bus) -> Vec<Switch> {
        let mut drivers = Vec::new();
        let mut add = |net, span, source, drive| {
            drivers.push(Switch {
                net,
                span,
                source,
                enable: Bit::ONE,
                drive,
            });
        };

        for &net in &bus.members {
            match self.cells[net.index()] {
                Cell::Port => add(net, None, net, Drive::GATE),
                Cell::Wire(source, drive) if !joins_nets(self.cells, source, drive) => {
                    add(net, None, source, drive);
                }
                _ => {}
            }
        }
        for extra in &bus.extras {
            if !joins_nets(self.cells, extra.source, extra.drive) {
                add(extra.net, Some(extra.span), extra.source, extra.drive);
            }
        }

        for driver in &mut drivers {
            driver.enable = self.enable(driver.source, driver.drive);
        }
        drivers
    }

    fn enable(&mut self, mut source: Bit, mut drive: Drive) -> Bit {
        let mut chain = Vec::new();

        let enable = loop {
            match self.cells[source.index()] {
                Cell::Switched { enable, .. } => break enable,
                _ if drive.coupling == Coupling::Buffered => break Bit::ONE,
                _ if self.of_net.contains_key(&source) => break self.of_net[&source],
                Cell::Wire(next, next_drive) => {
                    // A loop of assignments ends at this entry, and is reported later.
                    self.of_net.insert(source, Bit::ONE);
                    chain.push(source);
                    (source, drive) = (next, next_drive);
                }
                _ => break Bit::ONE,
            }
        };

        self.of_net
            .extend(chain.into_iter().map(|net| (net, enable)));
        enable
    }
}
