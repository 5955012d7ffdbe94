//! Reads the parameters of the editor's messages, and refuses those that are malformed.

use std::path::PathBuf;

use lsp_server::ErrorCode;
use serde::de::DeserializeOwned;
use serde_json::Value;

use super::uri::Uri;
use crate::source::real_path;

/// Why a message was not acted on.
pub(super) struct Refusal {
    pub code: ErrorCode,
    pub reason: String,
}

impl Refusal {
    pub fn new(code: ErrorCode, reason: impl Into<String>) -> Self {
        Self {
            code,
            reason: reason.into(),
        }
    }
}

/// Reads a part of a message as the type that the protocol gives it.
pub(super) fn parse<T: DeserializeOwned>(value: &Value) -> Result<T, Refusal> {
    T::deserialize(value).map_err(|cause| Refusal::new(ErrorCode::InvalidParams, cause.to_string()))
}

/// The paths in a list of workspace folders. A folder that has no path is passed over.
pub(super) fn folder_paths(folders: &Value) -> impl Iterator<Item = PathBuf> {
    let folders = folders.as_array().into_iter().flatten();
    folders.filter_map(|folder| folder_path(&folder["uri"]))
}

/// The real path of the folder with this URI.
pub(super) fn folder_path(uri: &Value) -> Option<PathBuf> {
    let uri: Uri = parse(uri).ok()?;
    Some(real_path(&uri.path()?))
}
