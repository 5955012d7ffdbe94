//! The language server: what `check` finds, and a little more, as the user types.
//!
//! One thread reads the editor's messages (`connection`) and one runs the solver (`solver`). Both
//! send an `event` to the `server`, where all the rest happens. It keeps the open `documents`, and
//! checks a text once no event waits, so that a burst of edits costs one check.
//!
//! A check makes an `analysis`, for which the `workspace` finds the modules of other files. Its
//! diagnostics are published as `problems`. Both are kept (`checked`) until an edit makes them
//! stale, and the editor's `requests` are answered from them. A problem may come with a `fix`.

mod analysis;
mod checked;
mod client;
mod connection;
mod documents;
mod event;
mod fix;
mod fragment;
mod params;
mod position;
mod problems;
mod requests;
mod server;
mod solver;
mod stamp;
mod uri;
mod workspace;

pub(crate) use server::serve;
