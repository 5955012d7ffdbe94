//! Gathering the files and options of a design.

use std::path::PathBuf;

use super::design::Design;
use crate::diagnostic::{Diagnostics, Error, Located, Policy};
use crate::engine::Settings;
use crate::load::{Input, LoadOptions, ParsedDesign};
use crate::query::{check, lint};
use crate::source::Sources;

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
    options: LoadOptions,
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
        self.inputs.push(Input::Text {
            name: name.into(),
            text: text.into(),
        });
        self
    }

    /// Adds cell definitions, as Liberty or Verilog.
    pub fn library(mut self, path: impl Into<PathBuf>) -> Self {
        self.options.libraries.push(path.into());
        self
    }

    /// Leaves out the inside of a module, whether or not it is defined. See [`Design::black_boxes`].
    pub fn black_box(mut self, module: &str) -> Self {
        self.options.black_boxes.push(module.into());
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
        Design::load(&self.inputs, self.options)
    }

    /// All the errors and warnings that `gatesat check` finds, errors first. A mistake in the design
    /// is among them: the call fails only for such as a file that cannot be read.
    ///
    /// ```
    /// let text = "module m(input a, b, output y); assign y = a and b; endmodule";
    /// let found = gatesat::Loader::new().text("m.v", text).check()?;
    /// assert_eq!(found[0].severity, gatesat::Severity::Error);
    ///
    /// let cure = &found[0].replacements[0];
    /// assert_eq!((&text[cure.range.bytes.clone()], cure.text.as_str()), ("and", "&"));
    /// # Ok::<(), gatesat::Error>(())
    /// ```
    pub fn check(self) -> Result<Vec<Located>, Error> {
        let mut sources = Sources::default();
        let mut diagnostics = Diagnostics::default();
        let mut parsed = ParsedDesign::read(&self.inputs, self.options, &mut sources)?;
        parsed.is_single_use = true;

        if let Some(result) = check(&mut parsed, &mut sources, &mut diagnostics)?
            && !diagnostics.has_errors()
        {
            lint(&result.modules, &Settings::default(), &mut diagnostics);
        }

        let unfolded = Policy {
            unfolded: true,
            ..Policy::default()
        };
        let shown = diagnostics.present(&sources, &unfolded);
        Ok(shown
            .iter()
            .map(|diagnostic| Located::new(diagnostic, &sources))
            .collect())
    }
}
