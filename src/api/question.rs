//! Asking a design, and the answers.

use std::time::Duration;

use super::Design;
use crate::circuit::{Answer, Circuit};
use crate::diagnostic::Error;
use crate::engine::Settings;
use crate::query::{self, Matching, QuestionText, Strategy, Values, Verdict, check_outputs_known};
use crate::support::budget::{Limit, Stop};

/// Constraints and limits, which [`solve`](Self::solve), [`prove`](Self::prove),
/// [`equiv`](Self::equiv) or [`count`](Self::count) then apply.
#[derive(Clone, Debug)]
#[must_use]
pub struct Question<'a> {
    design: &'a Design,
    wording: QuestionText,
    matching: Matching,
    timeout: Option<Duration>,
    threads: usize,
    seed: u64,
}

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

/// How many inputs satisfy a question.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Count {
    /// In decimal, since it may have any size. It is over all the input bits.
    Exact(String),
    /// An exact count was out of reach. There is never an estimate.
    Unknown(Limit),
}

fn proof(answer: Answer, circuit: &Circuit) -> Proof {
    match answer {
        Answer::Unsatisfiable => Proof::Holds,
        Answer::Satisfiable(pattern) => Proof::Fails(Values::of_inputs(circuit, &pattern)),
        Answer::Unknown(limit) => Proof::Unknown(limit),
    }
}

impl<'a> Question<'a> {
    pub(super) fn new(design: &'a Design) -> Self {
        Self {
            design,
            wording: QuestionText::default(),
            matching: Matching::Name,
            timeout: None,
            threads: Settings::all_cores(),
            seed: 0,
        }
    }

    /// Only inputs that make this Verilog expression true count. It may name inner nets.
    pub fn require(mut self, expression: &str) -> Self {
        self.wording.constraints.push(expression.into());
        self
    }

    /// Solves or counts for this output, bit or inner net, and any others named so.
    pub fn output(mut self, name: &str) -> Self {
        self.wording.outputs.push(name.into());
        self
    }

    /// [`equiv`](Self::equiv) pairs ports in header order, and not by name.
    pub fn by_position(self) -> Self {
        Self {
            matching: Matching::Position,
            ..self
        }
    }

    /// What is not settled after this long is unknown.
    pub fn timeout(self, timeout: Duration) -> Self {
        Self {
            timeout: Some(timeout),
            ..self
        }
    }

    /// The default is one for each core.
    pub fn threads(self, threads: usize) -> Self {
        Self {
            threads: threads.clamp(1, 1024),
            ..self
        }
    }

    /// The seed of random patterns.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    fn method(&self) -> Strategy {
        let settings = Settings {
            threads: self.threads,
            seed: self.seed,
            stop: Stop::after(self.timeout),
            ..Settings::default()
        };
        Strategy {
            settings,
            ..Strategy::default()
        }
    }

    /// Whether each output bit can be 1. With constraints and no [`output`](Self::output), there
    /// is one answer, named `require`: whether the constraints can hold together.
    pub fn solve(&self) -> Result<Vec<Output>, Error> {
        let method = self.method();
        self.design.with_problem(&self.wording, |problem| {
            let named = |pattern| Values::of_inputs(&problem.circuit, &pattern);
            let output = |finding: query::OutputResult| Output {
                name: finding.target.name,
                verdict: finding.verdict,
                witness: finding.witness.map(named),
                falsifier: finding.falsifier.map(named),
                limit: finding.limit,
            };
            Ok(query::solve(problem, &method)?
                .outputs
                .into_iter()
                .map(output)
                .collect())
        })
    }

    /// Whether a Verilog expression is true for every input. Constraints that cannot hold
    /// together are an error.
    pub fn prove(&self, claim: &str) -> Result<Proof, Error> {
        let (method, wording) = (
            self.method(),
            QuestionText {
                claims: vec![claim.into()],
                ..self.wording.clone()
            },
        );
        self.design.with_problem(&wording, |problem| {
            Ok(proof(
                query::prove(problem, &method)?.outcome.answer,
                &problem.circuit,
            ))
        })
    }

    /// Whether the other design computes the same. A counterexample has this design's names.
    ///
    /// ```
    /// use gatesat::{Design, Proof};
    ///
    /// let (ripple, lookahead) = (Design::from_file("examples/adder.v")?, Design::from_file("examples/lookahead.v")?);
    /// let Proof::Fails(inputs) = ripple.ask().equiv(&lookahead)? else { panic!("the bug was missed") };
    /// assert_ne!(ripple.eval(inputs.iter())?, lookahead.eval(inputs.iter())?);
    /// # Ok::<(), gatesat::Error>(())
    /// ```
    pub fn equiv(&self, other: &Design) -> Result<Proof, Error> {
        let method = self.method();
        other.with_problem(&QuestionText::default(), |problem| {
            check_outputs_known(&problem.circuit)
        })?;
        let compared = self.design.with_problem(&self.wording, |problem| {
            // The other design's spans mean nothing among this one's sources.
            let unplaced = |mut refusal: query::QueryError| {
                refusal
                    .labels
                    .retain(|label| !label.message.contains("right design"));
                refusal
            };
            query::equiv(
                problem,
                &other.problem.circuit,
                query::EquivOptions {
                    matching: self.matching,
                    settles_all_outputs: false,
                },
                &method,
            )
            .map_err(unplaced)
        });
        Ok(proof(
            compared?.outcome.answer,
            &self.design.problem.circuit,
        ))
    }

    /// How many inputs meet the constraints and make the named outputs 1; with neither, how many
    /// make every output 1.
    ///
    /// ```
    /// let adder = gatesat::Design::from_file("examples/adder.v")?;
    /// assert_eq!(adder.ask().require("sum == 9").count()?, gatesat::Count::Exact("10".into()));
    /// # Ok::<(), gatesat::Error>(())
    /// ```
    pub fn count(&self) -> Result<Count, Error> {
        let settings = self.method().settings;
        let tally = self
            .design
            .with_problem(&self.wording, |problem| query::count(problem, 0, &settings))?;
        Ok(tally
            .count
            .map_or_else(Count::Unknown, |count| Count::Exact(count.to_string())))
    }
}
