//! Tables: those of user-defined primitives, and Liberty's state tables.
//!
//! `primitive` reads a primitive's terminals and rows, and `combinational` makes gates of a table
//! without a state. For one with a state, `behaviour` finds the flip-flop or latch that it
//! describes, and `storage` builds that, with `synthesis` for the logic of its pins.

mod behaviour;
mod combinational;
mod primitive;
mod storage;
mod synthesis;

pub(crate) use primitive::lower_table;
pub(crate) use storage::lower_state_table;
