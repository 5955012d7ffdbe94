//! AIGER.

mod parse;
mod read;
mod write;

pub(crate) use parse::aiger_text;
pub(crate) use read::read_aiger;
pub(super) use write::write;
