//! AIGER, the format of and-inverter graphs, up to version 1.9.
//!
//! ```text
//! aag 3 2 0 1 1     the numbers of variables, inputs, latches, outputs and gates
//! 2                 the literal of each input
//! 4
//! 7                 the literal of each output
//! 6 4 2             each AND gate: its own literal, and those of its operands
//! i0 a              optional names for inputs, latches and outputs
//! o0 nand
//! ```
//!
//! Variable `v` has the literal `2v`, and its negation is `2v + 1`. The literals 0 and 1 are the
//! constants. The latches come after the inputs, each with its next value and perhaps an initial
//! one. They are flip-flops on one clock that is not named.
//!
//! A binary file starts with `aig`. It numbers its inputs, latches and gates in order, so it leaves
//! out their own literals, and it packs the gates into bytes.
//!
//! To read a file, `binary` takes out the bytes that are not text, `parse` makes a `graph` of the
//! rest, and `read` makes a module of that.

mod binary;
mod graph;
mod header;
mod parse;
mod read;
mod write;

pub(crate) use binary::{BinaryAiger, BinaryGate};
pub(crate) use read::read_aiger;
pub(super) use write::{write_ascii, write_binary};
