//! Has a parsed design elaborated, with the parameters and expressions that the user gave.

use super::design::ParsedDesign;
use super::front_end::FrontEnd;
use crate::circuit::{Bounds, Circuit};
use crate::diagnostic::{Code, Diagnostics, Error};
use crate::elaborate::{BorrowedPort, Elaboration, Request, Solver, assemble, build};
use crate::source::{SourceFile, Sources};
use crate::syntax::{ExprId, Name, Provenance};

/// An expression from the user's question, which the circuit is to have a node for.
#[derive(Clone, Debug)]
pub(crate) struct Expression {
    /// What messages call the place that it comes from, such as `--require`.
    pub source_name: &'static str,
    pub text: String,
}

/// An input of another design, which this one is to have too.
#[derive(Clone, Debug)]
pub(crate) struct BorrowedInput {
    pub name: String,
    pub bounds: Option<Bounds>,
    pub signed: bool,
}

/// What a question adds to a design.
#[derive(Clone, Copy)]
pub(crate) struct Additions<'a> {
    pub expressions: &'a [Expression],
    pub borrowed_inputs: &'a [BorrowedInput],
    /// Whether the design is a specification, whose undefined results may be anything.
    pub has_dont_cares: bool,
    /// For the questions that elaboration has itself, such as whether a variable is a latch.
    pub solver: Solver,
}

/// What to do if several modules could be the top.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Tops {
    /// Report that the user must choose.
    One,
    /// Elaborate each of them.
    All,
}

/// The user's parameters and expressions, parsed. Those with a mistake are left out.
#[derive(Default)]
struct Arguments {
    parameters: Vec<(Name, ExprId)>,
    probes: Vec<ExprId>,
    borrowed_inputs: Vec<BorrowedPort>,
}

impl ParsedDesign {
    /// The circuit of the top module, with a probe for each expression. `None` if the design or an
    /// expression has errors, which are then in `diagnostics`.
    pub fn elaborate(
        &mut self,
        additions: Additions,
        sources: &mut Sources,
        diagnostics: &mut Diagnostics,
    ) -> Result<Option<Circuit>, Error> {
        let Some(mut elaboration) = self.run(additions, Tops::One, sources, diagnostics)? else {
            return Ok(None);
        };
        if diagnostics.has_errors() {
            return Ok(None);
        }

        let circuit = elaboration.circuits.pop();
        Ok(circuit.filter(|circuit| circuit.probes.len() == additions.expressions.len()))
    }

    /// Elaborates every module that could be the top, in order to check it. There is a result even
    /// if there are errors, but its circuits then mean nothing.
    pub fn elaborate_all_tops(
        &mut self,
        solver: Solver,
        sources: &mut Sources,
        diagnostics: &mut Diagnostics,
    ) -> Result<Option<Elaboration>, Error> {
        let additions = Additions {
            expressions: &[],
            borrowed_inputs: &[],
            has_dont_cares: false,
            solver,
        };
        self.run(additions, Tops::All, sources, diagnostics)
    }

    /// `None` if a file was abandoned, or if elaboration passed a limit.
    fn run(
        &mut self,
        additions: Additions,
        tops: Tops,
        sources: &mut Sources,
        diagnostics: &mut Diagnostics,
    ) -> Result<Option<Elaboration>, Error> {
        // The files' diagnostics are reported in every run, and those of the arguments only in
        // this.
        let file_diagnostics = self.front_end.diagnostics.len();
        let arguments = self.parse_arguments(additions, sources)?;
        diagnostics.extend(self.front_end.diagnostics.iter().cloned());
        self.front_end.diagnostics.truncate(file_diagnostics);

        if !self.is_whole() {
            self.report_module_diagnostics(diagnostics);
            return Ok(None);
        }

        let Some(built) = build(
            &self.request(&arguments, additions, tops, sources),
            diagnostics,
        ) else {
            return Ok(None);
        };

        // Assembling the circuit takes much memory, and needs nothing of the tree but its names.
        if self.is_single_use {
            self.front_end.tree.keep_only_names();
        }

        let request = self.request(&arguments, additions, tops, sources);
        Ok(Some(assemble(built, &request, diagnostics)))
    }

    fn parse_arguments(
        &mut self,
        additions: Additions,
        sources: &mut Sources,
    ) -> Result<Arguments, Error> {
        let mut arguments = Arguments::default();

        for setting in &self.options.parameters {
            if let Some(parameter) = parse_parameter(setting, &mut self.front_end, sources)? {
                arguments.parameters.push(parameter);
            }
        }

        for Expression { source_name, text } in additions.expressions {
            if let Some(probe) = self.front_end.read_expression(source_name, text, sources)? {
                arguments.probes.push(probe);
            }
        }
        for input in additions.borrowed_inputs {
            arguments.borrowed_inputs.push(BorrowedPort {
                name: self.front_end.tree.names.intern(&input.name),
                bounds: input.bounds,
                signed: input.signed,
            });
        }

        Ok(arguments)
    }

    /// Reports what was found in reading the design's modules, which elaboration would otherwise
    /// do.
    fn report_module_diagnostics(&self, diagnostics: &mut Diagnostics) {
        let modules = self.tree().modules.iter();
        let own_modules = modules.filter(|module| module.provenance == Provenance::Design);
        diagnostics.extend(own_modules.flat_map(|module| module.diagnostics.iter().cloned()));
    }

    fn request<'a>(
        &'a self,
        arguments: &'a Arguments,
        additions: Additions,
        tops: Tops,
        sources: &'a Sources,
    ) -> Request<'a> {
        Request {
            tree: self.tree(),
            sources,
            limits: self.options.limits,
            synthesis: &self.front_end.synthesis,
            top: self.options.top.as_deref(),
            parameters: &arguments.parameters,
            probes: &arguments.probes,
            borrowed_inputs: &arguments.borrowed_inputs,
            x_as: self.options.x_as,
            has_dont_cares: additions.has_dont_cares,
            solver: additions.solver,
            black_boxes: &self.options.black_boxes,
            accepts_many_tops: tops == Tops::All,
        }
    }
}

/// Parses `NAME=VALUE`. `None` if the value has a mistake, which the front end then holds.
fn parse_parameter(
    setting: &str,
    front_end: &mut FrontEnd,
    sources: &mut Sources,
) -> Result<Option<(Name, ExprId)>, Error> {
    let Some((name, value)) = setting.split_once('=') else {
        let message = format!("`--param {setting}` has no value");
        return Err(
            Error::new(Code::BadArgument, message).with_help("write it as in `--param WIDTH=8`")
        );
    };

    // The setting becomes a source of its own, so that a message can point at the name.
    let file = sources.add(SourceFile::from_text("--param", setting))?;
    let name = Name {
        symbol: front_end.tree.names.intern(name.trim()),
        span: sources[file].span(0..name.len()),
    };

    let value = front_end.read_expression("--param", value, sources)?;
    Ok(value.map(|value| (name, value)))
}
