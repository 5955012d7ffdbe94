//! Circuit-SAT for structural Verilog.

mod ceiling;
mod circuit;
mod diagnostic;
mod elaborate;
mod engine;
mod error;
mod formats;
mod index;
mod limit;
mod load;
mod names;
mod source;
mod syntax;
mod table;
mod text;
