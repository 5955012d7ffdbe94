//! From files to a circuit: picks each file's reader, then elaborates.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use crate::circuit::Circuit;
use crate::diagnostic::{Code, Diagnostic, Diagnostics, Error, SizeLimits};
use crate::elaborate::{Elaboration, Request, assemble, build};
use crate::formats::{
    BinaryAiger, Format, read_aiger, read_bench, read_blif, read_liberty, yosys_cell,
};
use crate::source::{FileId, SourceFile, Sources, read_bytes, real_path};
use crate::syntax::{
    Directives, ExprId, Item, Module, Name, ParseContext, Provenance, Tree, parse_expression,
    parse_file,
};

#[derive(Clone, Debug)]
pub(crate) enum Input {
    File(PathBuf),
    /// Text, with the name that it would have as a file.
    Text(String, String),
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Options {
    pub top: Option<String>,
    pub libraries: Vec<PathBuf>,
    pub include_folders: Vec<PathBuf>,
    /// Each `NAME` or `NAME=TEXT`.
    pub defines: Vec<String>,
    /// Each `NAME=VALUE`.
    pub parameters: Vec<String>,
    pub x_as: Option<bool>,
    pub limits: SizeLimits,
}

/// An expression from the user's question, with the name that messages give its source.
#[derive(Clone, Debug)]
pub(crate) struct Expression {
    pub source: &'static str,
    pub text: String,
}

/// A design's files, read and parsed.
#[derive(Clone)]
pub(crate) struct ParsedDesign {
    pub options: Options,
    /// It will be elaborated only once, so the tree can give its memory to the circuit.
    pub is_single_use: bool,
    tree: Tree,
    /// By provenance: a library's directives are its own, and do not reach the design.
    directives: [Directives; 2],
    diagnostics: Vec<Diagnostic>,
    is_whole: bool,
}

impl ParsedDesign {
    pub fn read(inputs: &[Input], options: Options, sources: &mut Sources) -> Result<Self, Error> {
        let (mut parsed, mut seen) = (Self::with_libraries(options, sources)?, BTreeSet::new());
        for input in inputs {
            if !matches!(input, Input::File(path) if !seen.insert(real_path(path))) {
                parsed.add(input, Provenance::Design, sources)?;
            }
        }
        parsed.add_yosys_cells(sources)?;
        Ok(parsed)
    }

    /// All that the options name, and nothing of the design yet.
    pub fn with_libraries(options: Options, sources: &mut Sources) -> Result<Self, Error> {
        let (tree, directives, diagnostics) = Default::default();
        let mut parsed = Self {
            options,
            is_single_use: false,
            tree,
            directives,
            diagnostics,
            is_whole: true,
        };
        let [design, _] = &mut parsed.directives;
        design
            .include_folders
            .clone_from(&parsed.options.include_folders);
        for define in parsed.options.defines.clone() {
            let (name, text) = define.split_once('=').unwrap_or((&define, "1"));
            let file = sources.add(SourceFile::from_text(
                "-D",
                format!("`define {name} {}", text.replace(['\n', '\r'], " ")),
            ))?;
            parsed.verilog(file, Provenance::Design, sources);
        }
        let [design, library] = &mut parsed.directives;
        library.clone_from(design);
        for library in parsed.options.libraries.clone() {
            parsed.add(&Input::File(library), Provenance::Library, sources)?;
        }
        Ok(parsed)
    }

    pub fn tree(&self) -> &Tree {
        &self.tree
    }

    /// No file was abandoned part of the way through.
    pub fn is_whole(&self) -> bool {
        self.is_whole
    }

    /// Reads a library, and returns its modules. Only those given to `adopt` become known.
    pub fn offer(&mut self, path: &Path, sources: &mut Sources) -> Result<Vec<Module>, Error> {
        let first = self.tree.modules.len();
        self.add(&Input::File(path.into()), Provenance::Library, sources)?;
        Ok(self.tree.modules.split_off(first))
    }

    pub fn adopt(&mut self, module: Module) {
        self.tree.modules.push(module);
    }

