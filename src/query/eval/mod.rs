//! Evaluating a circuit on inputs that the user gives. No solver is needed here.

mod inputs;
mod number;
mod truth_table;

pub(crate) use inputs::PartialAssignment;
pub(crate) use truth_table::{Row, TruthTable};
