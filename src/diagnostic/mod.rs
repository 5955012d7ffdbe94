//! What is wrong, where, and how to mend it: the catalogue of codes, and rendering.

mod catalogue;
mod collect;
mod error;
mod explain;
mod fix;
mod message;
mod policy;
mod render;
mod severity;
mod size_limit;

pub(crate) use catalogue::Code;
pub(crate) use collect::Diagnostics;
pub use error::Error;
pub(crate) use fix::apply_fixes;
pub(crate) use message::{Diagnostic, Replacement, Reported};
pub(crate) use policy::Policy;
pub(crate) use render::{Located, TextRange, render_human, render_short, render_unlocated};
pub(crate) use severity::Severity;
pub(crate) use size_limit::{SizeLimit, SizeLimits};
