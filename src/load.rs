//! From files to a circuit: picks each file's reader, then elaborates.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use crate::ceiling::Ceilings;
use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::elaborate::{Elaboration, Request, assemble, build};
use crate::error::Error;
use crate::formats::{Format, aiger_text, read_aiger, read_bench, read_blif, read_liberty, yosys_cell};
use crate::source::{FileId, SourceFile, Sources, read_bytes};
use crate::syntax::{Context, Directives, ExprId, Item, Name, Provenance, Tree, parse_expression, parse_file};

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
    pub ceilings: Ceilings,
}

/// An expression from the user's question, with the name that messages give its source.
#[derive(Clone, Debug)]
pub(crate) struct Expression {
    pub source: &'static str,
    pub text: String,
}

/// A design's files, read and parsed.
#[derive(Clone)]
pub(crate) struct Parsed {
    pub options: Options,
    /// It will be elaborated only once, so the tree can give its memory to the circuit.
    pub is_single_use: bool,
    tree: Tree,
    directives: Directives,
    diagnostics: Vec<Diagnostic>,
    /// No file was abandoned part of the way through.
    is_whole: bool,
}

impl Parsed {
    pub fn read(inputs: &[Input], options: Options, sources: &mut Sources) -> Result<Self, Error> {
        let mut directives = Directives::default();
        directives.include_folders.clone_from(&options.include_folders);
        let mut parsed = Self {
            options,
            is_single_use: false,
            tree: Tree::default(),
            directives,
            diagnostics: Vec::new(),
            is_whole: true,
        };
        for define in parsed.options.defines.clone() {
            let (name, text) = define.split_once('=').unwrap_or((&define, "1"));
            let file = sources
                .add(SourceFile::from_text("-D", format!("`define {name} {}", text.replace(['\n', '\r'], " "))))?;
            parsed.verilog(file, Provenance::Design, sources);
        }
        // A library's directives are its own, and do not reach the design.
        let initial = parsed.directives.clone();
        for library in parsed.options.libraries.clone() {
            parsed.add(&Input::File(library), Provenance::Library, sources)?;
        }
        parsed.directives = initial;
        let mut seen = BTreeSet::new();
        for input in inputs {
            if !matches!(input, Input::File(path) if !seen.insert(path.canonicalize().unwrap_or(path.clone()))) {
                parsed.add(input, Provenance::Design, sources)?;
            }
        }
        parsed.add_yosys_cells(sources)?;
        Ok(parsed)
    }

    fn with_context<T>(&mut self, sources: &mut Sources, work: impl FnOnce(&mut Context, &mut Directives) -> T) -> T {
        let mut context =
            Context { sources, tree: &mut self.tree, ceilings: self.options.ceilings, diagnostics: Vec::new() };
        let result = work(&mut context, &mut self.directives);
        self.diagnostics.append(&mut context.diagnostics);
        result
    }

    fn verilog(&mut self, file: FileId, provenance: Provenance, sources: &mut Sources) {
        self.is_whole &=
            self.with_context(sources, |context, directives| parse_file(file, provenance, directives, context));
    }

