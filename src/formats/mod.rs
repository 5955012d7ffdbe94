//! The formats beside Verilog source: a reader or a writer a file.
//!
//! A reader makes the same syntax tree as the Verilog parser, so every format gets the same
//! checks on nets and the same diagnostics.

mod aiger;
mod bench;
mod blif;
mod cnf;
mod liberty;
mod reading;
mod verilog;
mod writing;

use std::io::{self, Write};
use std::path::Path;

pub(crate) use aiger::read_aiger;
pub(crate) use aiger::{BinaryAiger, BinaryGate};
pub(crate) use bench::read_bench;
pub(crate) use blif::read_blif;
pub(crate) use cnf::write_cnf;
pub(crate) use liberty::read_liberty;
pub(crate) use verilog::yosys_cell;
pub(crate) use verilog::{Replay, write_testbench};

use crate::circuit::Circuit;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    Verilog,
    AsciiAiger,
    BinaryAiger,
    Blif,
    Bench,
    Liberty,
    Cnf,
}

impl Format {
    pub fn of_path(path: &Path) -> Option<Self> {
        let name = path.file_name()?.to_string_lossy().to_ascii_lowercase();
        Some(
            match name
                .strip_suffix(".gz")
                .unwrap_or(&name)
                .rsplit_once('.')?
                .1
            {
                "v" | "sv" | "vh" | "svh" | "vg" | "gv" | "verilog" => Self::Verilog,
                "aag" => Self::AsciiAiger,
                "aig" => Self::BinaryAiger,
                "blif" => Self::Blif,
                "bench" => Self::Bench,
                "lib" | "liberty" => Self::Liberty,
                "cnf" | "dimacs" => Self::Cnf,
                _ => return None,
            },
        )
    }

    /// For standard input, and for an extension that says nothing.
    pub fn of_text(text: &str) -> Self {
        let is_remark = |line: &&str| {
            line.is_empty()
                || line.starts_with(['#', '*'])
                || line.starts_with("/*")
                || line.starts_with("//")
        };
        let first = text
            .split(['\n', '\r'])
            .map(str::trim)
            .find(|line| !is_remark(line))
            .unwrap_or("");
        let call = first
            .split_once('(')
            .map(|(word, _)| word.trim().to_ascii_lowercase());
        match call.as_deref() {
            _ if first.starts_with("aag ") => Self::AsciiAiger,
            _ if first.starts_with('.') => Self::Blif,
            Some("input" | "output") => Self::Bench,
            Some("library") => Self::Liberty,
            _ => Self::Verilog,
        }
    }
}

/// Writes any format but CNF, which needs a question, and Liberty.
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
