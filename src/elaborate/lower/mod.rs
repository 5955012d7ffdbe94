//! Turns the items of a module into cells: a file or folder for each kind of item.
//!
//! All of them get the bits of expressions from a [`Lowerer`], and give nets their values through
//! [`Drivers`].

mod assignment;
mod declared_values;
mod delayed_nets;
mod drivers;
mod expression;
mod gate_logic;
mod gates;
mod process;
mod table;

pub(crate) use assignment::{check_supplied_inputs, lower_assignment, lower_declaration};
pub(crate) use declared_values::{drive_constant_variables, set_port_defaults};
pub(crate) use delayed_nets::drive_delayed_nets;
pub(crate) use drivers::{Drivers, driven_input, multiple_drivers};
pub(crate) use expression::{ExprType, INTEGER_WIDTH, Lowerer, Value};
pub(crate) use gates::lower_gate;
pub(crate) use process::{
    Execution, Storage, check_conditions, lower_process, run_initial_blocks, settle_variables,
    spoil_unassigned_bits,
};
pub(crate) use table::{lower_state_table, lower_table};
