//! Files, their decoding, and spans.

mod encoding;
mod error;
mod file;
mod paths;
mod sources;
mod write;

pub(crate) use encoding::read_bytes;
pub(crate) use error::FileError;
pub(crate) use file::SourceFile;
pub(crate) use paths::{Unsaved, in_real_folder, real_path};
pub(crate) use sources::{FileId, Place, Sources, Span};
pub(crate) use write::{temporary_in, write_atomically};
