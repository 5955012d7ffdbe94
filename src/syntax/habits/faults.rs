//! The errors that reading a file has given, as trials compare them.

use crate::diagnostic::{Code, Diagnostic};
use crate::source::{FileId, Sources, Span};
use crate::syntax::{Construct, Item, Module, ParseContext};

/// An error, or a block that is refused if its module is used.
#[derive(Clone)]
pub(super) struct Fault {
    /// Its labels are all in the file itself, and there is at least one.
    pub diagnostic: Diagnostic,
    /// The bytes of the file that they point to.
    pub places: Vec<usize>,
    /// Whether it stands for a block that was taken for a simulator's code.
    pub is_refused_block: bool,
}

impl PartialEq for Fault {
    fn eq(&self, other: &Self) -> bool {
        self.places[0] == other.places[0] && self.diagnostic.message == other.diagnostic.message
    }
}

impl Fault {
    /// `None` if it is no error, or has no place in the file.
    pub fn of(diagnostic: &Diagnostic, file: FileId, sources: &Sources) -> Option<Self> {
        let mut fault = Self {
            diagnostic: diagnostic.clone(),
            places: Vec::new(),
            is_refused_block: false,
        };

        // A trial's macros and included files are gone after it, so only the file's own spans last.
        let in_file = |span: Span| sources.place(span).filter(|place| place.file == file);
        fault.diagnostic.labels.retain_mut(|label| {
            let Some(place) = in_file(label.span) else {
                return false;
            };
            fault.places.push(place.range.start);
            label.span = sources[file].span(place.range);
            true
        });
        fault
            .diagnostic
            .replacements
            .retain(|replacement| in_file(replacement.span).is_some());

        (diagnostic.is_error() && !fault.places.is_empty()).then_some(fault)
    }

    /// A module without ports is a test bench, and may do as it likes. What stands in a generate
    /// block may be turned off, and is then no fault.
    pub fn refused_blocks(module: &Module, file: FileId, sources: &Sources) -> Vec<Self> {
        let mut faults = Vec::new();
        for item in module.items.iter().filter(|_| !module.ports.is_empty()) {
            if let Item::Unsupported(Construct::Behaviour | Construct::SystemVerilog, word) = item
                && let Some(fault) = Self::of(
                    &Diagnostic::new(Code::Unsupported, "").label(word.span, ""),
                    file,
                    sources,
                )
            {
                faults.push(Self {
                    is_refused_block: true,
                    ..fault
                });
            }
        }
        faults
    }

    /// Not if the text was understood and refused, since any cure would then change its meaning.
    pub fn is_curable(&self) -> bool {
        self.is_refused_block
            || !matches!(
                self.diagnostic.code,
                Code::Unsupported | Code::LimitExceeded | Code::MissingInclude
            )
    }

    /// A refused block is blamed as a whole, so a cure inside it may only change what is said of it.
    pub fn is_progress_from(&self, earlier: &Self) -> bool {
        self.places[0] > earlier.places[0] || earlier.is_refused_block && !self.is_refused_block
    }

    /// Scripts match codes, so a mistake keeps the code of its plain error. But in procedural code a
    /// habit mostly looks like a call or a name, and a code that blames a separator or a keyword is
    /// then wrong.
    pub fn code_for_cure(&self, is_procedural: bool) -> Code {
        match self.diagnostic.code {
            Code::MissingSemicolon
            | Code::MissingComma
            | Code::MisspelledKeyword
            | Code::KeywordAsName
                if is_procedural =>
            {
                Code::SyntaxError
            }
            code => code,
        }
    }
}

/// Where the modules and the diagnostics of one file start in the context.
#[derive(Clone, Copy)]
pub(super) struct FileStart {
    pub file: FileId,
    pub modules: usize,
    pub diagnostics: usize,
}

impl FileStart {
    /// The faults of the file that has been read since, in the order of the text.
    pub fn faults(self, context: &ParseContext) -> Vec<Fault> {
        let modules = &context.tree.modules[self.modules..];
        let in_modules = modules.iter().flat_map(|module| &module.diagnostics);
        let errors = in_modules
            .chain(&context.diagnostics[self.diagnostics..])
            .filter(|diagnostic| diagnostic.is_error());

        let mut faults: Vec<_> = errors
            .filter_map(|error| Fault::of(error, self.file, context.sources))
            .collect();
        for module in modules {
            faults.extend(Fault::refused_blocks(module, self.file, context.sources));
        }
        faults.sort_by_key(|fault| fault.places[0]);
        faults
    }
}
