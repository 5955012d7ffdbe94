//! Checks for likely mistakes, and the messages that explain them. None of them adds a gate.
//!
//! `unsupported`, `header`, `widths` and `net_kinds` look at one module while it is built. `nets`,
//! with `undriven` and `module_nets`, and `loops` wait until the design is flat.

mod header;
mod loops;
mod module_nets;
mod net_kinds;
mod nets;
mod undriven;
mod unsupported;
mod widths;

pub(crate) use header::HeaderMismatch;
pub(crate) use loops::describe_loop;
pub(crate) use net_kinds::check_net_kinds;
pub(crate) use nets::check_nets;
pub(crate) use unsupported::{has_storage, refuse_unsupported};
pub(crate) use widths::{
    Destination, Misfit, NaturalWidth, WidthMismatch, WrittenOperand, narrow_operand,
};
