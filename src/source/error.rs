//! The failures of reading and writing files.

use std::io;
use std::path::PathBuf;

/// Why a file cannot be read or written. `diagnostic` puts these into words.
#[derive(Debug)]
pub(crate) enum FileError {
    /// The file cannot be opened, read or unpacked.
    Unreadable { path: PathBuf, cause: io::Error },
    /// The file cannot be created or replaced.
    Unwritable { path: PathBuf, cause: io::Error },
    /// The path names a folder.
    Folder { path: PathBuf },
    /// The file's bytes are not text in any encoding that is known.
    Binary { name: String },
    /// With this file, spans could no longer address all the sources.
    SourcesTooLarge { name: String },
}
