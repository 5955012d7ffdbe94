//! The editor's names for files, and the paths that they stand for.

use std::path::{self, Path, PathBuf};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, percent_encode};
use serde::{Deserialize, Serialize};

/// The bytes of a path that are percent-encoded in a URI.
const ENCODED: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'/')
    .remove(b'.')
    .remove(b'-')
    .remove(b'_')
    .remove(b'~');

/// The name of a document. It is kept as the editor spelled it, so that the editor knows it again.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(super) struct Uri(String);

impl Uri {
    pub fn of_path(path: &Path) -> Self {
        let absolute = path::absolute(path).unwrap_or(path.into());
        let mut bytes = absolute.as_os_str().as_encoded_bytes().to_vec();
        for byte in &mut bytes {
            if path::is_separator((*byte).into()) {
                *byte = b'/';
            }
        }

        let below_root = bytes.strip_prefix(b"/").unwrap_or(&bytes);
        Self(format!("file:///{}", percent_encode(below_root, ENCODED)))
    }

    /// Text that has never been saved has a scheme of the editor's own, and no path.
    pub fn path(&self) -> Option<PathBuf> {
        let after_scheme = self.as_str().strip_prefix("file:")?;
        let encoded = after_scheme
            .strip_prefix("//localhost")
            .or(after_scheme.strip_prefix("//"))
            .unwrap_or(after_scheme);
        Some(path_of_bytes(percent_decode_str(encoded).collect()))
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }
}

#[cfg(unix)]
fn path_of_bytes(bytes: Vec<u8>) -> PathBuf {
    use std::ffi::OsString;
    use std::os::unix::ffi::OsStringExt;

    OsString::from_vec(bytes).into()
}

/// A path starts with the letter of its drive here, and not with the URI's slash.
#[cfg(not(unix))]
fn path_of_bytes(bytes: Vec<u8>) -> PathBuf {
    String::from_utf8_lossy(&bytes)
        .trim_start_matches('/')
        .into()
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn paths_survive_being_uris() {
        let path = Path::new("/a b/größe#1%.v");
        let uri = Uri::of_path(path);

        assert_eq!(uri.as_str(), "file:///a%20b/gr%C3%B6%C3%9Fe%231%25.v");
        assert_eq!(uri.path().as_deref(), Some(path));
        assert_eq!(Uri("untitled:1".into()).path(), None);
    }
}
