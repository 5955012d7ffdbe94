//! Analyses documents, and keeps what can serve from one analysis to the next.

use std::path::Path;
use std::sync::Arc;

use super::borrow::borrow_modules;
use super::libraries::Libraries;
use super::result::Analysis;
use crate::diagnostic::{Diagnostics, Error};
use crate::load::{Input, LoadOptions};
use crate::lsp::workspace::Workspace;
use crate::query::check;
use crate::source::Unsaved;
use crate::syntax::Provenance;

/// Makes an `Analysis` of any document.
pub(in crate::lsp) struct Analyser {
    /// The options that the server was started with.
    options: LoadOptions,
    pub workspace: Workspace,
    /// The libraries, as the last analysis found them.
    libraries: Option<Libraries>,
}

impl Analyser {
    pub fn new(options: LoadOptions) -> Self {
        Self {
            options,
            workspace: Workspace::default(),
            libraries: None,
        }
    }

    /// Checks the document at this path. Mistakes in the text are diagnostics of the analysis; an
    /// error means that there was nothing to analyse, as when a library cannot be read.
    pub fn analyse(&mut self, path: &Path, unsaved: Unsaved) -> Result<Analysis, Error> {
        let libraries = self.current_libraries(&unsaved)?;
        let mut parsed = libraries.parsed.clone();
        let mut sources = libraries.sources.clone();
        sources.unsaved = unsaved;

        let file = parsed.add(&Input::File(path.into()), Provenance::Design, &mut sources)?;
        parsed.check_unshared_macros();

        let borrowing = borrow_modules(path, &mut parsed, &mut sources, &mut self.workspace);
        parsed.add_yosys_cells(&mut sources)?;

        let mut diagnostics = Diagnostics::default();
        let elaborated = check(&mut parsed, &mut sources, &mut diagnostics)?;

        Ok(Analysis {
            sources,
            parsed,
            file,
            diagnostics,
            modules: elaborated.map(|elaborated| Arc::new(elaborated.modules)),
            borrowed: borrowing.modules,
            has_searched_workspace: borrowing.has_searched_workspace,
        })
    }

    /// The libraries, which are read again only if something has changed.
    fn current_libraries(&mut self, unsaved: &Unsaved) -> Result<&Libraries, Error> {
        let mut options = self.options.clone();
        options
            .include_folders
            .extend_from_slice(self.workspace.roots());

        let kept = self.libraries.take();
        let libraries = match kept.filter(|kept| kept.are_current(&options, unsaved)) {
            Some(kept) => kept,
            None => Libraries::read(options, unsaved)?,
        };
        Ok(self.libraries.insert(libraries))
    }
}
