//! The answers to a question, in the design's own names.

use crate::circuit::{Answer, Assignment, Circuit, Run};
use crate::diagnostic::{Located, render_human};
use crate::query::{Explanation, NamedRun, OutputResult, Values, Verdict};
use crate::source::Sources;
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
        let by_name = |pattern: Option<Assignment>, run: Option<Run>| {
            let run = run.map(|run| NamedRun::new(circuit, &run));
            Some(Values::of_inputs(circuit, &pattern?).with_run(run))
        };
        Self {
            name: result.target.name,
            verdict: result.verdict,
            witness: by_name(result.witness, result.witness_run),
            falsifier: by_name(result.falsifier, result.falsifier_run),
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
    /// It is not so for these inputs. Over time, [`Values::run`] leads up to them.
    Fails(Values),
    /// It was not settled.
    Unknown(Limit),
}

impl Proof {
    /// `answer` is that of a search for a counterexample.
    pub(super) fn new(answer: Answer, run: Option<NamedRun>, circuit: &Circuit) -> Self {
        match answer {
            Answer::Unsatisfiable => Self::Holds,
            Answer::Satisfiable(pattern) => {
                Self::Fails(Values::of_inputs(circuit, &pattern).with_run(run))
            }
            Answer::Unknown(limit) => Self::Unknown(limit),
        }
    }
}

/// The gates and constraints that make a claim hold.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Why {
    /// As the command line shows it, with the lines of the source.
    pub report: String,
    /// The same as data, with a label on each gate and constraint.
    pub note: Located,
}

impl Why {
    pub(super) fn new(explanation: &Explanation, sources: &Sources) -> Self {
        let colored = false;
        Self {
            report: render_human(&explanation.note, sources, colored),
            note: Located::new(&explanation.note, sources),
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
