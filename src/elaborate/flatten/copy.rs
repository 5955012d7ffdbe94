//! Copies each body into its instances, depth first, which is the order of `Hierarchy`'s cells.

use std::borrow::Cow;

use crate::circuit::{Hierarchy, Layout, LayoutId};
use crate::elaborate::body::{Binding, Body, BoxInstance, Pin, Register};
use crate::elaborate::cells::{Bit, Buses, Cell, Drive, ExtraDriver, WiredBit};

/// A module together with all the instances below it.
pub(crate) struct Flat<'a> {
    /// None of them is [`Cell::Inner`]. A module without instances lends its own.
    pub cells: Cow<'a, [Cell]>,
    /// In the order of their cells.
    pub registers: Vec<Register>,
    pub buses: Buses,
    pub black_boxes: Vec<FlatBox<'a>>,
}

/// A black box of one instance.
pub(crate) struct FlatBox<'a> {
    pub black_box: &'a BoxInstance,
    /// Where the cells of that instance start.
    pub base: usize,
}

impl<'a> FlatBox<'a> {
    fn all_in(body: &'a Body, base: usize) -> impl Iterator<Item = Self> {
        body.black_boxes
            .iter()
            .map(move |black_box| Self { black_box, base })
    }
}

/// An instance that is still to be copied.
struct Pending<'a> {
    module: LayoutId,
    bindings: &'a [Binding],
    /// Where its parent's cells start.
    parent_base: usize,
}

pub(crate) fn flatten<'a>(bodies: &'a [Body], hierarchy: &Hierarchy, root: LayoutId) -> Flat<'a> {
    let top = &bodies[root.index()];
    if hierarchy.layouts[root.index()].children.is_empty() {
        return Flat {
            cells: Cow::Borrowed(&top.cells),
            registers: top.registers.clone(),
            buses: top.buses.clone(),
            black_boxes: FlatBox::all_in(top, 0).collect(),
        };
    }

    let mut cells = Vec::with_capacity(top.flat_size.cells);
    let mut registers = Vec::new();
    let mut buses = Buses::default();
    let mut black_boxes = Vec::new();
    let mut pending = vec![Pending {
        module: root,
        bindings: &[],
        parent_base: 0,
    }];
    while let Some(instance) = pending.pop() {
        let body = &bodies[instance.module.index()];
        let layout = &hierarchy.layouts[instance.module.index()];
        let base = cells.len();

        cells.extend(
            body.cells
                .iter()
                .map(|&cell| moved_cell(cell, base, layout)),
        );
        registers.extend(
            body.registers
                .iter()
                .map(|register| moved_register(register, base)),
        );
        copy_buses(&body.buses, base, &mut buses);
        black_boxes.extend(FlatBox::all_in(body, base));

        for binding in instance.bindings {
            let driver = moved(binding.driver, instance.parent_base);
            cells[base + binding.input.index()] = Cell::Wire(driver, Drive::PORT);
        }

        let children = layout.children.iter().enumerate().rev();
        pending.extend(children.map(|(position, child)| Pending {
            module: child.layout,
            bindings: body.connections.bindings(position),
            parent_base: base,
        }));
    }

    Flat {
        cells: cells.into(),
        registers,
        buses,
        black_boxes,
    }
}

/// A bit of an instance whose cells start at `base`. All instances share the top's constants.
#[inline]
pub(super) fn moved(bit: Bit, base: usize) -> Bit {
    if bit.constant().is_some() {
        bit
    } else {
        Bit::new(base + bit.index())
    }
}

#[inline]
fn moved_cell(cell: Cell, base: usize, layout: &Layout) -> Cell {
    match cell {
        Cell::Wire(a, drive) => Cell::Wire(moved(a, base), drive),
        Cell::Switched { value, enable } => Cell::Switched {
            value: moved(value, base),
            enable: moved(enable, base),
        },
        Cell::Not(a) => Cell::Not(moved(a, base)),
        Cell::And(a, b) => Cell::And(moved(a, base), moved(b, base)),
        Cell::Or(a, b) => Cell::Or(moved(a, base), moved(b, base)),
        Cell::Inner { child, bit } => {
            let child_base = base + layout.children[child as usize].offset as usize;
            Cell::Wire(Bit::new(child_base + bit.index()), Drive::PORT)
        }
        // Only the top keeps its inputs. Those of an instance are about to be bound, or else open.
        Cell::Port if base > 0 => Cell::Unconnected,
        _ => cell,
    }
}

fn moved_register(register: &Register, base: usize) -> Register {
    let moved_pin = |pin: &Pin| Pin::new(pin.role, moved(pin.bit, base));
    Register {
        state: moved(register.state, base),
        pins: register.pins.iter().map(moved_pin).collect(),
        ..*register
    }
}

fn copy_buses(own: &Buses, base: usize, flat: &mut Buses) {
    for driver in &own.drivers {
        flat.drivers.push(ExtraDriver {
            net: moved(driver.net, base),
            source: moved(driver.source, base),
            ..*driver
        });
    }
    for wired in &own.wired {
        flat.wired.push(WiredBit {
            net: moved(wired.net, base),
            ..*wired
        });
    }
}
