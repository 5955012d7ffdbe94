//! From expressions, gates, primitives and processes to cells.

pub(super) mod expression;
pub(super) mod gates;
pub(super) mod operators;
pub(super) mod primitive;
pub(super) mod process;
pub(super) mod reference;
pub(super) mod select;
