//! A diagnostic in each of its three forms.
//!
//! `human.rs` draws it for people, over the lines of source that `excerpt.rs` cuts out. `short.rs`
//! gives one line, for an editor's list of errors. `located.rs` gives data, for programs,
//! and `snippet.rs` hands that to miette.

mod excerpt;
mod human;
mod labels;
mod located;
mod short;
mod snippet;

pub(crate) use human::render_human;
pub use located::{Located, LocatedLabel, LocatedReplacement, TextRange};
pub(crate) use short::render_short;