    fn with_context<T>(
        &mut self,
        provenance: Provenance,
        sources: &mut Sources,
        work: impl FnOnce(&mut ParseContext, &mut Directives) -> T,
    ) -> T {
        let mut context = ParseContext {
            sources,
            tree: &mut self.tree,
            limits: self.options.limits,
            diagnostics: Vec::new(),
        };
        let result = work(&mut context, &mut self.directives[provenance as usize]);
        self.diagnostics.append(&mut context.diagnostics);
        result
    }

    fn verilog(&mut self, file: FileId, provenance: Provenance, sources: &mut Sources) {
        self.is_whole &= self.with_context(provenance, sources, |context, directives| {
            parse_file(file, provenance, directives, context)
        });
    }

    /// Runs the reader of a format in which each module's text runs up to the next.
    fn netlist(
        &mut self,
        file: FileId,
        sources: &mut Sources,
        read: impl FnOnce(&mut ParseContext),
    ) {
        let (first, mut rest) = (
            self.tree.modules.len(),
            sources[file].span(0..sources[file].text.len()),
        );
        self.with_context(Provenance::Design, sources, |context, _| read(context));
        for (index, module) in self.tree.modules[first..].iter_mut().enumerate().rev() {
            module.span = if index == 0 {
                rest
            } else {
                module.name.span.to(rest)
            };
            rest = rest.to(module.span.before());
        }
    }

    pub fn add(
        &mut self,
        input: &Input,
        provenance: Provenance,
        sources: &mut Sources,
    ) -> Result<FileId, Error> {
        let mut binary_gates = Vec::new();
        let (file, named) = match input {
            Input::Text(name, text) => (
                SourceFile::from_text(name, text),
                Format::of_path(Path::new(name)),
            ),
            Input::File(path) => match sources.unsaved_file(path) {
                Some(file) => (file, Format::of_path(path)),
                None => match read_bytes(path)? {
                    bytes
                        if bytes.starts_with(b"aig ")
                            && Format::of_path(path) != Some(Format::Verilog) =>
                    {
                        let BinaryAiger { text, gates } = BinaryAiger::split(&bytes);
                        binary_gates = gates;
                        (
                            SourceFile::from_text(path.display().to_string(), text),
                            Some(Format::BinaryAiger),
                        )
                    }
                    bytes => (SourceFile::from_bytes(path, bytes)?, Format::of_path(path)),
                },
            },
        };
        let (format, is_empty) = (
            named.unwrap_or_else(|| Format::of_text(&file.text)),
            file.text.trim().is_empty(),
        );
        if format == Format::Cnf {
            let error = Error::new(
                Code::UnreadableFile,
                format!("`{}` is a formula, not a netlist", file.name),
            );
            return Err(
                error.with_help("gatesat writes CNF, and reads Verilog, BLIF, BENCH and AIGER")
            );
        }
        let id = sources.add(file)?;
        match format {
            _ if is_empty => {
                let diagnostic =
                    Diagnostic::new(Code::NoModule, format!("`{}` is empty", sources[id].name));
                self.diagnostics.push(
                    diagnostic
                        .label(sources[id].span(0..0), "nothing to read")
                        .help("check that it was saved, and is the file that you meant"),
                );
            }
            Format::Verilog | Format::Cnf => self.verilog(id, provenance, sources),
            Format::Blif => self.netlist(id, sources, |context| read_blif(id, provenance, context)),
            Format::Bench => {
                self.netlist(id, sources, |context| read_bench(id, provenance, context))
            }
            Format::AsciiAiger | Format::BinaryAiger => self.netlist(id, sources, |context| {
                read_aiger(id, &binary_gates, provenance, context)
            }),
            Format::Liberty => {
                let before = self.diagnostics.len();
                self.netlist(id, sources, |context| read_liberty(id, context));
                self.is_whole &= self.diagnostics.len() == before;
            }
        }
        Ok(id)
    }

