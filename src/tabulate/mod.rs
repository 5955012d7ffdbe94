//! Francesco Capasso's "A polynomial-time heuristic for Circuit-SAT", step by step.
//!
//! The paper runs a circuit backwards. It gives the output a value, deletes the rows of the gates'
//! truth tables that disagree, and follows what that forces. Where nothing is forced it chooses
//! freely, and it never backtracks. Read the files in the order of the paper's sections:
//!
//! | Section | File | What it holds |
//! |---|---|---|
//! | 2 | `rows.rs` | One gate's truth table, and its degree of freedom |
//! | 3 | `tables.rs` | The circuit truth table (CTT) and the degree table (DT) |
//! | 4 | `heuristic.rs` | The heuristic: steps 1, 2, 3.1 and 3.2 |
//! | 5 | `basis.rs` | Which conclusions are justified, since the paper's proof has a gap |
//! | 6 | `preprocess.rs` | The pre-processor, which looks for constant gates |
//! | 7 | `procedure.rs` | The final procedure, which is the pre-processor and then the heuristic |
//!
//! `fanout.rs` is an index for the tables. `step.rs` is the record of a run, and `trace/` prints it
//! as the paper does. `docs/paper.md` is the account for users.
//!
//! A *net* here is a node of the arena: one of the paper's inputs `x` or gate outputs `y`. A gate
//! has the same [`NodeId`](crate::circuit::NodeId) as the net that it drives.

mod basis;
mod fanout;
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
