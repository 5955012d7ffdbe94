//! The text that gatesat reads, and positions in it.
//!
//! [`read_bytes`] fetches a file, and [`SourceFile`] decodes it. [`Sources`] holds all the files of
//! a run in one range of offsets, so that a [`Span`] needs only two numbers to point into any of
//! them. [`write_atomically`] is the way back to the disk.
//!
//! Nothing here knows what the text means, or how an error is worded.

mod encoding;
mod error;
mod file;
mod paths;
mod read;
mod sources;
mod span;
mod write;

pub(crate) use error::FileError;
pub(crate) use file::SourceFile;
pub(crate) use paths::{in_real_folder, real_path};
pub(crate) use read::read_bytes;
pub(crate) use sources::{FileId, Place, Sources, Unsaved};
pub(crate) use span::Span;
pub(crate) use write::{exit_without_temporary_files, temporary_in, write_atomically};
