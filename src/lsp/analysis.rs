//! One check of one document, with the modules that it needs from other files.

use std::collections::{BTreeMap, VecDeque};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::documents::Documents;
use super::position::{Location, Range};
use super::stamp::Stamp;
use super::workspace::Workspace;
use crate::circuit::{LayoutId, Net, ScopeId};
use crate::diagnostic::{Diagnostics, Error};
use crate::elaborate::ElaboratedModules;
use crate::formats::yosys_cell;
use crate::load::{Input, Options, ParsedDesign};
use crate::query::check;
use crate::source::{FileId, Sources, Span, Unsaved, real_path};
use crate::syntax::{Block, Definition, Item, Module, Provenance};

pub(super) struct Analysis {
    pub sources: Sources,
    pub parsed: ParsedDesign,
    /// The document's own.
    pub file: FileId,
    pub diagnostics: Diagnostics,
    /// Also after an error, as far as they could be made.
    pub modules: Option<Arc<ElaboratedModules>>,
    /// Each module of another file that is used, with the instance here that leads to it.
    pub borrowed: Vec<(usize, Span)>,
    /// It looked for a module in the workspace, so a change to any file may matter.
    has_searched: bool,
}

pub(super) struct Analyser {
    options: Options,
    pub workspace: Workspace,
    libraries: Option<Libraries>,
}

/// The `--lib` files, which may be large, and are read again only when something changes.
struct Libraries {
    parsed: ParsedDesign,
    sources: Sources,
    /// Of each file that was read.
    stamps: Vec<Option<Stamp>>,
}

impl Analyser {
    pub fn new(options: Options) -> Self {
        Self {
            options,
            workspace: Workspace::default(),
            libraries: None,
        }
    }

    fn libraries(&mut self, unsaved: Unsaved) -> Result<(ParsedDesign, Sources), Error> {
        let mut options = self.options.clone();
        options
            .include_folders
            .extend_from_slice(self.workspace.roots());
        let stamps = |sources: &Sources| {
            sources
                .paths()
                .map(|path| Stamp::of(path, &unsaved))
                .collect::<Vec<_>>()
        };
        let is_current = |known: &Libraries| {
            known.parsed.is_whole()
                && known.parsed.options.include_folders == options.include_folders
                && known.stamps == stamps(&known.sources)
        };
        let known = match self.libraries.take().filter(is_current) {
            Some(known) => known,
            None => {
                let mut sources = Sources::default();
                sources.unsaved.clone_from(&unsaved);
                Libraries {
                    parsed: ParsedDesign::with_libraries(options, &mut sources)?,
                    stamps: stamps(&sources),
                    sources,
                }
            }
        };
        let known = self.libraries.insert(known);
        known.sources.unsaved = unsaved;
        Ok((known.parsed.clone(), known.sources.clone()))
    }

    pub fn analyse(&mut self, path: &Path, unsaved: Unsaved) -> Result<Analysis, Error> {
        let (mut parsed, mut sources) = self.libraries(unsaved)?;
        let file = parsed.add(&Input::File(path.into()), Provenance::Design, &mut sources)?;
        let (diagnostics, borrowed) = Default::default();
        let mut analysis = Analysis {
            sources,
            parsed,
            file,
            diagnostics,
            modules: None,
            borrowed,
            has_searched: false,
        };
        analysis.borrow_modules(path, &mut self.workspace);
        let Analysis {
            parsed,
            sources,
            diagnostics,
            ..
        } = &mut analysis;
        parsed.add_yosys_cells(sources)?;
        analysis.modules = check(parsed, sources, diagnostics)?.map(|done| Arc::new(done.modules));
        Ok(analysis)
    }
}

