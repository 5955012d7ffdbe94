//! A diagnostic in each of its three forms.
//!
//! `human.rs` draws it for people, over the lines of source that `excerpt.rs` cuts out. `short.rs`
//! gives one line, for an editor's list of errors. `located.rs` gives data, for programs.

mod excerpt;
mod human;
mod labels;
mod located;
mod short;

pub(crate) use human::{render_human, render_unlocated};
pub(crate) use located::{Located, TextRange};
pub(crate) use short::render_short;
