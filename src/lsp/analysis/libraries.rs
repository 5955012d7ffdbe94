//! The `--lib` files, which may be large, and so are not parsed again at each edit.

use crate::diagnostic::Error;
use crate::load::{LoadOptions, ParsedDesign};
use crate::lsp::stamp::Stamp;
use crate::source::{Sources, Unsaved};

/// A design that has only its libraries yet. Each analysis starts from a copy of it.
pub(super) struct Libraries {
    pub parsed: ParsedDesign,
    pub sources: Sources,
    /// The stamp that each file of `sources` had when it was read.
    stamps: Vec<Option<Stamp>>,
}

impl Libraries {
    pub fn read(options: LoadOptions, unsaved: &Unsaved) -> Result<Self, Error> {
        let mut sources = Sources::default();
        sources.unsaved.clone_from(unsaved);
        let parsed = ParsedDesign::with_libraries(options, &mut sources)?;

        // Each analysis brings the editor's texts afresh, and these would only take up memory.
        sources.unsaved.clear();

        Ok(Self {
            parsed,
            stamps: stamps(&sources, unsaved),
            sources,
        })
    }

    /// Whether reading them again would give the same. A read that was abandoned is never trusted,
    /// since it may have missed a file, for which there is no stamp.
    pub fn are_current(&self, options: &LoadOptions, unsaved: &Unsaved) -> bool {
        self.parsed.is_whole()
            && self.parsed.options.include_folders == options.include_folders
            && self.stamps == stamps(&self.sources, unsaved)
    }
}

fn stamps(sources: &Sources, unsaved: &Unsaved) -> Vec<Option<Stamp>> {
    sources
        .paths()
        .map(|path| Stamp::of(path, unsaved))
        .collect()
}
