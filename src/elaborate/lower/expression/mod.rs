//! Expressions, by the width and sign rules of sections 5.4 and 5.5 of IEEE 1364-2005.
//!
//! The methods of [`Lowerer`] are in four files, which call one another as expressions nest:
//! `lowerer` has the entry points, `passes` takes an expression apart and puts its gates together,
//! `reference` looks names up, and `select` picks bits out of them.
//!
//! The other files need no names: `terms` has the rules for types, `literal` the numbers,
//! `operators` the gates of each operator, and `selection` the arithmetic of indices.

mod literal;
mod lowerer;
mod operators;
mod passes;
mod reference;
mod select;
mod selection;
mod terms;

pub(crate) use literal::INTEGER_WIDTH;
pub(crate) use lowerer::{Lowerer, Value};
pub(crate) use terms::ExprType;
