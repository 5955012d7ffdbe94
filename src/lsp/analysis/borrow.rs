//! Fetches the modules that a document instantiates, and does not define, from the workspace.
//!
//! The search goes breadth first down the hierarchy, from the document's own modules. A module that
//! is missing is taken from the file nearest to the one that uses it. Only that module is taken, so
//! the other modules of a far file cannot hide those of a nearer one.

use std::collections::{BTreeMap, VecDeque};
use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use crate::formats::yosys_cell;
use crate::load::ParsedDesign;
use crate::lsp::workspace::Workspace;
use crate::source::{Sources, Span};
use crate::support::names::Symbol;
use crate::syntax::{Item, Module, Name, Provenance};

/// A module of another file, or of a library, that the document uses.
pub(in crate::lsp) struct BorrowedModule {
    /// Its index among the modules of the syntax tree.
    pub index: usize,
    /// The module's name in that instance of the document which leads to it, directly or not.
    pub anchor: Span,
}

/// What a search found.
#[derive(Default)]
pub(super) struct Borrowing {
    pub modules: Vec<BorrowedModule>,
    /// Whether any module had to be looked for in the workspace.
    pub has_searched_workspace: bool,
}

/// Adds the modules that the document needs to `parsed`, which holds the document already.
pub(super) fn borrow_modules(
    document: &Path,
    parsed: &mut ParsedDesign,
    sources: &mut Sources,
    workspace: &mut Workspace,
) -> Borrowing {
    let search = Search {
        document,
        parsed,
        sources,
        workspace,
        waiting: VecDeque::new(),
        seen: FxHashSet::default(),
        offered: BTreeMap::new(),
        found: Borrowing::default(),
    };
    search.run()
}

/// A module whose instances have yet to be looked at.
struct User {
    /// Its index among the modules of the syntax tree.
    index: usize,
    /// The instance in the document that leads to it. The document's own modules have none.
    anchor: Option<Span>,
    /// The file near which the modules that it uses are looked for.
    file: PathBuf,
}

/// The state of the search for one document.
struct Search<'a> {
    document: &'a Path,
    parsed: &'a mut ParsedDesign,
    sources: &'a mut Sources,
    workspace: &'a mut Workspace,
    waiting: VecDeque<User>,
    /// The names of the document's modules, and of all that have been looked for.
    seen: FxHashSet<Symbol>,
    /// The files that have been parsed, each with those of its modules that have not been taken.
    offered: BTreeMap<PathBuf, Vec<Module>>,
    found: Borrowing,
}

impl Search<'_> {
    fn run(mut self) -> Borrowing {
        self.queue_own_modules();

        while let Some(user) = self.waiting.pop_front() {
            for name in self.unseen_modules_used_by(&user) {
                self.borrow(name, &user);
            }
        }

        self.found
    }

    fn queue_own_modules(&mut self) {
        for (index, module) in self.parsed.tree().modules.iter().enumerate() {
            if module.provenance == Provenance::Design {
                self.seen.insert(module.name.symbol);
                self.waiting.push_back(User {
                    index,
                    anchor: None,
                    file: self.document.into(),
                });
            }
        }
    }

    /// Each name is returned once in the whole search, as it stands in its first instance.
    fn unseen_modules_used_by(&mut self, user: &User) -> Vec<Name> {
        let tree = self.parsed.tree();
        let mut names = Vec::new();

        tree.each_item(&tree.modules[user.index].items, |item| {
            if let Item::Instance(instance) = item
                && self.seen.insert(instance.module.symbol)
            {
                names.push(instance.module);
            }
        });
        names
    }

    /// Fetches the module if it is missing. If it then exists, records it and queues it as a user.
    fn borrow(&mut self, name: Name, user: &User) {
        let fetched_from = if self.is_missing(name) {
            self.fetch(name, &user.file)
        } else {
            None
        };
        let Some(index) = self.parsed.tree().module_index(name.symbol) else {
            return;
        };

        let anchor = user.anchor.unwrap_or(name.span);
        self.found.modules.push(BorrowedModule { index, anchor });
        self.waiting.push_back(User {
            index,
            anchor: Some(anchor),
            file: fetched_from.unwrap_or_else(|| user.file.clone()),
        });
    }

    /// Yosys's cells are built in, and are added after the search.
    fn is_missing(&self, name: Name) -> bool {
        let tree = self.parsed.tree();
        tree.module_index(name.symbol).is_none() && yosys_cell(tree.text(name)).is_none()
    }

    /// Takes the module from the nearest file that has it, and returns that file.
    fn fetch(&mut self, name: Name, user_file: &Path) -> Option<PathBuf> {
        if !self.found.has_searched_workspace {
            self.found.has_searched_workspace = true;
            self.workspace.refresh(self.document, &self.sources.unsaved);
        }

        let text = self.parsed.tree().text(name);
        let mut candidates = self.workspace.files_defining(text, user_file);

        // The user's file may get the module through an include, which the workspace does not see.
        if self.offered.contains_key(user_file) {
            candidates.insert(0, user_file.into());
        }

        for file in candidates {
            if let Some(module) = self.take_from(&file, name.symbol) {
                self.parsed.add_module(module);
                return Some(file);
            }
        }
        None
    }

    /// Removes the module from those that the file offers. A file is parsed when it is first asked.
    fn take_from(&mut self, file: &Path, name: Symbol) -> Option<Module> {
        // A file that cannot be read offers nothing, and the module is then reported as unknown.
        let read = || {
            self.parsed
                .read_library_modules(file, self.sources)
                .unwrap_or_default()
        };
        let modules = self.offered.entry(file.into()).or_insert_with(read);

        let position = modules
            .iter()
            .position(|module| module.name.symbol == name)?;
        Some(modules.remove(position))
    }
}
