//! The program's output: a result on one stream and diagnostics on the other, or both as one JSON
//! document.

mod appearance;
mod json;
mod report;
mod streams;
mod timings;

pub(crate) use appearance::Appearance;
pub(crate) use json::JSON_SCHEMA;
pub(crate) use report::{Report, TextOutput};
pub(crate) use streams::Console;
pub(crate) use timings::Phase;
