//! Which files make up a design, and the order in which they are read: first the libraries, then
//! the design's own files, and last the built-in models of Yosys's cells.

use std::collections::BTreeSet;
use std::path::Path;

use super::front_end::FrontEnd;
use super::input::Input;
use super::options::LoadOptions;
use crate::diagnostic::Error;
use crate::formats::yosys_cell;
use crate::source::{FileId, SourceFile, Sources, real_path};
use crate::syntax::{Item, MacroChange, Module, Provenance, Tree};

/// A design's files, read and parsed. The methods that elaborate it are in `elaboration`.
#[derive(Clone)]
pub(crate) struct ParsedDesign {
    pub options: LoadOptions,
    /// Whether it will be elaborated only once, so that the tree can give its memory to the
    /// circuit.
    pub is_single_use: bool,
    pub(super) front_end: FrontEnd,
}

impl ParsedDesign {
    /// Reads a whole design. A file that is named twice, by whatever path, is read once.
    pub fn read(
        inputs: &[Input],
        options: LoadOptions,
        sources: &mut Sources,
    ) -> Result<Self, Error> {
        let mut design = Self::with_libraries(options, sources)?;

        let mut seen_files = BTreeSet::new();
        for input in inputs {
            if let Input::File(path) = input
                && !seen_files.insert(real_path(path))
            {
                continue;
            }
            design.add(input, Provenance::Design, sources)?;
        }

        design.check_unshared_macros();
        design.add_yosys_cells(sources)?;
        Ok(design)
    }

    /// Whether one of the design's own Verilog modules has a block, a function or a task.
    pub fn has_procedural_code(&self) -> bool {
        let tree = &self.front_end.tree;
        let is_own =
            |module: &&Module| module.is_verilog && module.provenance == Provenance::Design;

        let mut is_found = false;
        for module in tree.modules.iter().filter(is_own) {
            tree.each_item(&module.items, |item| {
                is_found |= matches!(item, Item::Process(_) | Item::Subroutine(_));
            });
        }
        is_found
    }

    /// Reads the macros and libraries that the options name, and nothing of the design yet.
    pub fn with_libraries(options: LoadOptions, sources: &mut Sources) -> Result<Self, Error> {
        let mut front_end = FrontEnd::new(&options, sources)?;
        for library in &options.libraries {
            front_end.read(&Input::File(library.clone()), Provenance::Library, sources)?;
        }

        Ok(Self {
            options,
            is_single_use: false,
            front_end,
        })
    }

    pub fn tree(&self) -> &Tree {
        &self.front_end.tree
    }

    /// What `-D` and the design's own files did to macros, in the order of reading.
    pub fn macro_history(&self) -> &[MacroChange] {
        &self.front_end.design_directives.history
    }

    /// Whether no file was abandoned part of the way through.
    pub fn is_whole(&self) -> bool {
        self.front_end.is_whole
    }

    /// Reads one more input.
    pub fn add(
        &mut self,
        input: &Input,
        provenance: Provenance,
        sources: &mut Sources,
    ) -> Result<FileId, Error> {
        self.front_end.read(input, provenance, sources)
    }

    /// Warns of conditions on macros that the design and its libraries do not share. It is called
    /// once, when both have been read.
    pub fn check_unshared_macros(&mut self) {
        self.front_end.check_unshared_macros();
    }

    /// Reads a file as a library, by itself, and returns its modules. The design gets only those that
    /// are then given to [`add_module`](Self::add_module).
    pub fn read_library_modules(
        &mut self,
        path: &Path,
        sources: &mut Sources,
    ) -> Result<Vec<Module>, Error> {
        let first_module = self.tree().modules.len();
        self.front_end
            .read_alone(&Input::File(path.into()), sources)?;
        Ok(self.front_end.tree.modules.split_off(first_module))
    }

    /// Adds one of the modules that [`read_library_modules`](Self::read_library_modules) returned.
    pub fn add_module(&mut self, module: Module) {
        self.front_end.tree.modules.push(module);
    }

    /// Adds a model of each of Yosys's cells that the modules so far use, so it must come last.
    pub fn add_yosys_cells(&mut self, sources: &mut Sources) -> Result<(), Error> {
        let names = yosys_cell_names(self.tree());
        let models: String = names.into_iter().filter_map(yosys_cell).collect();

        let file = sources.add(SourceFile::from_text("<Yosys cells>", models))?;
        self.front_end
            .read_verilog(file, Provenance::Library, sources);
        Ok(())
    }
}

/// The instantiated modules whose names start as those of Yosys's cells do.
fn yosys_cell_names(tree: &Tree) -> BTreeSet<&str> {
    let mut names = BTreeSet::new();
    for module in &tree.modules {
        tree.each_item(&module.items, |item| {
            let Item::Instance(instance) = item else {
                return;
            };
            let name = tree.text(instance.module);
            if name.starts_with("$_") {
                names.insert(name);
            }
        });
    }
    names
}
