//! `gatesat solve` gives a verdict on each output bit, with a witness where it can be 1.

mod command;
mod json;
mod report;
mod table;

pub(crate) use command::Solve;
