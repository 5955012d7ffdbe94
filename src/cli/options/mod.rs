//! The options that several commands share.
//!
//! The doc comments on these structs' fields, and on the variants of the enums, are the text of
//! `--help`. The fields' names appear in the completion scripts.

mod design;
mod messages;
mod solver;

pub(crate) use design::{CommonOptions, DesignOptions, ReadingOptions};
pub(crate) use messages::{MessageOptions, OutputFormat};
pub(crate) use solver::{EngineName, SolverOptions};
