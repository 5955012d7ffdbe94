//! Setting up a question about a design, and asking it.

use std::io::Write;
use std::time::Duration;

use super::answers::{Count, Output, Proof, Why};
use super::design::Design;
use super::export::Format;
use crate::diagnostic::{Code, Error};
use crate::engine::Settings;
use crate::query::{
    self, EquivOptions, Matching, NamedRun, QueryError, QuestionText, Side, Sides, Strategy,
    inputs_to_borrow,
};
use crate::support::budget::Stop;

const MOST_THREADS: usize = 1024;

/// Constraints and limits, which [`solve`](Self::solve), [`prove`](Self::prove),
/// [`equiv`](Self::equiv) or [`count`](Self::count) then apply.
#[derive(Clone, Debug)]
#[must_use]
pub struct Question<'a> {
    design: &'a Design,
    text: QuestionText,
    matching: Matching,
    ignored_ports: Vec<String>,
    timeout: Option<Duration>,
    threads: usize,
    seed: u64,
}

impl<'a> Question<'a> {
    pub(super) fn new(design: &'a Design) -> Self {
        Self {
            design,
            text: QuestionText::default(),
            matching: Matching::Name,
            ignored_ports: Vec::new(),
            timeout: None,
            threads: Settings::all_cores(),
            seed: 0,
        }
    }

    /// Only inputs that make this Verilog expression true count. It may name inner nets.
    pub fn require(mut self, expression: &str) -> Self {
        self.text.constraints.push(expression.into());
        self
    }

    /// Solves or counts for this output, bit or inner net, and any others named so.
    pub fn output(mut self, name: &str) -> Self {
        self.text.outputs.push(name.into());
        self
    }

    /// [`equiv`](Self::equiv) pairs ports in header order, and not by name.
    pub fn by_position(self) -> Self {
        Self {
            matching: Matching::Position,
            ..self
        }
    }

    /// For [`equiv`](Self::equiv), this port of either design needs no partner. An input stays
    /// free, and a constraint may name it. An output is not compared.
    pub fn ignore_port(mut self, name: &str) -> Self {
        self.ignored_ports.push(name.into());
        self
    }

    /// Only states that can be reached from the declared initial values count. A flip-flop without
    /// one starts with any value, and the constraints hold in every cycle.
    pub fn reachable(mut self) -> Self {
        self.text.time.get_or_insert_default();
        self
    }

    /// As [`reachable`](Self::reachable), but this expression holds for one cycle first, which is
    /// not itself judged.
    ///
    /// ```
    /// use gatesat::{Design, Proof};
    ///
    /// let counter = Design::from_file("examples/decade.v")?;
    /// assert_eq!(counter.ask().reset("rst").prove("q < 10")?, Proof::Holds);
    ///
    /// let Proof::Fails(inputs) = counter.ask().reset("rst").prove("q < 9")? else {
    ///     panic!("it counts to 9");
    /// };
    /// let outputs = counter.replay(inputs.run().unwrap())?;
    /// assert_eq!(outputs.len(), 11);
    /// assert_eq!(outputs[10].number("q"), Some(9));
    /// # Ok::<(), gatesat::Error>(())
    /// ```
    pub fn reset(mut self, expression: &str) -> Self {
        self.text.time.get_or_insert_default().reset = Some(expression.into());
        self
    }

