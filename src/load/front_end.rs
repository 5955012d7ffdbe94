//! Runs the reader of each input's format, and gathers what they all make in one syntax tree.

use std::mem;

use super::input::{Input, OpenedInput};
use super::options::LoadOptions;
use crate::diagnostic::{Code, Diagnostic, Error, SizeLimits};
use crate::formats::{Format, read_aiger, read_bench, read_blif, read_liberty};
use crate::source::{FileId, SourceFile, Sources, Span};
use crate::syntax::{
    Directives, ExprId, Module, ParseContext, Provenance, SynthesisAdvice, Tree, YosysReader,
    parse_expression, parse_file,
};

/// The state that lasts from one file to the next.
#[derive(Clone)]
pub(super) struct FrontEnd {
    pub tree: Tree,
    /// The diagnostics that belong to no module. Each module holds its own.
    pub diagnostics: Vec<Diagnostic>,
    /// Whether no file was abandoned part of the way through.
    pub is_whole: bool,

    pub synthesis: SynthesisAdvice,
    /// The macros and other directives that are in force in the design's files.
    pub design_directives: Directives,
    /// The libraries have directives of their own, which do not reach the design.
    library_directives: Directives,
    /// What the options give, before any file has changed it.
    initial_directives: Directives,
    limits: SizeLimits,
}

impl FrontEnd {
    /// Starts with the include folders and the macros that the options give.
    pub fn new(options: &LoadOptions, sources: &mut Sources) -> Result<Self, Error> {
        let mut front_end = Self {
            tree: Tree::default(),
            diagnostics: Vec::new(),
            is_whole: true,
            synthesis: SynthesisAdvice {
                flags: preprocessor_flags(options),
                files: Vec::new(),
            },
            design_directives: Directives::default(),
            library_directives: Directives::default(),
            initial_directives: Directives::default(),
            limits: options.limits,
        };

        front_end.design_directives.include_folders = options.include_folders.clone();
        for define in &options.defines {
            let file = sources.add(define_as_verilog(define))?;
            front_end.read_verilog(file, Provenance::Design, sources);
        }

        front_end.library_directives = front_end.design_directives.clone();
        front_end.initial_directives = front_end.design_directives.clone();
        Ok(front_end)
    }

    /// Reads an input of any format. Mistakes in its text become diagnostics, not an `Error`.
    pub fn read(
        &mut self,
        input: &Input,
        provenance: Provenance,
        sources: &mut Sources,
    ) -> Result<FileId, Error> {
        let OpenedInput {
            file,
            format,
            binary_gates,
        } = input.open(sources)?;
        if format == Format::Cnf {
            return Err(not_a_netlist(&file));
        }

        let file = sources.add(file)?;
        if sources[file].text.trim().is_empty() {
            self.diagnostics.push(empty_file(&sources[file]));
            return Ok(file);
        }

        if let Some(reader) = yosys_reader(format, provenance) {
            self.synthesis
                .files
                .push((reader, sources[file].name.clone()));
        }

        if matches!(format, Format::Blif | Format::Bench)
            && let Some(span) = self.endless_line(&sources[file])
        {
            self.diagnostics.push(SizeLimits::statement_too_long(span));
            self.is_whole = false;
            return Ok(file);
        }

        match format {
            Format::Verilog => self.read_verilog(file, provenance, sources),
            Format::Blif => self.read_netlist(file, sources, |context| {
                read_blif(file, provenance, context);
            }),
            Format::Bench => self.read_netlist(file, sources, |context| {
                read_bench(file, provenance, context);
            }),
            Format::AsciiAiger | Format::BinaryAiger => {
                self.read_netlist(file, sources, |context| {
                    read_aiger(file, &binary_gates, provenance, context);
                });
            }
            Format::Liberty => self.read_liberty(file, sources),
            Format::Cnf => unreachable!("a formula is refused before it is added"),
        }
        Ok(file)
    }

    /// The start of a line that has too many words to be read, in a format of lines.
    fn endless_line(&self, file: &SourceFile) -> Option<Span> {
        const BYTES_PER_TOKEN: usize = 4;

        let is_allowed = |text: &str| {
            self.limits
                .allows_statement_of(text.len() / BYTES_PER_TOKEN)
        };
        if is_allowed(&file.text) {
            return None;
        }

        let mut start = 0;
        for line in file.text.split_inclusive(['\n', '\r']) {
            if !is_allowed(line) {
                return Some(file.span(start..start));
            }
            start += line.len();
        }
        None
    }

    /// Reads a library that shares no directives with other files, and nothing that is declared
    /// outside a module.
    pub fn read_alone(&mut self, input: &Input, sources: &mut Sources) -> Result<FileId, Error> {
        let fresh = self.initial_directives.clone();
        let shared = mem::replace(&mut self.library_directives, fresh);
        self.tree.forget_outer_declarations();

        let file = self.read(input, Provenance::Library, sources);

        self.tree.forget_outer_declarations();
        self.library_directives = shared;
        file
    }

