//! Capasso's "A polynomial-time heuristic for Circuit-SAT": the tables, the heuristic, the
//! pre-processor and the final procedure. See `docs/paper.md`.

mod basis;
mod heuristic;
mod preprocess;
mod procedure;
mod rows;
mod step;
mod tables;
mod trace;

pub(crate) use basis::{Basis, Halt};
pub(crate) use preprocess::Trust;
pub(crate) use procedure::{Claim, run_as_published};
pub(crate) use tables::Tables;
pub(crate) use trace::Trace;
