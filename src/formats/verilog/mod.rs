//! The Verilog that gatesat writes.

mod netlist;
mod testbench;
mod yosys_cells;

pub(super) use netlist::write;
pub(crate) use testbench::{Replay, write_testbench};
pub(crate) use yosys_cells::yosys_cell;