    pub fn read_verilog(&mut self, file: FileId, provenance: Provenance, sources: &mut Sources) {
        self.is_whole &= self.with_context(provenance, sources, |context, directives| {
            parse_file(file, provenance, directives, context)
        });
    }

    /// Parses a Verilog expression, which may use the design's macros. `name` is what messages call
    /// its source. `None` if it has a mistake, which is then among the diagnostics.
    pub fn read_expression(
        &mut self,
        name: &str,
        text: &str,
        sources: &mut Sources,
    ) -> Result<Option<ExprId>, Error> {
        let file = sources.add(SourceFile::from_text(name, text))?;
        let expression = self.with_context(Provenance::Design, sources, |context, directives| {
            parse_expression(file, directives, context)
        });
        Ok(expression)
    }

    /// Warns where a macro would have chosen other text, had the libraries been design files.
    pub fn check_unshared_macros(&mut self) {
        let (design, library) = (&self.design_directives, &self.library_directives);
        let names = &self.tree.names;

        self.diagnostics
            .extend(design.unshared_macros(library, names));
        self.diagnostics
            .extend(library.unshared_macros(design, names));
    }

    fn read_liberty(&mut self, file: FileId, sources: &mut Sources) {
        let earlier_diagnostics = self.diagnostics.len();
        self.read_netlist(file, sources, |context| read_liberty(file, context));

        // A cell keeps its own faults, so a diagnostic here means that the whole file was given up.
        self.is_whole &= self.diagnostics.len() == earlier_diagnostics;
    }

    /// Runs the reader of a format other than Verilog.
    fn read_netlist(
        &mut self,
        file: FileId,
        sources: &mut Sources,
        reader: impl FnOnce(&mut ParseContext),
    ) {
        let first_module = self.tree.modules.len();
        self.with_context(Provenance::Design, sources, |context, _| reader(context));

        let whole_file = sources[file].span(0..sources[file].text.len());
        divide_file(whole_file, &mut self.tree.modules[first_module..]);
    }

    /// Lends `work` the tree and the directives for this provenance, and keeps its diagnostics.
    fn with_context<T>(
        &mut self,
        provenance: Provenance,
        sources: &mut Sources,
        work: impl FnOnce(&mut ParseContext, &mut Directives) -> T,
    ) -> T {
        let directives = match provenance {
            Provenance::Design => &mut self.design_directives,
            Provenance::Library => &mut self.library_directives,
        };
        let mut context = ParseContext {
            sources,
            tree: &mut self.tree,
            limits: self.limits,
            diagnostics: Vec::new(),
        };

        let result = work(&mut context, directives);
        self.diagnostics.append(&mut context.diagnostics);
        result
    }
}

/// The include folders and macros, as in `-Iheaders` and `-DWIDTH=8`.
fn preprocessor_flags(options: &LoadOptions) -> Vec<String> {
    let folders = options
        .include_folders
        .iter()
        .map(|folder| format!("-I{}", folder.display()));
    let macros = options.defines.iter().map(|define| format!("-D{define}"));
    folders.chain(macros).collect()
}

fn yosys_reader(format: Format, provenance: Provenance) -> Option<YosysReader> {
    match (format, provenance) {
        (Format::Verilog, Provenance::Design) => Some(YosysReader::Verilog),
        (Format::Verilog, Provenance::Library) => Some(YosysReader::VerilogLibrary),
        (Format::Liberty, _) => Some(YosysReader::Liberty),
        (Format::Blif, _) => Some(YosysReader::Blif),
        _ => None,
    }
}

/// The `` `define `` that `-D NAME` or `-D NAME=TEXT` stands for.
fn define_as_verilog(define: &str) -> SourceFile {
    let (name, text) = define.split_once('=').unwrap_or((define, "1"));
    let one_line = text.replace(['\n', '\r'], " ");
    SourceFile::from_text("-D", format!("`define {name} {one_line}"))
}

/// Gives each module of a file its span, which runs from its name up to the next module's. The
/// first one also has whatever comes before its name.
fn divide_file(whole_file: Span, modules: &mut [Module]) {
    let Some((first, others)) = modules.split_first_mut() else {
        return;
    };

    let mut remainder = whole_file;
    for module in others.iter_mut().rev() {
        module.span = module.name.span.to(remainder);
        remainder = remainder.to(module.span.before());
    }
    first.span = remainder;
}

fn not_a_netlist(file: &SourceFile) -> Error {
    let message = format!("`{}` is a formula, not a netlist", file.name);
    Error::new(Code::UnreadableFile, message)
        .with_help("gatesat writes CNF, and reads Verilog, BLIF, BENCH and AIGER")
}

fn empty_file(file: &SourceFile) -> Diagnostic {
    Diagnostic::new(Code::NoModule, format!("`{}` is empty", file.name))
        .label(file.span(0..0), "nothing to read")
        .help("check that it was saved, and is the file that you meant")
}
