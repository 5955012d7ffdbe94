//! Every diagnostic: its code, its usual severity, what it means, and an example with its cure.
//!
//! To add a code:
//!
//! 1. Write its [`Entry`](entry::Entry) in the file for its topic: `reading.rs`, `modules.rs`,
//!    `statements.rs`, `nets.rs` or `commands.rs`.
//! 2. Give it a line in the table in `code.rs`.
//! 3. Put the output of `gatesat explain --all` in `docs/diagnostics.md`.
//!
//! The tests run each example. The mistake must raise its code, and the mended text must not.

mod code;
mod commands;
mod entry;
mod explain;
mod intent;
mod modules;
mod nets;
mod reading;
mod statements;

pub(crate) use code::Code;
