//! BENCH.

mod read;

pub(crate) use read::read_bench;
