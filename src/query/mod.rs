//! From the user's question to the engines, and back to the user's names. Nothing here prints.

mod check;
mod constants;
mod constraints;
mod count;
mod design_map;
mod equiv;
mod error;
mod eval;
mod explanation;
mod lint;
mod pairing;
mod paper;
mod problem;
mod prove;
mod solve;
mod strategy;
mod target;
mod values;

pub(crate) use check::check;
pub(crate) use constants::{ConstantBits, constant_bits};
pub(crate) use count::{CountResult, count};
pub(crate) use design_map::DesignMap;
pub(crate) use equiv::{Comparison, Difference, equiv};
pub(crate) use error::QueryError;
pub(crate) use eval::{PartialAssignment, parse_settings, table};
pub(crate) use explanation::Explanation;
pub(crate) use lint::lint;
pub(crate) use pairing::Matching;
pub(crate) use problem::{Problem, QuestionText};
pub(crate) use prove::{ProveResult, prove};
pub use solve::Verdict;
pub(crate) use solve::{OutputResult, SolveResult, solve};
pub(crate) use strategy::{Engine, Strategy};
pub(crate) use target::{Target, check_outputs_known};
pub use values::Values;
pub(crate) use values::{bits_of, supports};
