//! What the readers share.
//!
//! A reader cuts a [`FileText`] into slices, each of which knows its own span. It gives the nets,
//! gates and [`Storage`] that it finds to a [`NetlistBuilder`], which makes a module of them.

mod builder;
mod error;
mod storage;
mod text;
pub(super) mod truth_table;

pub(super) use builder::NetlistBuilder;
pub(super) use error::{ReadResult, malformed};
pub(super) use storage::{AsyncControl, Storage, Timing};
pub(super) use text::{FileText, without_hash_comment};
