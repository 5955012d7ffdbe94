//! BENCH, the format of the ISCAS benchmarks, with ABC's additions. A file is one module.
//!
//! ```text
//! # A comment.
//! INPUT(a)
//! INPUT(b)
//! OUTPUT(y)
//! n = NAND(a, b)        a gate, with any number of inputs
//! q = DFF(n)            a flip-flop, on a clock that is not named
//! one = vdd             ABC's constants are `vdd` and `gnd`
//! y = LUT 0x8 (q, one)  ABC's look-up table
//! ```

mod lut;
mod read;
mod statement;
mod write;

pub(crate) use read::read_bench;
pub(super) use write::write_bench;
