//! A loaded design: its ports, its values for given inputs, and the start of each question.

use std::fmt;
use std::path::PathBuf;

use super::loader::Loader;
use super::question::Question;
use crate::circuit::{Circuit, Port};
use crate::diagnostic::{Code, Diagnostic, Diagnostics, Error, Located, Policy, render_human};
use crate::load::{Input, LoadOptions, ParsedDesign};
use crate::query::{
    NamedRun, PartialAssignment, Problem, QueryError, QuestionText, Values, check_outputs_known,
};
use crate::source::Sources;

/// A netlist without errors, ready for questions.
pub struct Design {
    sources: Sources,
    /// The syntax tree is kept, since a question's expressions are elaborated together with it.
    parsed: ParsedDesign,
    /// The design by itself, for the questions that have no text of their own.
    problem: Problem,
    warnings: Shown,
}

impl Design {
    /// Loads one file. A [`Loader`] takes several, and options.
    pub fn from_file(path: impl Into<PathBuf>) -> Result<Self, Error> {
        Loader::new().file(path).load()
    }

    /// Loads Verilog text.
    ///
    /// ```
    /// let text = "module m(input a, output y); not (y, b); endmodule";
    /// let error = gatesat::Design::from_verilog(text).unwrap_err();
    /// assert_eq!(error.code(), "undriven-net");
    /// assert!(error.report().contains("design.v:1:38"));
    /// ```
    pub fn from_verilog(text: &str) -> Result<Self, Error> {
        Loader::new().text("design.v", text).load()
    }

    /// The name of the top module.
    pub fn name(&self) -> &str {
        &self.circuit().name
    }

    /// Each input's name and width. What a flip-flop holds is an input too.
    pub fn inputs(&self) -> impl Iterator<Item = (&str, usize)> {
        widths(&self.circuit().inputs)
    }

    /// Each output's name and width. A flip-flop's pins are outputs too.
    pub fn outputs(&self) -> impl Iterator<Item = (&str, usize)> {
        widths(&self.circuit().outputs)
    }

    /// The path and the module of each black box. Every answer takes their outputs as free inputs,
    /// and [`Question::equiv`] compares what they are fed.
    pub fn black_boxes(&self) -> impl Iterator<Item = (&str, &str)> {
        let boxes = self.circuit().black_boxes.iter();
        boxes.map(|instance| (instance.name.as_str(), instance.module.as_str()))
    }

    /// The warnings from loading it, with their source lines. Empty if there were none.
    pub fn warnings(&self) -> &str {
        &self.warnings.report
    }

    /// The same warnings as data. [`Loader::check`] looks for more, and folds none.
    pub fn diagnostics(&self) -> &[Located] {
        &self.warnings.diagnostics
    }

