//! From the bodies of a design's modules to one circuit.
//!
//! `copy` lays out the cells of every instance in one list, `bus` gives each net with several
//! drivers its gates, `sort` orders all gates into an arena, and `circuit` puts that together with
//! the ports. `undefined` follows undriven and unknown cells to the outputs. None of it recurses,
//! and each step is about linear in the flattened size.

mod black_boxes;
mod bus;
mod circuit;
mod copy;
mod interface;
mod pin_probes;
mod register_names;
mod sort;
mod undefined;

pub(crate) use bus::resolve_buses;
pub(crate) use circuit::{Assembler, ProbeBit, TopModule};
pub(crate) use copy::flatten;
pub(crate) use sort::{Sorted, sort};
pub(crate) use undefined::{ModuleCell, NetFindings};
