//! Liberty.

mod function;
mod parse;
mod read;

pub(crate) use read::read_liberty;
