//! One check of one document, with the modules that it needs from other files.
//!
//! The `analyser` starts from the parsed `libraries`, adds the document, has `borrow` fetch the
//! modules that are still missing, and checks the whole. The `result` is an `Analysis`.

mod analyser;
mod borrow;
mod libraries;
mod result;

pub(super) use analyser::Analyser;
pub(super) use result::{Analysis, NetCopy};