    /// Comes last, since it adds only those that are used.
    pub fn add_yosys_cells(&mut self, sources: &mut Sources) -> Result<(), Error> {
        let (tree, mut used) = (&self.tree, BTreeSet::new());
        for module in &tree.modules {
            tree.each_item(&module.items, |item| {
                if let Item::Instance(instance) = item {
                    used.extend(
                        Some(tree.text(instance.module)).filter(|name| name.starts_with("$_")),
                    );
                }
            });
        }
        let models: String = used.into_iter().filter_map(yosys_cell).collect();
        let file = sources.add(SourceFile::from_text("<Yosys cells>", models))?;
        self.verilog(file, Provenance::Library, sources);
        Ok(())
    }

    fn expression(
        &mut self,
        source: &str,
        text: &str,
        sources: &mut Sources,
    ) -> Result<Option<ExprId>, Error> {
        let file = sources.add(SourceFile::from_text(source, text))?;
        Ok(
            self.with_context(Provenance::Design, sources, |context, directives| {
                parse_expression(file, directives, context)
            }),
        )
    }

    fn parameter(
        &mut self,
        setting: &str,
        sources: &mut Sources,
    ) -> Result<Option<(Name, ExprId)>, Error> {
        let Some((name, value)) = setting.split_once('=') else {
            return Err(Error::new(
                Code::BadArgument,
                format!("`--param {setting}` has no value"),
            )
            .with_help("write it as in `--param WIDTH=8`"));
        };
        let file = sources.add(SourceFile::from_text("--param", setting))?;
        let name = Name {
            symbol: self.tree.names.intern(name.trim()),
            span: sources[file].span(0..name.len()),
        };
        Ok(self
            .expression("--param", value, sources)?
            .map(|value| (name, value)))
    }

    /// `None` if the design or an expression has errors, which are then in `diagnostics`.
    pub fn elaborate(
        &mut self,
        expressions: &[Expression],
        sources: &mut Sources,
        diagnostics: &mut Diagnostics,
    ) -> Result<Option<Circuit>, Error> {
        let done = self
            .attempt(expressions, false, sources, diagnostics)?
            .filter(|_| !diagnostics.has_errors());
        Ok(done
            .and_then(|mut done| done.circuits.pop())
            .filter(|circuit| circuit.probes.len() == expressions.len()))
    }

    /// Every top module, also if there are errors. The circuits then mean nothing.
    pub fn survey(
        &mut self,
        sources: &mut Sources,
        diagnostics: &mut Diagnostics,
    ) -> Result<Option<Elaboration>, Error> {
        self.attempt(&[], true, sources, diagnostics)
    }

    fn attempt(
        &mut self,
        expressions: &[Expression],
        accepts_many_tops: bool,
        sources: &mut Sources,
        diagnostics: &mut Diagnostics,
    ) -> Result<Option<Elaboration>, Error> {
        let of_files = self.diagnostics.len();
        let (mut parameters, mut probes) = (Vec::new(), Vec::new());
        for setting in self.options.parameters.clone() {
            parameters.extend(self.parameter(&setting, sources)?);
        }
        for Expression { source, text } in expressions {
            probes.extend(self.expression(source, text, sources)?);
        }
        diagnostics.extend(self.diagnostics.iter().cloned());
        self.diagnostics.truncate(of_files);
        let Options {
            limits,
            ref top,
            x_as,
            ..
        } = self.options;
        if !self.is_whole {
            let own = self
                .tree
                .modules
                .iter()
                .filter(|module| module.provenance == Provenance::Design);
            diagnostics.extend(own.flat_map(|module| module.diagnostics.iter().cloned()));
            return Ok(None);
        }
        let (sources, top, parameters, probes) =
            (&*sources, top.as_deref(), &parameters[..], &probes[..]);
        let request = Request {
            tree: &self.tree,
            sources,
            limits,
            top,
            parameters,
            probes,
            x_as,
            accepts_many_tops,
        };
        let Some(built) = build(&request, diagnostics) else {
            return Ok(None);
        };
        if self.is_single_use {
            self.tree.keep_only_names();
        }
        let request = Request {
            tree: &self.tree,
            sources,
            limits,
            top,
            parameters,
            probes,
            x_as,
            accepts_many_tops,
        };
        Ok(Some(assemble(built, &request, diagnostics)))
    }
}
