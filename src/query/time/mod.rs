//! Questions about what a design can do after its start or a reset.
//!
//! `clocks` makes sure that the design has cycles at all. `builder` turns one design or two into a
//! machine, with `settle` for the asynchronous controls and `unknowns` for each `x`. `start` says
//! where the machine begins, `search` asks the engines about it, and `replay` shows a run's values.

mod builder;
mod clocks;
mod replay;
mod search;
mod settle;
mod start;
mod unknowns;

pub(super) use builder::{MachineBuilder, Placed, Stepping};
pub(crate) use clocks::single_clock;
pub(super) use clocks::{check_clock_is_no_data, unsupported};
pub(crate) use replay::waveform;
pub(super) use search::{TimedAnswer, check_options, decide_design_over_time, qualified};
pub(super) use start::{check_can_start, first_values, judged_inputs};
pub(super) use unknowns::{Donor, TimedRail};
