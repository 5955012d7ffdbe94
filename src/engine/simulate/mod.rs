//! Simulation of 2048 patterns at a time, on all threads.
//!
//! Random patterns find most witnesses. Trying every pattern proves the rest where a cone has
//! few inputs, and does not mind the dense XOR logic that defeats search.
//!
//! A cone is compiled to a [`Program`], which a kernel runs on one block of [`Patterns`] after
//! another. Work is counted in operations on a block: one for each gate, input and root, each time.
//!
//! `random` and `exhaustive` are the two engines, and both search through `witnesses`. The sweep
//! and the counter ask their questions through `truth_table`.

mod block;
mod compile;
mod exhaustive;
mod kernel;
mod patterns;
mod program;
mod random;
mod support;
mod truth_table;
mod witnesses;

pub(super) use exhaustive::ExhaustiveSimulation;
pub(super) use patterns::Patterns;
pub(super) use program::Program;
pub(super) use random::RandomSimulation;
pub(super) use truth_table::{count_ones, roots_agree, sample_difference};
pub(super) use witnesses::try_patterns;
