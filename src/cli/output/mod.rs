//! The pieces of output that several commands share.

pub(crate) mod evidence;
pub(crate) mod files;
pub(crate) mod plain;
