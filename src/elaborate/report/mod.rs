//! Where elaboration reports its diagnostics, and the limits that bound its work.

mod budget;
mod recursion;
mod reporter;

pub(crate) use budget::{Budget, Cost};
pub(crate) use reporter::Reporter;
