//! Text in an editor, which stands in for its file on the disk.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{SourceFile, Sources};

/// By [`real_path`].
pub(crate) type Unsaved = BTreeMap<PathBuf, Arc<String>>;

/// The one name of a file that has several. The file need not exist yet.
pub(crate) fn real_path(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| in_real_folder(path))
}

/// The path without links, unless the file itself is one.
pub(crate) fn in_real_folder(path: &Path) -> PathBuf {
    let resolved = || {
        Some(
            std::path::absolute(path)
                .ok()?
                .parent()?
                .canonicalize()
                .ok()?
                .join(path.file_name()?),
        )
    };
    resolved().unwrap_or_else(|| path.into())
}

impl Sources {
    pub fn unsaved_file(&self, path: &Path) -> Option<SourceFile> {
        let text = (!self.unsaved.is_empty()).then(|| self.unsaved.get(&real_path(path)))??;
        let mut file = SourceFile::from_text(path.display().to_string(), "");
        (file.path, file.text) = (Some(path.into()), Arc::clone(text));
        Some(file)
    }
}
