//! Expressions, by the width and sign rules of sections 5.4 and 5.5 of IEEE 1364-2005.
//!
//! The methods of [`Lowerer`] are in several files, which call one another as expressions nest:
//! `lowerer` has the entry points, `passes` takes an expression apart and puts its gates together,
//! `reference` looks names up, `pins` those such as `q$next`, `select` picks bits out of them,
//! `functions` has the system functions and casts, `store` has the left sides of procedural
//! assignments, and `checks` shows the operators to the lints.
//!
//! The other files need no names: `terms` has the rules for types, `literal` the numbers,
//! `operators` the gates of each operator, and `selection` the arithmetic of indices.

mod checks;
mod functions;
mod literal;
mod lowerer;
mod operators;
mod passes;
mod pins;
mod reference;
mod select;
mod selection;
mod store;
mod terms;

pub(crate) use literal::INTEGER_WIDTH;
pub(crate) use lowerer::{Lowerer, Value};
pub(super) use store::Store;
pub(crate) use terms::ExprType;
pub(super) use terms::Operand;
