//! Tells whether a file has changed, without reading it.

use std::path::Path;
use std::sync::Arc;
use std::time::SystemTime;

use crate::source::{Unsaved, real_path};

/// A value that changes when a file's contents do.
#[derive(Clone, PartialEq)]
pub(super) enum Stamp {
    /// What the file system says of a file that is not open.
    Saved {
        length: u64,
        modified: Option<SystemTime>,
    },
    /// The text of a file that is open in the editor.
    Open(Arc<String>),
}

impl Stamp {
    /// The stamp of the editor's text if the file is open, and otherwise that of the disk's.
    pub fn of(path: &Path, unsaved: &Unsaved) -> Option<Self> {
        match unsaved.get(&real_path(path)) {
            Some(text) => Some(Self::Open(Arc::clone(text))),
            None => Self::on_disk(path),
        }
    }

    /// Returns `None` if there is no ordinary file at the path.
    pub fn on_disk(path: &Path) -> Option<Self> {
        let metadata = path.metadata().ok()?;
        if !metadata.is_file() {
            return None;
        }

        Some(Self::Saved {
            length: metadata.len(),
            modified: metadata.modified().ok(),
        })
    }
}
