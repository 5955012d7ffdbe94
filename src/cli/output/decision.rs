//! The verdict of `prove` and `equiv`, which both search for a counterexample.

use std::io::{self, Write};

use serde::Serialize;

use crate::circuit::Answer;
use crate::engine::{Outcome, Stage};

/// A command's words for the two settled verdicts.
pub(crate) struct VerdictWords {
    /// For when there is no counterexample.
    pub proved: &'static str,
    /// For when there is one.
    pub counterexample: &'static str,
}

/// A verdict and how it was reached, as text or as JSON fields.
#[derive(Serialize)]
pub(crate) struct Decision {
    pub verdict: &'static str,
    /// The stage that decided.
    engine: Option<&'static str>,
    /// Why none did.
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<String>,
    #[serde(skip)]
    stage: Option<Stage>,
    #[serde(skip)]
    is_proof: bool,
}

impl Decision {
    /// `outcome` is that of the search for a counterexample.
    pub fn new(outcome: &Outcome, words: &VerdictWords) -> Self {
        let (verdict, reason) = match outcome.answer {
            Answer::Unsatisfiable => (words.proved, None),
            Answer::Satisfiable(_) => (words.counterexample, None),
            Answer::Unknown(limit) => ("unknown", Some(limit.to_string())),
        };
        Self {
            verdict,
            engine: outcome.stage.map(Stage::name),
            reason,
            stage: outcome.stage,
            is_proof: outcome.answer == Answer::Unsatisfiable,
        }
    }

    /// The stage that decided, or the reason why none did.
    pub fn remark(&self) -> String {
        match &self.reason {
            Some(reason) => format!("({reason})"),
            None => credit(self.stage, self.is_proof),
        }
    }

    /// Writes the verdict's line, in which `statement` says what was decided.
    pub fn write(&self, statement: &str, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "{}: {statement}   {}", self.verdict, self.remark())
    }
}

/// Names the stages that found something, as in `[search]` or `[proved by sweeping]`.
pub(crate) fn credit(stages: impl IntoIterator<Item = Stage>, is_proof: bool) -> String {
    let name = if is_proof {
        method_of_proof
    } else {
        Stage::name
    };
    let names: Vec<&str> = stages.into_iter().map(name).collect();

    match (names.is_empty(), is_proof) {
        (true, _) => String::new(),
        (false, true) => format!("[proved by {}]", names.join(", ")),
        (false, false) => format!("[{}]", names.join(", ")),
    }
}

/// Some stages have names that suggest a guess, though what they refute is refuted for certain.
fn method_of_proof(stage: Stage) -> &'static str {
    match stage {
        Stage::Heuristic => "forced values",
        Stage::PreProcessor => "the pre-processor",
        Stage::Simulation => "trying every input",
        Stage::External => "the external solver",
        _ => stage.name(),
    }
}
