//! The result of elaborating a module with one set of parameter values.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::cells::{Bit, Bits, Buses, Cell};
use super::scope::SymbolTable;
use crate::circuit::{Bounds, Initial, Layout, LayoutId, Role};
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::support::names::Symbol;
use crate::syntax::{Direction, Name};

/// The logic of a module, which is elaborated once and copied for each instance.
///
/// Its names and spans are in the [`Layout`] with the same index, which outlives elaboration.
#[derive(Debug)]
pub(crate) struct Body {
    pub cells: Vec<Cell>,
    pub buses: Buses,
    pub symbols: SymbolTable,
    pub ports: Ports,
    pub connections: Connections,
    pub registers: Vec<Register>,
    /// An `initial` block that may give first values to the registers of any module, by dotted names.
    pub unread_start: Option<Span>,
    /// The module itself, if it is a black box, or else its instances of undefined ones.
    pub black_boxes: Vec<BoxInstance>,
    /// Faults that may be why some net has no driver. They are reported together with that net.
    pub miswirings: Vec<Diagnostic>,
    pub flat_size: FlatSize,
    /// Whether it is a user-defined primitive.
    pub is_primitive: bool,
    /// Whether its instances have the names that its file gives them, which BLIF does not.
    pub names_instances: bool,
    /// Its ports are not known, so nothing can be said of its instances.
    pub is_opaque: bool,
    /// Part of it could not be elaborated, so nothing can be said of its nets.
    pub is_partial: bool,
}

/// How large a body is, together with all the instances below it.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct FlatSize {
    pub cells: usize,
    pub registers: usize,
}

/// The ports of a module.
#[derive(Clone, Debug, Default)]
pub(crate) struct Ports {
    /// In the order of the header.
    pub list: Vec<ModulePort>,
    /// Where each port that has a name is in the list.
    pub positions: FxHashMap<Symbol, usize>,
}

/// One entry of a module's header, and the net bits that it stands for.
#[derive(Clone, Debug)]
pub(crate) struct ModulePort {
    pub name: Name,
    /// An `inout` becomes an input or an output once the module is wired.
    pub direction: Direction,
    pub bits: Bits,
    /// `None` for a scalar.
    pub bounds: Option<Bounds>,
    pub signed: bool,
    /// The constant that an input has in an instance that does not mention it.
    pub default: Option<Bits>,
    /// Whether it is declared as an `inout`.
    pub is_inout: bool,
    /// Whether it is a `reg` or a `logic`.
    pub is_variable: bool,
    /// Whether the module does anything with its value, other than to pass it to power pins.
    pub is_read: bool,
    /// Whether an instance may leave it open: it is not read, or has a pull-up or the like.
    pub may_be_open: bool,
    /// Whether it is taken for a power pin: the module does not read it, and it is an `inout` or a
    /// supply, belongs to a library's cell, or leads to such a pin.
    pub is_power: bool,
}

impl ModulePort {
    /// One of its bits as a port by itself.
    pub fn one_bit(&self, position: usize) -> Self {
        let bit_of = |bits: &Bits| bits[position..=position].into();

        Self {
            bits: bit_of(&self.bits),
            default: self.default.as_ref().map(bit_of),
            bounds: None,
            signed: false,
            ..*self
        }
    }
}

/// One bit of a flip-flop or latch, cut open.
#[derive(Clone, Debug)]
pub(crate) struct Register {
    /// The net bit that it drives.
    pub state: Bit,
    pub pins: Vec<Pin>,
    pub initial: Initial,
    /// Whether it is a latch, although it has no enable among its pins.
    pub is_uncontrolled_latch: bool,
}

impl Register {
    /// Its initial value is found later, once the module is wired.
    pub fn new(state: Bit, pins: Vec<Pin>) -> Self {
        Self {
            state,
            pins,
            initial: Initial::Any,
            is_uncontrolled_latch: false,
        }
    }

    pub fn pin(&self, role: Role) -> Option<Bit> {
        let pin = self.pins.iter().find(|pin| pin.role == role)?;
        Some(pin.bit)
    }
}

/// An input of a register, such as its next value or its clock.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pin {
    pub role: Role,
    pub bit: Bit,
}

impl Pin {
    pub fn new(role: Role, bit: Bit) -> Self {
        Self { role, bit }
    }
}

/// A register's pin that a question names, as in `q$next`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct PinProbe {
    /// The cell of the top module that is to have the pin's value.
    pub cell: Bit,
    /// A cell that should carry what the register holds.
    pub state: Bit,
    pub role: Role,
    pub span: Span,
}

/// A black box, with its pins among the cells of one module.
#[derive(Debug)]
pub(crate) struct BoxInstance {
    pub module: Symbol,
    /// Its name in the module, and the place of that. `None` if it is the module itself.
    pub instance: Option<(String, Span)>,
    /// Each as `NAME = value`.
    pub parameters: Vec<String>,
    pub results: Vec<BoxPort>,
    pub feeds: Vec<BoxPort>,
}

/// One port of a black box. The bits of a result are [`Cell::State`] cells.
#[derive(Debug)]
pub(crate) struct BoxPort {
    pub name: String,
    pub bounds: Option<Bounds>,
    pub bits: Bits,
}

/// What a module feeds to the inputs of its instances. Their outputs are [`Cell::Inner`] cells.
#[derive(Debug, Default)]
pub(crate) struct Connections {
    bindings: Vec<Binding>,
    /// For each child, its part of `bindings`.
    by_child: Vec<Range<u32>>,
    pub open_inputs: Vec<OpenInput>,
}

/// An input bit of a child, and the bit of the parent that drives it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Binding {
    pub input: Bit,
    pub driver: Bit,
}

/// An input that an instance does not connect.
#[derive(Debug)]
pub(crate) struct OpenInput {
    /// The undriven cell that feeds it.
    pub cell: Bit,
    /// Whether this is an error is known only when the design has been flattened.
    pub diagnostic: Diagnostic,
}

impl Connections {
    pub fn for_children(count: usize) -> Self {
        Self {
            by_child: vec![0..0; count],
            ..Self::default()
        }
    }

    /// Gives a child all its bindings.
    pub fn bind(&mut self, child: usize, bindings: impl Iterator<Item = Binding>) {
        let start = self.bindings.len() as u32;
        self.bindings.extend(bindings);
        self.by_child[child] = start..self.bindings.len() as u32;
    }

    pub fn bindings(&self, child: usize) -> &[Binding] {
        let part = &self.by_child[child];
        &self.bindings[part.start as usize..part.end as usize]
    }
}

/// The modules that have been elaborated so far. Each comes after those that it instantiates.
#[derive(Default)]
pub(crate) struct FinishedModules {
    pub bodies: Vec<Body>,
    pub layouts: Vec<Layout>,
}

impl FinishedModules {
    pub fn add(&mut self, body: Body, layout: Layout) -> LayoutId {
        self.bodies.push(body);
        self.layouts.push(layout);
        LayoutId::new(self.bodies.len() - 1)
    }

    pub fn body(&self, id: LayoutId) -> &Body {
        &self.bodies[id.index()]
    }

    pub fn layout(&self, id: LayoutId) -> &Layout {
        &self.layouts[id.index()]
    }
}
