//! The pieces of text, JSON and pictures that several commands' results share, and the files that
//! commands write.

pub(super) mod counterexample;
pub(super) mod cycles;
pub(crate) mod decision;
pub(crate) mod evidence;
pub(crate) mod files;
pub(crate) mod plain;
pub(crate) mod scene;
pub(crate) mod summary;
pub(crate) mod values;