    fn add(&mut self, input: &Input, provenance: Provenance, sources: &mut Sources) -> Result<(), Error> {
        let mut binary_gates = Vec::new();
        let (file, named) = match input {
            Input::Text(name, text) => (SourceFile::from_text(name, text), Format::of_path(Path::new(name))),
            Input::File(path) => match read_bytes(path)? {
                bytes if bytes.starts_with(b"aig ") && Format::of_path(path) != Some(Format::Verilog) => {
                    let text;
                    (text, binary_gates) = aiger_text(&bytes);
                    (SourceFile::from_text(path.display().to_string(), text), Some(Format::BinaryAiger))
                }
                bytes => (SourceFile::from_bytes(path, bytes)?, Format::of_path(path)),
            },
        };
        let (format, is_empty) = (named.unwrap_or_else(|| Format::of_text(&file.text)), file.text.trim().is_empty());
        if format == Format::Cnf {
            let error = Error::new(Code::UnreadableFile, format!("`{}` is a formula, not a netlist", file.name));
            return Err(error.with_help("gatesat writes CNF, and reads Verilog, BLIF, BENCH and AIGER"));
        }
        let id = sources.add(file)?;
        match format {
            _ if is_empty => {
                let diagnostic = Diagnostic::new(Code::NoModule, format!("`{}` is empty", sources[id].name));
                self.diagnostics.push(
                    diagnostic
                        .label(sources[id].span(0..0), "nothing to read")
                        .help("check that it was saved, and is the file that you meant"),
                );
            }
            Format::Verilog | Format::Cnf => self.verilog(id, provenance, sources),
            Format::Blif => self.with_context(sources, |context, _| read_blif(id, provenance, context)),
            Format::Bench => self.with_context(sources, |context, _| read_bench(id, provenance, context)),
            Format::AsciiAiger | Format::BinaryAiger => {
                self.with_context(sources, |context, _| read_aiger(id, &binary_gates, provenance, context))
            }
            Format::Liberty => {
                let before = self.diagnostics.len();
                self.with_context(sources, |context, _| read_liberty(id, context));
                self.is_whole &= self.diagnostics.len() == before;
            }
        }
        Ok(())
    }

    fn add_yosys_cells(&mut self, sources: &mut Sources) -> Result<(), Error> {
        let (tree, mut used) = (&self.tree, BTreeSet::new());
        for module in &tree.modules {
            tree.each_item(&module.items, |item| {
                if let Item::Instance(instance) = item {
                    used.extend(Some(tree.text(instance.module)).filter(|name| name.starts_with("$_")));
                }
            });
        }
        let models: String = used.into_iter().filter_map(yosys_cell).collect();
        let file = sources.add(SourceFile::from_text("<Yosys cells>", models))?;
        self.verilog(file, Provenance::Library, sources);
        Ok(())
    }

    fn expression(&mut self, source: &str, text: &str, sources: &mut Sources) -> Result<Option<ExprId>, Error> {
        let file = sources.add(SourceFile::from_text(source, text))?;
        Ok(self.with_context(sources, |context, directives| parse_expression(file, directives, context)))
    }

    fn parameter(&mut self, setting: &str, sources: &mut Sources) -> Result<Option<(Name, ExprId)>, Error> {
        let Some((name, value)) = setting.split_once('=') else {
            return Err(Error::new(Code::BadArgument, format!("`--param {setting}` has no value"))
                .with_help("write it as in `--param WIDTH=8`"));
        };
        let file = sources.add(SourceFile::from_text("--param", setting))?;
        let name = Name { symbol: self.tree.names.intern(name.trim()), span: sources[file].span(0..name.len()) };
        Ok(self.expression("--param", value, sources)?.map(|value| (name, value)))
    }

    /// `None` if the design or an expression has errors, which are then in `diagnostics`.
    pub fn elaborate(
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
        let Options { ceilings, ref top, x_as, .. } = self.options;
        if !self.is_whole {
            let own = self.tree.modules.iter().filter(|module| module.provenance == Provenance::Design);
            diagnostics.extend(own.flat_map(|module| module.diagnostics.iter().cloned()));
            return Ok(None);
        }
        let (sources, top, parameters, probes) = (&*sources, top.as_deref(), &parameters[..], &probes[..]);
        let request = Request { tree: &self.tree, sources, ceilings, top, parameters, probes, x_as, accepts_many_tops };
        let Some(built) = build(&request, diagnostics) else { return Ok(None) };
        if self.is_single_use {
            self.tree.keep_only_names();
        }
        let request = Request { tree: &self.tree, sources, ceilings, top, parameters, probes, x_as, accepts_many_tops };
        let is_complete =
            |done: &Elaboration| done.circuits.iter().all(|circuit| circuit.probes.len() == expressions.len());
        Ok(assemble(built, &request, diagnostics).filter(is_complete))
    }
}
