//! `always` blocks, as flip-flops and latches that are cut open: what each holds becomes an input
//! of the circuit, and its pins become outputs.
//!
//! `controls` tells the clock from the resets and sets, `statements` works out what each branch
//! writes, and `registers` makes a register of each bit that is written.

mod controls;
mod registers;
mod statements;

pub(crate) use registers::lower_process;
