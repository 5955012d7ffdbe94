//! The texts that are open in the editor.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde::Deserialize;

use super::position::Range;
use super::uri::Uri;
use crate::source::{SourceFile, Unsaved, in_real_folder, real_path};

/// One open text. If it was never saved, its URI stands in for both of its paths.
pub(super) struct Document {
    /// Its path with all links resolved, by which it is known however it is reached.
    pub real_path: PathBuf,
    /// Its path as it was opened, which may be a link. This decides which files are beside it.
    pub opened_path: PathBuf,
    pub text: Arc<String>,
    /// The editor's number for this state of the text.
    pub version: Option<i64>,
}

/// An edit, as the editor sends it.
#[derive(Deserialize)]
pub(super) struct Change {
    /// What is replaced. Without a range, that is the whole text.
    range: Option<Range>,
    text: String,
}

impl Document {
    pub fn new(uri: &Uri, text: String, version: Option<i64>) -> Self {
        let path = uri.path();
        let resolved_by = |resolve: fn(&Path) -> PathBuf| match &path {
            Some(path) => resolve(path),
            None => uri.as_str().into(),
        };

        Self {
            real_path: resolved_by(real_path),
            opened_path: resolved_by(in_real_folder),
            text: Arc::new(text),
            version,
        }
    }

    pub fn apply(&mut self, change: Change) {
        let Some(Range { start, end }) = change.range else {
            self.text = Arc::new(change.text);
            return;
        };

        let old = SourceFile::from_text("", self.text.as_str());
        let before = &old.text[..start.offset(&old)];
        let after = &old.text[end.max(start).offset(&old)..];
        self.text = Arc::new([before, &change.text, after].concat());
    }
}

/// All the open documents.
#[derive(Default)]
pub(super) struct Documents {
    by_uri: BTreeMap<Uri, Document>,
}

impl Documents {
    pub fn open(&mut self, uri: Uri, document: Document) {
        self.by_uri.insert(uri, document);
    }

    pub fn close(&mut self, uri: &Uri) {
        self.by_uri.remove(uri);
    }

    pub fn get(&self, uri: &Uri) -> Option<&Document> {
        self.by_uri.get(uri)
    }

    pub fn get_mut(&mut self, uri: &Uri) -> Option<&mut Document> {
        self.by_uri.get_mut(uri)
    }

    pub fn uris(&self) -> impl Iterator<Item = &Uri> {
        self.by_uri.keys()
    }

    /// The texts that are to be read in place of what is on the disk.
    pub fn unsaved(&self) -> Unsaved {
        self.by_uri
            .values()
            .map(|document| (document.real_path.clone(), Arc::clone(&document.text)))
            .collect()
    }

    /// The URI of any file. That of an open one is as the editor spells it.
    pub fn uri_of(&self, path: &Path) -> Uri {
        let path = real_path(path);
        for (uri, document) in &self.by_uri {
            if document.real_path == path {
                return uri.clone();
            }
        }
        Uri::of_path(&path)
    }
}
