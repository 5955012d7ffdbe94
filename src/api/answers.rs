//! The answers to a question, in the design's own names.

use crate::circuit::{Answer, Circuit};
use crate::query::{OutputResult, Values, Verdict};
use crate::support::budget::Limit;

/// What one output bit can be.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Output {
    /// Such as `sum[3]`.
    pub name: String,
    /// Whether it can be 1, and whether it must.
    pub verdict: Verdict,
    /// Inputs that make it 1.
    pub witness: Option<Values>,
    /// Inputs that make it 0, if it is satisfiable.
    pub falsifier: Option<Values>,
    /// Why the verdict is unknown, or why a satisfiable output has no falsifier.
    pub limit: Option<Limit>,
}

impl Output {
    pub(super) fn new(result: OutputResult, circuit: &Circuit) -> Self {
        let by_name = |pattern| Values::of_inputs(circuit, &pattern);
        Self {
            name: result.target.name,
            verdict: result.verdict,
            witness: result.witness.map(by_name),
            falsifier: result.falsifier.map(by_name),
            limit: result.limit,
        }
    }
}

/// Whether something is so for every input.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Proof {
    /// It is.
    Holds,
    /// It is not so for these inputs.
    Fails(Values),
    /// It was not settled.
    Unknown(Limit),
}

impl Proof {
    /// `answer` is that of a search for a counterexample.
    pub(super) fn new(answer: Answer, circuit: &Circuit) -> Self {
        match answer {
            Answer::Unsatisfiable => Self::Holds,
            Answer::Satisfiable(pattern) => Self::Fails(Values::of_inputs(circuit, &pattern)),
            Answer::Unknown(limit) => Self::Unknown(limit),
        }
    }
}

/// How many inputs satisfy a question.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Count {
    /// In decimal, since it may have any size. It is over all the input bits.
    Exact(String),
    /// An exact count was out of reach. There is never an estimate.
    Unknown(Limit),
}