impl Analysis {
    /// Takes each module that is instantiated and not yet defined from the file nearest its user.
    fn borrow_modules(&mut self, document: &Path, workspace: &mut Workspace) {
        let modules = self.parsed.tree().modules.iter().enumerate();
        let own = modules.filter(|(_, module)| module.provenance == Provenance::Design);
        let mut waiting: VecDeque<_> = own
            .map(|(index, _)| (index, None, document.to_owned()))
            .collect();
        let mut known: FxHashSet<_> = self
            .own_modules()
            .map(|module| module.name.symbol)
            .collect();
        let mut offered = BTreeMap::<PathBuf, Vec<Module>>::new();
        while let Some((user, anchor, home)) = waiting.pop_front() {
            let (tree, mut wanted) = (self.parsed.tree(), Vec::new());
            tree.each_item(&tree.modules[user].items, |item| match item {
                Item::Instance(instance) if known.insert(instance.module.symbol) => {
                    wanted.push(instance.module)
                }
                _ => {}
            });
            for name in wanted {
                let (tree, mut its_home) = (self.parsed.tree(), home.clone());
                if tree.module_index(name.symbol).is_none() && yosys_cell(tree.text(name)).is_none()
                {
                    if !std::mem::replace(&mut self.has_searched, true) {
                        workspace.refresh(document, &self.sources.unsaved);
                    }
                    // A file may get a module through an include, which the workspace does not see.
                    let own_file = Some(home.clone()).filter(|home| offered.contains_key(home));
                    for file in own_file
                        .into_iter()
                        .chain(workspace.files_defining(tree.text(name), &home))
                    {
                        // If it cannot be read, the module is reported as unknown.
                        let read = || {
                            self.parsed
                                .offer(&file, &mut self.sources)
                                .unwrap_or_default()
                        };
                        let modules = offered.entry(file.clone()).or_insert_with(read);
                        if let Some(at) = modules
                            .iter()
                            .position(|module| module.name.symbol == name.symbol)
                        {
                            self.parsed.adopt(modules.remove(at));
                            its_home = file;
                            break;
                        }
                    }
                }
                if let Some(index) = self.parsed.tree().module_index(name.symbol) {
                    let anchor = anchor.unwrap_or(name.span);
                    self.borrowed.push((index, anchor));
                    waiting.push_back((index, Some(anchor), its_home));
                }
            }
        }
    }

    pub fn own_modules(&self) -> impl Iterator<Item = &Module> {
        self.parsed
            .tree()
            .modules
            .iter()
            .filter(|module| module.provenance == Provenance::Design)
    }

    /// Whether a change to that other file could change what was found.
    pub fn depends_on(&self, path: &Path) -> bool {
        // An error may be a missing file.
        self.has_searched
            || self.modules.is_none()
            || self.sources.paths().any(|read| real_path(read) == path)
    }

    /// Whether it rests on the document's text alone.
    pub fn stands_alone(&self) -> bool {
        !self.has_searched && self.modules.is_some() && self.sources.paths().count() == 1
    }

    /// The nets that elaboration made of the definition: one for each set of parameters and turn of a loop.
    pub fn copies(
        &self,
        &Definition {
            name,
            module,
            block,
            ..
        }: &Definition,
    ) -> Vec<(LayoutId, &Net)> {
        let tree = self.parsed.tree();
        let is_hidden = tree
            .module_index(module.name.symbol)
            .is_none_or(|at| !std::ptr::eq(&tree.modules[at], module));
        let named = self.modules.iter().filter(|_| !is_hidden);
        let named = named.flat_map(|modules| modules.nets_named(module.name.symbol, name.symbol));
        let is_in = |net: &Net, block: &Block| {
            net.span == name.span
                || tree
                    .blocks_around(net.span, &self.sources)
                    .first()
                    .is_some_and(|&own| std::ptr::eq(own, block))
        };
        let is_meant = |net: &Net| {
            block.map_or(net.scope == ScopeId::MODULE, |block| {
                net.scope != ScopeId::MODULE && is_in(net, block)
            })
        };
        named.filter(|(_, net)| is_meant(net)).collect()
    }

    /// If the span is in the document.
    pub fn range(&self, span: Span) -> Option<Range> {
        let place = self
            .sources
            .place(span)
            .filter(|place| place.file == self.file)?;
        Some(Range::of(&self.sources[self.file], &place.range))
    }

    /// If the span is in a file that an editor can open.
    pub fn location(&self, span: Span, documents: &Documents) -> Option<Location> {
        let place = self.sources.place(span)?;
        let file = &self.sources[place.file];
        Some(Location {
            uri: documents.uri_of(file.path.as_ref()?),
            range: Range::of(file, &place.range),
        })
    }

    /// As `line 3`, or `adder.v:3` in another file.
    pub fn line_name(&self, span: Span) -> Option<String> {
        let place = self.sources.place(span)?;
        let (file, line) = (
            &self.sources[place.file],
            self.sources[place.file].line_of(place.range.start) + 1,
        );
        let name = Path::new(&file.name).file_name()?.display();
        Some(if place.file == self.file {
            format!("line {line}")
        } else {
            format!("{name}:{line}")
        })
    }
}
