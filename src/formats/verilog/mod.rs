//! The Verilog that gatesat writes: a circuit as a flat netlist, a test bench that replays a
//! result, and models of Yosys's cells. Reading Verilog is the job of `syntax`.

mod names;
mod netlist;
mod testbench;
mod yosys_cells;

pub(crate) use names::variable_path;
pub(super) use netlist::write_verilog;
pub(crate) use testbench::{Replay, ReplayStep, write_testbench};
pub(crate) use yosys_cells::yosys_cell;
