//! What is wrong, where, and how to mend it.
//!
//! A stage that finds a fault builds a [`Diagnostic`] with a [`Code`] from the catalogue, reports
//! it to the [`Diagnostics`], and goes on. At the end they are judged by the user's [`Policy`],
//! sorted and folded, and each is rendered for people, for editors or for programs. The
//! replacements that are certain can be applied to the files.
//!
//! A failure that ends the work, such as a file that cannot be read, is an [`Error`] instead.

mod catalogue;
mod collect;
mod error;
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
pub use render::{Located, LocatedLabel, LocatedReplacement, TextRange};
pub(crate) use render::{render_human, render_short};
pub use severity::Severity;
pub(crate) use size_limit::{SizeLimit, SizeLimits};