    /// As [`reachable`](Self::reachable), but no run is looked for that goes on for more than this
    /// many edges of the clock after the start or the reset.
    pub fn cycles(mut self, cycles: usize) -> Self {
        self.text.time.get_or_insert_default().last_cycle = Some(cycles);
        self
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
            threads: threads.clamp(1, MOST_THREADS),
            ..self
        }
    }

    /// The seed of random patterns.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Whether each output bit can be 1. With constraints and no [`output`](Self::output), there
    /// is one answer, named `require`: whether the constraints can hold together.
    pub fn solve(&self) -> Result<Vec<Output>, Error> {
        let strategy = self.strategy();
        self.design.with_problem(&self.text, |problem| {
            let results = query::solve(problem, &strategy)?.outputs.into_iter();
            let outputs = results.map(|result| Output::new(result, &problem.circuit));
            Ok(outputs.collect())
        })
    }

    /// Whether a Verilog expression is true for every input. Constraints that cannot hold
    /// together are an error.
    pub fn prove(&self, claim: &str) -> Result<Proof, Error> {
        let strategy = self.strategy();
        let text = QuestionText {
            claims: vec![claim.into()],
            ..self.text.clone()
        };

        self.design.with_problem(&text, |problem| {
            let result = query::prove(problem, &strategy)?;
            let run = result.run.map(|run| NamedRun::new(&problem.circuit, &run));
            Ok(Proof::new(result.outcome.answer, run, &problem.circuit))
        })
    }

    /// Why a claim holds, or `None` unless it is proved to. To see why an output `y` is always 0, ask
    /// about `!y`. A claim over time has no such reason.
    ///
    /// ```
    /// let alarm = gatesat::Design::from_file("examples/alarm.v")?;
    /// let why = alarm.ask().why("!fault")?.expect("`fault` is always 0");
    /// assert!(why.report.contains("alarm.v"));
    /// assert!(alarm.ask().why("siren")?.is_none());
    /// # Ok::<(), gatesat::Error>(())
    /// ```
    pub fn why(&self, claim: &str) -> Result<Option<Why>, Error> {
        let strategy = Strategy {
            explains: true,
            ..self.strategy()
        };
        let text = QuestionText {
            claims: vec![claim.into()],
            ..self.text.clone()
        };

        self.design.with_sources(&text, |problem, sources| {
            let result = query::prove(problem, &strategy)?;
            Ok(result.why.first().map(|why| Why::new(why, sources)))
        })
    }

    /// Writes a DIMACS formula whose models are the inputs that [`count`](Self::count) counts.
    pub fn write_cnf(&self, out: impl Write) -> Result<(), Error> {
        if self.text.time.is_some() {
            let error = Error::new(
                Code::BadArgument,
                "a formula cannot hold a question over time",
            );
            return Err(error.with_help("leave out `reachable`, `reset` and `cycles`"));
        }
        self.design.export(&self.text, Format::Cnf, out)
    }

    /// Whether the other design computes the same, wherever this one's outputs are not `x`. A
    /// counterexample has this design's names.
    ///
    /// ```
    /// use gatesat::{Design, Proof};
    ///
    /// let ripple = Design::from_file("examples/adder.v")?;
    /// let lookahead = Design::from_file("examples/lookahead.v")?;
    ///
    /// let Proof::Fails(inputs) = ripple.ask().equiv(&lookahead)? else {
    ///     panic!("the bug was missed");
    /// };
    /// assert_ne!(ripple.eval(inputs.iter())?, lookahead.eval(inputs.iter())?);
    /// # Ok::<(), gatesat::Error>(())
    /// ```
    pub fn equiv(&self, other: &Design) -> Result<Proof, Error> {
        let strategy = self.strategy();
        let options = EquivOptions {
            matching: self.matching,
            ignored_ports: &self.ignored_ports,
            settles_all_outputs: false,
        };

        let designs = Sides {
            left: self.design.circuit(),
            right: other.circuit(),
        };
        let text = QuestionText {
            borrowed_inputs: inputs_to_borrow(designs, &self.ignored_ports),
            has_dont_cares: true,
            ..self.text.clone()
        };

        // An error is rendered with the sources of the design that it points into.
        self.design.with_problem(&text, |problem| {
            match query::equiv(problem, designs.right, options, &strategy) {
                Ok(comparison) => {
                    let left = &problem.circuit;
                    let run = comparison.runs().map(|runs| NamedRun {
                        other: Some(NamedRun::new(designs.right, &runs.right).into()),
                        ..NamedRun::new(left, &runs.left)
                    });
                    Ok(Ok(Proof::new(comparison.outcome.answer, run, left)))
                }
                Err(error) if error.side == Side::Right => {
                    Ok(Err(other.render_error(&error.diagnostic)))
                }
                Err(error) => Err(without_right_labels(error.diagnostic)),
            }
        })?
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
        if self.text.time.is_some() {
            let error = Error::new(
                Code::BadArgument,
                "only inputs can be counted, and not runs",
            );
            return Err(error.with_help("leave out `reachable`, `reset` and `cycles`"));
        }

        let settings = self.settings();
        let most_listed = 0;
        let result = self.design.with_problem(&self.text, |problem| {
            query::count(problem, most_listed, &settings)
        })?;

        Ok(match result.count {
            Ok(count) => Count::Exact(count.to_string()),
            Err(limit) => Count::Unknown(limit),
        })
    }

    /// The time limit runs from this call.
    fn settings(&self) -> Settings {
        Settings {
            threads: self.threads,
            seed: self.seed,
            stop: Stop::after(self.timeout),
            ..Settings::default()
        }
    }

    fn strategy(&self) -> Strategy {
        Strategy {
            settings: self.settings(),
            ..Strategy::default()
        }
    }
}

/// Each design has its own sources, so the right one's spans mean nothing among the left one's.
fn without_right_labels(mut error: QueryError) -> QueryError {
    error
        .labels
        .retain(|label| !label.message.contains("right design"));
    error
}
