//! From the user's question to the engines, and back to the user's names. Nothing here prints.
//!
//! A design and the text of a question are elaborated together into a [`Problem`]. [`solve()`],
//! [`prove()`], [`equiv()`] and [`count()`] each add gates that state their question as goals, hand
//! those to the engines, and read the answers back as a result. [`check()`] and [`lint()`] look for
//! faults in a design without being asked anything about it. `time` turns a question about the
//! states that can be reached into goals of a machine.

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
mod named_run;
mod paper;
mod problem;
mod prove;
mod sides;
mod solve;
mod strategy;
mod target;
mod time;
mod unknown;
mod unsat_core;
mod values;
mod verdict;
mod witness_names;

pub(crate) use check::{CheckResult, check};
pub(crate) use constants::{ConstantBits, constant_bits};
pub(crate) use count::{CountResult, count};
pub(crate) use design_map::DesignMap;
pub(crate) use equiv::{
    Assumption, ComparedPair, Comparison, Coverage, Difference, EquivOptions, Matching,
    PairedBoxes, equiv, inputs_to_borrow,
};
pub(crate) use error::QueryError;
pub(crate) use eval::{PartialAssignment, Row, TruthTable};
pub(crate) use explanation::Explanation;
pub(crate) use lint::lint;
pub use named_run::NamedRun;
pub(crate) use problem::{Problem, QuestionText, Time};
pub(crate) use prove::{ProveResult, prove};
pub(crate) use sides::{Side, Sides};
pub(crate) use solve::{OutputResult, SolveResult, solve};
pub(crate) use strategy::{EngineChoice, Strategy};
pub(crate) use target::Target;
pub(crate) use time::{single_clock, waveform};
pub(crate) use unknown::check_outputs_known;
pub use values::Values;
pub(crate) use values::{NodeValues, bits_of};
pub use verdict::Verdict;
pub(crate) use witness_names::{Detail, WitnessNames};
