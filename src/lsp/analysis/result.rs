//! All that one check of a document found, and ways to look things up in it.

use std::path::Path;
use std::ptr;
use std::sync::Arc;

use super::borrow::BorrowedModule;
use crate::circuit::{LayoutId, Net, ScopeId};
use crate::diagnostic::Diagnostics;
use crate::elaborate::ElaboratedModules;
use crate::load::ParsedDesign;
use crate::lsp::documents::Documents;
use crate::lsp::position::{Location, Range};
use crate::source::{FileId, Sources, Span, real_path};
use crate::syntax::{Definition, Module, Provenance};

/// A document that has been parsed and elaborated, together with the other files that it needs.
pub(in crate::lsp) struct Analysis {
    pub sources: Sources,
    pub parsed: ParsedDesign,
    /// The document itself, among the sources.
    pub file: FileId,
    pub diagnostics: Diagnostics,
    /// They are there even after an error, as far as they could be made.
    pub modules: Option<Arc<ElaboratedModules>>,
    /// The modules of other files that the document uses.
    pub borrowed: Vec<BorrowedModule>,
    /// Whether a module was looked for in the workspace. A change to any file may then matter.
    pub(super) has_searched_workspace: bool,
}

/// One of the nets that elaboration made of a net in the text. There is a copy for each set of the
/// module's parameters, and for each turn of a generate loop.
pub(in crate::lsp) struct NetCopy<'a> {
    /// The elaborated module that it is in.
    pub layout: LayoutId,
    pub net: &'a Net,
}

impl NetCopy<'_> {
    /// Whether all these copies have the same bounds and dimensions.
    pub fn have_one_shape(copies: &[Self]) -> bool {
        let Some((first, others)) = copies.split_first() else {
            return true;
        };
        others.iter().all(|other| {
            other.net.bounds == first.net.bounds && other.net.dimensions == first.net.dimensions
        })
    }
}

impl Analysis {
    /// The modules that the document defines, itself or through an include.
    pub fn own_modules(&self) -> impl Iterator<Item = &Module> {
        let modules = self.parsed.tree().modules.iter();
        modules.filter(|module| module.provenance == Provenance::Design)
    }

    /// Whether a change to the other file at this real path could change what was found.
    pub fn depends_on(&self, path: &Path) -> bool {
        self.may_depend_on_any_file() || self.sources.paths().any(|read| real_path(read) == path)
    }

    /// Whether it rests on the document's text alone.
    pub fn stands_alone(&self) -> bool {
        !self.may_depend_on_any_file() && self.sources.paths().count() == 1
    }

    /// An error that left nothing to elaborate may have been a missing file.
    fn may_depend_on_any_file(&self) -> bool {
        self.has_searched_workspace || self.modules.is_none()
    }

    /// The nets that elaboration made of a definition. There are none if it is not a net, or stands
    /// in a part of the text that was not elaborated.
    pub fn copies(&self, definition: &Definition) -> Vec<NetCopy<'_>> {
        let Some(modules) = &self.modules else {
            return Vec::new();
        };
        if self.is_hidden(definition.module) {
            return Vec::new();
        }

        modules
            .nets_named(definition.module.name.symbol, definition.name.symbol)
            .filter(|(_, net)| self.is_in_scope_of(net, definition))
            .map(|(layout, net)| NetCopy { layout, net })
            .collect()
    }

    /// Whether the module's name refers to another module than this one.
    fn is_hidden(&self, module: &Module) -> bool {
        let tree = self.parsed.tree();
        let index = tree.module_index(module.name.symbol);
        index.is_none_or(|index| !ptr::eq(&tree.modules[index], module))
    }

    /// Tells the definition's own nets from those of the same name in other scopes of its module.
    fn is_in_scope_of(&self, net: &Net, definition: &Definition) -> bool {
        let Some(block) = definition.block else {
            return net.scope == ScopeId::MODULE;
        };
        if net.scope == ScopeId::MODULE {
            return false;
        }
        if net.span == definition.name.span {
            return true;
        }

        let blocks = self.parsed.tree().blocks_around(net.span, &self.sources);
        blocks
            .first()
            .is_some_and(|&innermost| ptr::eq(innermost, block))
    }

    /// The file in which the user sees the span.
    pub fn file_of(&self, span: Span) -> Option<FileId> {
        Some(self.sources.place(span)?.file)
    }

    /// The span's range, if it is in the document.
    pub fn range(&self, span: Span) -> Option<Range> {
        let place = self.sources.place(span)?;
        if place.file != self.file {
            return None;
        }
        Some(Range::of(&self.sources[self.file], &place.range))
    }

    /// The span's location, if it is in a file that an editor can open.
    pub fn location(&self, span: Span, documents: &Documents) -> Option<Location> {
        let place = self.sources.place(span)?;
        let file = &self.sources[place.file];
        Some(Location {
            uri: documents.uri_of(file.path.as_ref()?),
            range: Range::of(file, &place.range),
        })
    }

    /// Names the span's line: `line 3` in the document, or `adder.v:3` in another file.
    pub fn line_name(&self, span: Span) -> Option<String> {
        let place = self.sources.place(span)?;
        let file = &self.sources[place.file];
        let file_name = Path::new(&file.name).file_name()?.display();
        let line = file.line_of(place.range.start) + 1;

        if place.file == self.file {
            Some(format!("line {line}"))
        } else {
            Some(format!("{file_name}:{line}"))
        }
    }
}
