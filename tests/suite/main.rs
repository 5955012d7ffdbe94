//! Tests of the `gatesat` program. The ignored ones need Icarus, Yosys, ABC or `../shared`.

mod advice;
mod arithmetic;
mod black_boxes;
mod buses;
mod catalogue;
mod cells;
mod commands;
mod corpus;
mod damage;
mod diagnostics;
mod dont_cares;
mod external;
mod files;
mod formats;
mod forms;
mod habits;
mod help;
mod icarus;
mod language;
mod liberty;
mod limits;
mod lsp;
mod manual;
#[path = "../../benches/mistakes/mutate/mod.rs"]
mod mutate;
mod paper;
mod pictures;
mod process;
mod proofs;
mod questions;
mod release;
mod rtl;
mod state;
mod support;
mod tables;
mod why;
