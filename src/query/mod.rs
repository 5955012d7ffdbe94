//! From the user's question to the engines, and back to the user's names. Nothing here prints.

mod check;
mod constants;
mod count;
mod design_map;
mod equiv;
mod eval;
mod explanation;
mod lint;
mod pairing;
mod problem;
mod prove;
mod solve;
mod strategy;
mod values;

pub(crate) use check::check;
pub(crate) use constants::{ConstantBits, constant_bits};
pub(crate) use count::{CountResult, count};
pub(crate) use design_map::DesignMap;
pub(crate) use equiv::{Comparison, Difference, equiv};
pub(crate) use eval::{PartialAssignment, parse_settings, table};
pub(crate) use explanation::Explanation;
pub(crate) use lint::lint;
pub(crate) use pairing::Matching;
pub(crate) use problem::{Problem, QuestionText, Target};
pub(crate) use prove::{ProveResult, prove};
pub use solve::Verdict;
pub(crate) use solve::{OutputResult, SolveResult, solve};
pub(crate) use strategy::{Engine, Strategy};
pub use values::Values;
pub(crate) use values::{bits_of, supports};

/// A reason not to ask, which may point into the source.
pub(crate) type QueryError = Box<crate::diagnostic::Diagnostic>;

impl From<crate::diagnostic::Error> for QueryError {
    fn from(error: crate::diagnostic::Error) -> Self {
        Box::new(error.to_diagnostic())
    }
}