    /// Starts a question.
    pub fn ask(&self) -> Question<'_> {
        Question::new(self)
    }

    /// The outputs for these inputs; any others are 0. A value is a decimal number, a Verilog
    /// literal, or one `0` or `1` for each bit, as in [`Values`].
    ///
    /// ```
    /// let adder = gatesat::Design::from_file("examples/adder.v")?;
    /// assert_eq!(adder.eval([("a", "200"), ("b", "8'h64")])?.number("sum"), Some(300));
    /// # Ok::<(), gatesat::Error>(())
    /// ```
    pub fn eval<'a>(
        &self,
        inputs: impl IntoIterator<Item = (&'a str, &'a str)>,
    ) -> Result<Values, Error> {
        self.with_problem(&QuestionText::default(), |Problem { circuit, .. }| {
            check_outputs_known(circuit)?;
            let pattern = PartialAssignment::parse(circuit, inputs)?.filled_with_zeros();
            Ok(Values::of_outputs(circuit, &pattern))
        })
    }

    /// The outputs in each cycle of a run. A bit without a definite value is `x`.
    pub fn replay(&self, run: &NamedRun) -> Result<Vec<Values>, Error> {
        self.with_problem(&QuestionText::default(), |Problem { circuit, .. }| {
            let waveform = run.replay(circuit)?;
            let outputs = |cycle| Values::in_cycle(&circuit.outputs, &waveform, cycle);
            Ok((0..waveform.rows.len()).map(outputs).collect())
        })
    }

    pub(super) fn load(inputs: &[Input], options: LoadOptions) -> Result<Self, Error> {
        let mut sources = Sources::default();
        let mut parsed = ParsedDesign::read(inputs, options, &mut sources)?;
        let Elaborated { problem, warnings } =
            elaborate(&mut parsed, &QuestionText::default(), &mut sources)?;

        Ok(Self {
            sources,
            parsed,
            problem,
            warnings,
        })
    }

    pub(super) fn circuit(&self) -> &Circuit {
        &self.problem.circuit
    }

    pub(super) fn render_error(&self, error: &Diagnostic) -> Error {
        public_error(error, &self.sources)
    }

    /// Runs `work` on the design together with a question's text, and renders its error, if any.
    pub(super) fn with_problem<T>(
        &self,
        text: &QuestionText,
        work: impl FnOnce(&Problem) -> Result<T, QueryError>,
    ) -> Result<T, Error> {
        self.with_sources(text, |problem, _| work(problem))
    }

    /// The same, for work that also needs the sources that the problem's spans point into.
    pub(super) fn with_sources<T>(
        &self,
        text: &QuestionText,
        work: impl FnOnce(&Problem, &Sources) -> Result<T, QueryError>,
    ) -> Result<T, Error> {
        if text.is_empty() {
            return work(&self.problem, &self.sources).map_err(|error| self.render_error(&error));
        }

        // Parsing the text adds to the tree and to the sources, so it is done on copies.
        let mut sources = self.sources.clone();
        let problem = elaborate(&mut self.parsed.clone(), text, &mut sources)?.problem;
        work(&problem, &sources).map_err(|error| public_error(&error, &sources))
    }
}

impl fmt::Debug for Design {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Design")
            .field("name", &self.name())
            .finish_non_exhaustive()
    }
}

fn widths(ports: &[Port]) -> impl Iterator<Item = (&str, usize)> {
    ports
        .iter()
        .map(|port| (port.name.as_str(), port.nodes.len()))
}

/// A design that elaborated without errors.
struct Elaborated {
    problem: Problem,
    warnings: Shown,
}

/// Diagnostics in both the forms that the library gives.
#[derive(Default)]
struct Shown {
    /// With their source lines.
    report: String,
    diagnostics: Vec<Located>,
}

impl Shown {
    fn of(diagnostics: &[Diagnostic], sources: &Sources) -> Self {
        let colored = false;
        let mut shown = Self::default();
        for diagnostic in diagnostics {
            shown.report += &render_human(diagnostic, sources, colored);
            shown.diagnostics.push(Located::new(diagnostic, sources));
        }
        shown
    }

    fn into_error(self, first: &Diagnostic) -> Error {
        Error::of_diagnostic(first, self.report, self.diagnostics)
    }
}

fn elaborate(
    parsed: &mut ParsedDesign,
    text: &QuestionText,
    sources: &mut Sources,
) -> Result<Elaborated, Error> {
    let mut diagnostics = Diagnostics::default();
    let problem = Problem::elaborate(parsed, text, sources, &mut diagnostics)
        .map_err(|error| public_error(&error, sources))?;

    let presented = diagnostics.present(sources, &Policy::default());
    let shown = Shown::of(&presented, sources);

    match (problem, presented.first()) {
        (Some(problem), _) => Ok(Elaborated {
            problem,
            warnings: shown,
        }),
        (None, Some(first)) => Err(shown.into_error(first)),
        (None, None) => Err(Error::new(Code::NoModule, "there is no design")),
    }
}

/// The library's error for a diagnostic. It has a report only if there are source lines to show.
fn public_error(diagnostic: &Diagnostic, sources: &Sources) -> Error {
    let shown = if diagnostic.labels.is_empty() {
        Shown::default()
    } else {
        Shown::of(std::slice::from_ref(diagnostic), sources)
    };
    shown.into_error(diagnostic)
}
