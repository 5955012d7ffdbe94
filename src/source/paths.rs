//! Tells whether two paths name the same file, and whether a path names one at all.

use std::path::{Path, PathBuf};

/// Whether the path is `-`, which stands for standard input.
pub(super) fn is_standard_input(path: &Path) -> bool {
    path == Path::new("-")
}

/// The canonical name of a file that may have several. The file need not exist yet.
pub(crate) fn real_path(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| in_real_folder(path))
}

/// The path with the links among its folders resolved. If the file itself is a link, it stays one.
pub(crate) fn in_real_folder(path: &Path) -> PathBuf {
    resolve_folder(path).unwrap_or_else(|| path.into())
}

fn resolve_folder(path: &Path) -> Option<PathBuf> {
    let absolute = std::path::absolute(path).ok()?;
    let folder = absolute.parent()?.canonicalize().ok()?;
    Some(folder.join(path.file_name()?))
}
