//! From the syntax tree to a circuit: hierarchy, parameters, widths, operators and checks on nets.
//!
//! Each module is elaborated once for each set of parameter values, into a body of bit-level
//! cells. So a fault is found once however many instances there are, and the flattened size is
//! known before any memory is spent on it.
//!
//! `design` has the two entry points. [`build`] chooses the top module (`top`) and makes its body
//! (`module`) in two passes: the first declares every name (`scope`), and the second (`wiring`)
//! turns every item into cells (`lower`) and connects the instances (`instance`). The first pass
//! builds the body of each module that it finds an instance of. [`assemble`] then copies the
//! bodies into one circuit (`flatten`), and checks the nets of the whole design (`lint`).
//!
//! While a module is being built, its state is in three parts, and each step borrows those that
//! it needs: `Scopes` has the names, `Cells` has the net bits and gates, and `Reporter` takes the
//! diagnostics and holds the work to its limits.

mod black_box;
mod body;
mod cells;
mod context;
mod design;
mod elaborated;
mod flatten;
mod instance;
mod lint;
mod lower;
mod module;
mod readings;
mod report;
mod scope;
mod top;
mod wiring;

pub(crate) use context::Solver;
pub(crate) use design::{Elaboration, Request, assemble, build};
pub(crate) use elaborated::{Driver, ElaboratedModules, ParameterCopy, TieOffs};
pub(crate) use scope::BorrowedPort;
