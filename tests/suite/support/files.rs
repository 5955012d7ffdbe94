//! Finding the project's own files.

use std::path::{Path, PathBuf};

/// The folder that holds `Cargo.toml`.
pub fn project() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// The text of a file, by its path from the top of the project.
#[track_caller]
pub fn project_text(path: &str) -> String {
    std::fs::read_to_string(project().join(path)).unwrap()
}

/// The files at any depth below a folder. They are sorted, so that a seed picks the same one
/// on every machine.
pub fn files_in(folder: impl AsRef<Path>) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(folder).unwrap();
    let mut paths: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    paths.sort();

    let mut files = Vec::new();
    for path in paths {
        if path.is_dir() {
            files.extend(files_in(path));
        } else {
            files.push(path);
        }
    }
    files
}

pub fn file_name(path: &Path) -> &str {
    path.file_name().unwrap().to_str().unwrap()
}
