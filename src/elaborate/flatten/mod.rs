//! From the bodies of a design's modules to one circuit.
//!
//! `copy` lays out the cells of every instance in one list, `sort` orders their gates into an
//! arena, `trace` follows undriven and unknown cells to the outputs, and `circuit` puts these
//! together with the ports. None of it recurses, and each step is linear in the flattened size.

mod circuit;
mod copy;
mod sort;
mod trace;

pub(crate) use circuit::{Assembler, ModuleCell, OpenCellReach, ProbeBit, TopModule};
pub(crate) use copy::flatten;
pub(crate) use sort::sort;
