//! The bit-level form of a module: a list of cells, each a net's bit or a gate.
//!
//! Unlike the nodes of an arena, cells may come in any order and may form loops, because a net
//! can be read before it is driven. Nothing here knows about names or syntax.

mod bits;
mod builder;
mod cell;
mod switches;
mod words;

pub(crate) use bits::{Bit, Bits, Constant, Word, integer_bits, resized};
pub(crate) use builder::Cells;
pub(crate) use cell::{Cell, Coupling, Drive};
pub(crate) use switches::{Buses, ExtraDriver, WiredBit};
