//! Procedural code, which is run symbolically: each variable holds gates where a simulator has bits.
//!
//! `execution` has the state of a run: `writes` says what has been assigned so far, and `flow` under
//! which conditions. `statements` runs each statement, with `branches`, `case`, `loops` and `calls`
//! for the kinds that need more. Both sides of a choice are run, and multiplexers merge their writes.
//!
//! `clocked` and `level` then take what a whole `always` block writes. Whether a variable is a latch,
//! a flip-flop or only a temporary may depend on the rest of the module, so `settle` decides that
//! last, with the solver. `initial` gives constants to the variables that nothing else drives, and
//! `first_values` gathers what the registers start with. `conditions` and `case_items` warn of what
//! can never match.

mod bad_calls;
mod branches;
mod calls;
mod case;
mod case_items;
mod clocked;
mod conditions;
mod controls;
mod execution;
mod first_values;
mod flow;
mod initial;
mod level;
mod loops;
mod memories;
mod memory_file;
mod questions;
mod settle;
mod statements;
mod writes;

pub(super) use calls::call_function;
pub(crate) use conditions::check_conditions;
pub(super) use conditions::{Test, note_conditions};
pub(crate) use execution::Execution;
pub(super) use execution::read_variable;
pub(crate) use initial::{run_initial_blocks, spoil_unassigned_bits};
pub(crate) use settle::{Storage, settle_variables};

use super::Lowerer;
use crate::diagnostic::Reported;
use crate::elaborate::lint::{check_assignments, check_events, check_layout};
use crate::syntax::{Process, Trigger};

pub(crate) fn lower_process(
    lowerer: &mut Lowerer,
    storage: &mut Storage,
    process: &Process,
) -> Result<(), Reported> {
    let is_checked = lowerer.scopes.module.is_verilog
        && !lowerer.scopes.layout.is_library
        && !matches!(process.trigger, Trigger::Start);
    if is_checked {
        check_events(lowerer.context, process, lowerer.reporter);
    }

    let outcome = match &process.trigger {
        Trigger::Edges(edges) => clocked::lower(lowerer, storage, process, edges),
        Trigger::AnyChange | Trigger::Changes(_) | Trigger::Latch => {
            level::lower(lowerer, storage, process)
        }
        // What an `initial` block does matters only once all the other drivers are known.
        Trigger::Start => Ok(()),
    };

    lowerer.scopes.execution.end_process();
    if is_checked && outcome.is_ok() {
        check_layout(lowerer.context, process.body, lowerer.reporter);
        check_assignments(lowerer.context, process, lowerer.reporter);
    }
    outcome
}
