//! BLIF.

mod read;

pub(crate) use read::read_blif;
