//! From the user's question to the engines, and back to the user's names. Nothing here prints.

mod ask;
mod check;
mod constants;
mod count;
mod equiv;
mod eval;
mod joined;
mod lint;
mod pairing;
mod prove;
mod solve;
mod subject;
mod values;
mod why;

pub(crate) use ask::{Engine, Method};
pub(crate) use check::check;
pub(crate) use constants::{ConstantBits, constant_bits};
pub(crate) use count::{Tally, count};
pub(crate) use equiv::{Comparison, Difference, equiv};
pub(crate) use eval::{Setting, parse_settings, table};
pub(crate) use joined::Joined;
pub(crate) use lint::lint;
pub(crate) use pairing::Matching;
pub(crate) use prove::{Proving, prove};
pub use solve::Verdict;
pub(crate) use solve::{Finding, Solving, solve};
pub(crate) use subject::{Subject, Target, Wording};
pub use values::Values;
pub(crate) use values::{bits_of, supports};
pub(crate) use why::Reason;

/// A reason not to ask, which may point into the source.
pub(crate) type Refusal = Box<crate::diagnostic::Diagnostic>;

impl From<crate::diagnostic::Error> for Refusal {
    fn from(error: crate::diagnostic::Error) -> Self {
        Box::new(error.to_diagnostic())
    }
}
