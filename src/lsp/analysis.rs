//! One check of one document, with the modules that it needs from other files.

use std::collections::VecDeque;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::documents::Documents;
use super::protocol::{Location, Range};
use super::workspace::{Stamp, Workspace};
use crate::diagnostic::Diagnostics;
use crate::elaborate::Modules;
use crate::error::Error;
use crate::load::{Input, Options, Parsed};
use crate::query::check;
use crate::source::{FileId, Sources, Span, Unsaved, real_path};
use crate::syntax::{Item, Module, Provenance};

pub(super) struct Analysis {
    pub sources: Sources,
    pub parsed: Parsed,
    /// The document's own.
    pub file: FileId,
    pub diagnostics: Diagnostics,
    /// Also after an error, as far as they could be made.
    pub modules: Option<Arc<Modules>>,
    /// Each module of another file that is used, with the instance here that leads to it.
    pub borrowed: Vec<(usize, Span)>,
    /// It looked for a module in the workspace, so a change to any file may matter.
    has_searched: bool,
}

pub(super) struct Analyser {
    pub options: Options,
    pub workspace: Workspace,
    /// The `--lib` files, which may be large, and are read again only when they change.
    libraries: Option<(Vec<Option<Stamp>>, Parsed, Sources)>,
}

impl Analyser {
    pub fn new(options: Options) -> Self {
        Self { options, workspace: Workspace::default(), libraries: None }
    }

    fn libraries(&mut self) -> Result<(Parsed, Sources), Error> {
        let stamps: Vec<_> = self.options.libraries.iter().map(|path| Stamp::of_file(path)).collect();
        if let Some((_, parsed, sources)) = self.libraries.as_ref().filter(|known| known.0 == stamps) {
            return Ok((parsed.clone(), sources.clone()));
        }
        let mut sources = Sources::default();
        let parsed = Parsed::with_libraries(self.options.clone(), &mut sources)?;
        self.libraries = Some((stamps, parsed.clone(), sources.clone()));
        Ok((parsed, sources))
    }

    pub fn analyse(&mut self, path: &Path, unsaved: Unsaved) -> Result<Analysis, Error> {
        let (mut parsed, mut sources) = self.libraries()?;
        sources.unsaved = unsaved;
        let file = parsed.add(&Input::File(path.into()), Provenance::Design, &mut sources)?;
        let (diagnostics, borrowed) = Default::default();
        let mut analysis =
            Analysis { sources, parsed, file, diagnostics, modules: None, borrowed, has_searched: false };
        analysis.borrow_modules(path, &mut self.workspace);
        let Analysis { parsed, sources, diagnostics, .. } = &mut analysis;
        parsed.add_yosys_cells(sources)?;
        analysis.modules = check(parsed, sources, diagnostics)?.map(|done| Arc::new(done.modules));
        Ok(analysis)
    }
}

impl Analysis {
    /// Reads, as libraries, the files that define what is instantiated and not yet defined.
    fn borrow_modules(&mut self, document: &Path, workspace: &mut Workspace) {
        let modules = self.parsed.tree().modules.iter().enumerate();
        let own = modules.filter(|(_, module)| module.provenance == Provenance::Design);
        let mut waiting: VecDeque<_> = own.map(|(index, _)| (index, None)).collect();
        let mut known: FxHashSet<_> = self.own_modules().map(|module| module.name.symbol).collect();
        let mut read = FxHashSet::<PathBuf>::default();
        while let Some((user, anchor)) = waiting.pop_front() {
            let (tree, mut wanted) = (self.parsed.tree(), Vec::new());
            tree.each_item(&tree.modules[user].items, |item| match item {
                Item::Instance(instance) if known.insert(instance.module.symbol) => wanted.push(instance.module),
                _ => {}
            });
            for name in wanted {
                let find = |parsed: &Parsed| parsed.tree().module_index(name.symbol);
                if find(&self.parsed).is_none() && !std::mem::replace(&mut self.has_searched, true) {
                    workspace.refresh(document, &self.sources.unsaved);
                }
                for file in workspace.files_with(self.parsed.tree().text(name), document) {
                    if find(&self.parsed).is_none() && read.insert(file.clone()) {
                        // If it cannot be read, the module is reported as unknown.
                        let _ = self.parsed.add(&Input::File(file), Provenance::Library, &mut self.sources);
                    }
                }
                if let Some(index) = find(&self.parsed) {
                    let anchor = anchor.unwrap_or(name.span);
                    self.borrowed.push((index, anchor));
                    waiting.push_back((index, Some(anchor)));
                }
            }
        }
    }

    pub fn own_modules(&self) -> impl Iterator<Item = &Module> {
        self.parsed.tree().modules.iter().filter(|module| module.provenance == Provenance::Design)
    }

    /// Whether a change to that other file could change what was found.
    pub fn depends_on(&self, path: &Path) -> bool {
        // An error may be a missing file.
        self.has_searched || self.modules.is_none() || self.sources.paths().any(|read| real_path(read) == path)
    }

    /// Whether it rests on the document's text alone.
    pub fn stands_alone(&self) -> bool {
        !self.has_searched && self.modules.is_some() && self.sources.paths().count() == 1
    }

    /// If the span is in the document.
    pub fn range(&self, span: Span) -> Option<Range> {
        let place = self.sources.place(span).filter(|place| place.file == self.file)?;
        Some(Range::of(&self.sources[self.file], &place.range))
    }

    /// If the span is in a file that an editor can open.
    pub fn location(&self, span: Span, documents: &Documents) -> Option<Location> {
        let place = self.sources.place(span)?;
        let file = &self.sources[place.file];
        Some(Location { uri: documents.uri_of(file.path.as_ref()?), range: Range::of(file, &place.range) })
    }

    /// As `line 3`, or `adder.v:3` in another file.
    pub fn line_name(&self, span: Span) -> Option<String> {
        let place = self.sources.place(span)?;
        let (file, line) = (&self.sources[place.file], self.sources[place.file].line_of(place.range.start) + 1);
        let name = Path::new(&file.name).file_name()?.display();
        Some(if place.file == self.file { format!("line {line}") } else { format!("{name}:{line}") })
    }
}
