//! The work that is handed to solvers of clauses: CaDiCaL, which is linked in, or the user's own.

mod cadical;
mod external;
mod graph_solver;
mod setup;
mod tracer;
mod unsat_core;

pub(super) use cadical::Cadical;
pub(crate) use external::External;
pub(super) use graph_solver::{Assumptions, GraphSolver};
pub(crate) use unsat_core::minimal_core;
