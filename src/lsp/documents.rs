//! The texts that are open in the editor.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde::Deserialize;

use super::position::Range;
use super::uri::Uri;
use crate::source::{SourceFile, Unsaved, in_real_folder, real_path};

pub(super) struct Document {
    /// Without links. The URI stands in for that of a text that was never saved.
    pub path: PathBuf,
    /// As it was opened, which decides what is beside it.
    pub opened: PathBuf,
    pub text: Arc<String>,
    pub version: Option<i64>,
}

/// The whole text, if it has no range.
#[derive(Deserialize)]
pub(super) struct Change {
    range: Option<Range>,
    text: String,
}

impl Document {
    pub fn new(uri: &Uri, text: String, version: Option<i64>) -> Self {
        let [path, opened] = [real_path, in_real_folder].map(|resolve| {
            uri.path()
                .map_or_else(|| uri.as_str().into(), |path| resolve(&path))
        });
        Self {
            path,
            opened,
            text: Arc::new(text),
            version,
        }
    }

    pub fn apply(&mut self, Change { range, text }: Change) {
        self.text = Arc::new(match range {
            Some(Range { start, end }) => {
                let old = SourceFile::from_text("", self.text.as_str());
                [
                    &old.text[..start.offset(&old)],
                    &text,
                    &old.text[end.max(start).offset(&old)..],
                ]
                .concat()
            }
            None => text,
        });
    }
}

#[derive(Default)]
pub(super) struct Documents(pub BTreeMap<Uri, Document>);

impl Documents {
    pub fn unsaved(&self) -> Unsaved {
        self.0
            .values()
            .map(|document| (document.path.clone(), Arc::clone(&document.text)))
            .collect()
    }

    /// For an open file, as the editor spells it.
    pub fn uri_of(&self, path: &Path) -> Uri {
        let real = real_path(path);
        self.0
            .iter()
            .find(|(_, open)| open.path == real)
            .map_or_else(|| Uri::of_path(&real), |(uri, _)| uri.clone())
    }
}
