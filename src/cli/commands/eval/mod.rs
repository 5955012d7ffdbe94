//! `gatesat eval` computes the outputs for given inputs, or prints a truth table.

mod command;
mod report;
mod run_report;
mod saved_result;
mod table;

pub(crate) use command::Eval;
