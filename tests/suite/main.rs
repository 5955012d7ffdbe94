//! Tests of the `gatesat` program. The ignored ones need Icarus, Yosys, ABC or `../shared`.

mod commands;
mod corpus;
mod diagnostics;
mod files;
mod formats;
mod forms;
mod icarus;
mod language;
mod limits;
mod manual;
#[path = "../../benches/mistakes/mutate.rs"]
mod mutate;
mod paper;
mod questions;
mod random_verilog;
mod run;
