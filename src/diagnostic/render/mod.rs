//! A diagnostic in each of its three forms: for people, for editors' error lists, and for programs.

mod excerpt;
mod human;
mod labels;
mod located;
mod short;

pub(crate) use human::{render_human, render_unlocated};
pub(crate) use located::{Located, TextRange};
pub(crate) use short::render_short;
