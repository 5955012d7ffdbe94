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
        }
    }

    /// The stage that decided, or the reason why none did.
    pub fn remark(&self) -> String {
        match (self.engine, &self.reason) {
            (Some(engine), _) => format!("[{engine}]"),
            (None, Some(reason)) => format!("({reason})"),
            (None, None) => String::new(),
        }
    }

    /// Writes the verdict's line, in which `statement` says what was decided.
    pub fn write(&self, statement: &str, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "{}: {statement}   {}", self.verdict, self.remark())
    }
}
