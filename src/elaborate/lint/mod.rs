//! Checks for likely mistakes, and the messages that explain them. None of them adds a gate.
//!
//! While a module is built, each `operation` goes to `precedence`, `comparisons` and `operators`,
//! and each value to `widths` and `numbers`. An `always` block goes to `events`, `layout` and
//! `assignments`, and `latches` says why it makes one. `unsupported`, `header`, `net_kinds`,
//! `terminals` and `spare` look at the whole module. `nets`, with `undriven` and `module_nets`, and
//! `loops` wait until the design is flat.

mod assignments;
mod comparisons;
mod events;
mod header;
mod latches;
mod layout;
mod loops;
mod module_nets;
mod net_kinds;
mod nets;
mod numbers;
mod operation;
mod operators;
mod overrun;
mod precedence;
mod spare;
mod terminals;
mod undriven;
mod unsupported;
mod width_messages;
mod widths;

pub(crate) use assignments::check_assignments;
pub(crate) use events::{check_events, is_clock_without_edge};
pub(crate) use header::HeaderMismatch;
pub(crate) use latches::latch_warning;
pub(crate) use layout::check_layout;
pub(crate) use loops::describe_loop;
pub(crate) use net_kinds::check_net_kinds;
pub(crate) use nets::check_nets;
pub(crate) use numbers::{MeantAsBits, leading_zero};
pub(crate) use operation::{Makeup, Operand, Operation};
pub(crate) use operators::{inverted_test, negated_vector, sum_as_or};
pub(crate) use overrun::{inclusive_loop_bound, one_turn_too_many};
pub(crate) use precedence::sum_as_condition;
pub(crate) use spare::{is_written_by_tool, mark_spare_nets};
pub(crate) use terminals::anticipate_swapped_sides;
pub(crate) use unsupported::{has_storage, refuse_unsupported};
pub(crate) use width_messages::{
    Destination, Misfit, WidthMismatch, and_as_concatenation, carry_lost_before_shift,
    narrow_operand,
};
pub(crate) use widths::NaturalWidth;
