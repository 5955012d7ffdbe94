//! Loading a design.

use std::path::PathBuf;

use super::Question;
use crate::circuit::Port;
use crate::diagnostic::{Diagnostics, Error, Policy, render_human};
use crate::load::{Input, Options, ParsedDesign};
use crate::query::{
    PartialAssignment, Problem, QueryError, QuestionText, Values, check_outputs_known,
};
use crate::source::Sources;

/// A netlist without errors, ready for questions.
pub struct Design {
    sources: Sources,
    parsed: ParsedDesign,
    pub(super) problem: Problem,
    warnings: String,
}

/// The files and settings of a [`Design`].
///
/// ```
/// let design = gatesat::Loader::new().file("examples/adder.v").parameter("WIDTH", "16").load()?;
/// assert_eq!(design.outputs().collect::<Vec<_>>(), [("sum", 17)]);
/// # Ok::<(), gatesat::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Loader {
    inputs: Vec<Input>,
    options: Options,
}

impl Loader {
    /// Starts with no files.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a file of Verilog, BLIF, BENCH or AIGER.
    pub fn file(mut self, path: impl Into<PathBuf>) -> Self {
        self.inputs.push(Input::File(path.into()));
        self
    }

    /// Adds text as if it were a file of this name, whose extension gives the format.
    pub fn text(mut self, name: &str, text: &str) -> Self {
        self.inputs.push(Input::Text(name.into(), text.into()));
        self
    }

    /// Adds cell definitions, as Liberty or Verilog.
    pub fn library(mut self, path: impl Into<PathBuf>) -> Self {
        self.options.libraries.push(path.into());
        self
    }

    /// Adds a folder to look in for included files.
    pub fn include_folder(mut self, path: impl Into<PathBuf>) -> Self {
        self.options.include_folders.push(path.into());
        self
    }

    /// Defines a macro.
    pub fn define(mut self, name: &str, text: &str) -> Self {
        self.options.defines.push(format!("{name}={text}"));
        self
    }

    /// Chooses the top module.
    pub fn top(mut self, module: &str) -> Self {
        self.options.top = Some(module.into());
        self
    }

    /// Sets a parameter of the top module to a constant expression.
    pub fn parameter(mut self, name: &str, value: &str) -> Self {
        self.options.parameters.push(format!("{name}={value}"));
        self
    }

    /// Gives every `x`, `z` and undriven net a value.
    pub fn x_as(mut self, value: bool) -> Self {
        self.options.x_as = Some(value);
        self
    }

    /// Reads and elaborates. If the design has errors, [`Error::report`] shows them all.
    pub fn load(self) -> Result<Design, Error> {
        let mut sources = Sources::default();
        let mut parsed = ParsedDesign::read(&self.inputs, self.options, &mut sources)?;
        let (problem, warnings) = elaborate(&mut parsed, &QuestionText::default(), &mut sources)?;
        Ok(Design {
            sources,
            parsed,
            problem,
            warnings,
        })
    }
}

/// Also returns the warnings.
fn elaborate(
    parsed: &mut ParsedDesign,
    wording: &QuestionText,
    sources: &mut Sources,
) -> Result<(Problem, String), Error> {
    let mut diagnostics = Diagnostics::default();
    let problem = Problem::elaborate(parsed, wording, sources, &mut diagnostics)
        .map_err(|refusal| refused(&refusal, sources))?;
    let shown = diagnostics.present(sources, &Policy::default());
    let report = shown
        .iter()
        .map(|diagnostic| render_human(diagnostic, sources, false))
        .collect();
    match (problem, shown.first()) {
        (Some(problem), _) => Ok((problem, report)),
        (None, Some(first)) => Err(Error::of_diagnostic(first, report)),
        (None, None) => Err(Error::new(
            crate::diagnostic::Code::NoModule,
            "there is no design",
        )),
    }
}

fn refused(refusal: &QueryError, sources: &Sources) -> Error {
    Error::of_diagnostic(
        refusal,
        if refusal.labels.is_empty() {
            String::new()
        } else {
            render_human(refusal, sources, false)
        },
    )
}

fn widths(ports: &[Port]) -> impl Iterator<Item = (&str, usize)> {
    ports
        .iter()
        .map(|port| (port.name.as_str(), port.nodes.len()))
}

impl Design {
    /// Loads one file. A [`Loader`] takes several, and options.
    pub fn from_file(path: impl Into<PathBuf>) -> Result<Self, Error> {
        Loader::new().file(path).load()
    }

    /// Loads Verilog text.
    ///
    /// ```
    /// let error = gatesat::Design::from_verilog("module m(input a, output y); not (y, b); endmodule").unwrap_err();
    /// assert_eq!(error.code(), "undriven-net");
    /// assert!(error.report().contains("design.v:1:38"));
    /// ```
    pub fn from_verilog(text: &str) -> Result<Self, Error> {
        Loader::new().text("design.v", text).load()
    }

    /// The name of the top module.
    pub fn name(&self) -> &str {
        &self.problem.circuit.name
    }

    /// Each input's name and width. What a flip-flop holds is an input too.
    pub fn inputs(&self) -> impl Iterator<Item = (&str, usize)> {
        widths(&self.problem.circuit.inputs)
    }

    /// Each output's name and width. A flip-flop's pins are outputs too.
    pub fn outputs(&self) -> impl Iterator<Item = (&str, usize)> {
        widths(&self.problem.circuit.outputs)
    }

    /// The warnings from loading it, with their source lines. Empty if there were none.
    pub fn warnings(&self) -> &str {
        &self.warnings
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
            Ok(Values::of_outputs(
                circuit,
                &PartialAssignment::parse(circuit, inputs)?.filled_with_zeros(),
            ))
        })
    }

    /// A question with text of its own is elaborated together with a copy of the design.
    pub(super) fn with_problem<T>(
        &self,
        wording: &QuestionText,
        work: impl FnOnce(&Problem) -> Result<T, QueryError>,
    ) -> Result<T, Error> {
        if wording.outputs.is_empty() && wording.constraints.is_empty() && wording.claims.is_empty()
        {
            return work(&self.problem).map_err(|refusal| refused(&refusal, &self.sources));
        }
        let mut sources = self.sources.clone();
        let (problem, _) = elaborate(&mut self.parsed.clone(), wording, &mut sources)?;
        work(&problem).map_err(|refusal| refused(&refusal, &sources))
    }
}

impl std::fmt::Debug for Design {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Design")
            .field("name", &self.name())
            .finish_non_exhaustive()
    }
}
