//! Files, their decoding, and spans.

mod decode;
mod error;
mod file;
mod map;
mod unsaved;
mod write;

pub(crate) use decode::read_bytes;
pub(crate) use error::FileError;
pub(crate) use file::SourceFile;
pub(crate) use map::{FileId, Place, Sources, Span};
pub(crate) use unsaved::{Unsaved, in_real_folder, real_path};
pub(crate) use write::{temporary_in, write_atomically};
