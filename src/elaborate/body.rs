//! A module with one set of parameter values, elaborated once and copied for each instance.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::cells::builder::{Bit, Bits, Cell};
use super::scope::entities::Entities;
use crate::circuit::{Bounds, Role, ScopeId};
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::support::names::Symbol;
use crate::syntax::{Direction, Name, NetKind};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Constant {
    pub bits: Bits,
    pub signed: bool,
}

/// What a name stands for. Nets are the most by far, so the rest are kept aside.
#[derive(Clone, Copy, Debug)]
pub(super) enum Entity {
    Net(u32),
    Other(u32),
}

#[derive(Clone, Debug)]
pub(super) enum Other {
    Constant(Constant, Bounds),
    /// A parameter with a real or unknown value: fine for a delay, but not for logic.
    Unusable,
    /// Its declaration has an error.
    Faulty,
    Genvar,
    Block(ScopeId),
    /// The block of each turn of a loop.
    Loop(FxHashMap<i64, ScopeId>),
    /// The first child, and the bounds of an array of them.
    Instance(usize, Option<Bounds>),
    Gate,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct NetFacts {
    pub direction: Option<Direction>,
    pub signed: bool,
    /// It has been declared as a `wire` or the like, and not only by a direction.
    pub has_kind: bool,
    pub kind: Option<NetKind>,
    pub is_implicit: bool,
    pub is_in_header: bool,
    pub is_read: bool,
    /// A statement that names it failed, so its drivers and readers are not all known.
    pub is_excused: bool,
}

#[derive(Clone, Debug)]
pub(super) struct BodyPort {
    pub name: Name,
    /// An `inout` ends as one of the other two.
    pub direction: Direction,
    pub bits: Bits,
    pub bounds: Option<Bounds>,
    pub signed: bool,
    /// Whether the module reads it. A power pin is not read.
    pub is_used: bool,
}

/// One bit of storage, cut open.
#[derive(Clone, Debug)]
pub(super) struct Register {
    pub state: Bit,
    pub pins: Vec<(Role, Bit)>,
}

/// An input that an instance does not connect.
#[derive(Clone, Debug)]
pub(super) struct OpenInput {
    pub cell: Bit,
    pub diagnostic: Diagnostic,
}

#[derive(Debug, Default)]
pub(super) struct Body {
    pub cells: Vec<Cell>,
    pub ports: Vec<BodyPort>,
    pub port_positions: FxHashMap<Symbol, usize>,
    pub entities: Entities,
    pub others: Vec<(Other, Span)>,
    /// For each of the layout's nets.
    pub facts: Vec<NetFacts>,
    /// An input bit of a child, and the bit here that drives it.
    pub bindings: Vec<(Bit, Bit)>,
    /// For each child, its part of `bindings`.
    pub bound: Vec<Range<u32>>,
    pub registers: Vec<Register>,
    pub open_inputs: Vec<OpenInput>,
    /// Faults that may be why some net has no driver. They are reported together with that net.
    pub miswirings: Vec<Diagnostic>,
    /// Cells, with those of all instances.
    pub size: usize,
    /// Stored bits, with those of all instances.
    pub state_bits: usize,
    /// Its ports are not known, so nothing can be said of its instances.
    pub is_opaque: bool,
    /// Part of it could not be elaborated, so nothing can be said of its nets.
    pub is_partial: bool,
}
