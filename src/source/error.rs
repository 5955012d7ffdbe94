//! Why a file cannot be read or written. `diagnostic` puts these into words.

use std::io;
use std::path::PathBuf;

#[derive(Debug)]
pub(crate) enum FileError {
    Unreadable {
        path: PathBuf,
        cause: io::Error,
    },
    Unwritable {
        path: PathBuf,
        cause: io::Error,
    },
    /// The path names a folder.
    Folder {
        path: PathBuf,
    },
    /// The file's bytes are not text in any encoding that is known.
    Binary {
        name: String,
    },
    /// With this file, spans could no longer address all the sources.
    SourcesTooLarge {
        name: String,
    },
}
