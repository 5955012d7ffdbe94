//! Reads and writes netlists in other formats than Verilog source, and writes Verilog too.
//!
//! Each format has a folder or a file, which starts by showing what the format looks like. Formats
//! do not import each other. What they have in common is in two folders:
//!
//! - `reading` helps a reader to make the same syntax tree as the Verilog parser does, so that
//!   every format gets the same checks on nets and the same diagnostics.
//! - `writing` helps a writer to name the ports and nets of a circuit.
//!
//! To add a format, give it a folder and a variant of [`Format`]. The compiler then asks for an arm
//! in [`write_netlist`], and for one in `load`, which calls the readers.

mod aiger;
mod bench;
mod blif;
mod cnf;
mod format;
mod liberty;
mod reading;
mod vcd;
mod verilog;
mod writing;

use std::io::{self, Write};

pub(crate) use aiger::{BinaryAiger, BinaryGate, read_aiger};
pub(crate) use bench::read_bench;
pub(crate) use blif::read_blif;
pub(crate) use cnf::write_cnf;
pub(crate) use format::Format;
pub(crate) use liberty::read_liberty;
pub(crate) use vcd::{VcdScope, write_vcd};
pub(crate) use verilog::{Replay, ReplayStep, variable_path, write_testbench, yosys_cell};

use crate::circuit::Circuit;

/// Writes a circuit in any format but two: CNF needs a question too, and Liberty is only read.
pub(crate) fn write_netlist(
    circuit: &Circuit,
    format: Format,
    out: &mut dyn Write,
) -> io::Result<()> {
    match format {
        Format::Verilog => verilog::write_verilog(circuit, out),
        Format::AsciiAiger => aiger::write_ascii(circuit, out),
        Format::BinaryAiger => aiger::write_binary(circuit, out),
        Format::Blif => blif::write_blif(circuit, out),
        Format::Bench => bench::write_bench(circuit, out),
        Format::Liberty | Format::Cnf => Err(io::ErrorKind::Unsupported.into()),
    }
}
