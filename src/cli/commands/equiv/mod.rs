//! `gatesat equiv` decides whether two designs compute the same, and shows where they differ if
//! not.

mod assumptions;
mod command;
mod difference;
mod load;
mod pairs_json;
mod report;

pub(crate) use command::Equiv;
