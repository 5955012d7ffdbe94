//! The questions that an editor asks about one document.
//!
//! `question` lists them, and each has a file or a folder that answers it from the document's last
//! check. None of them changes anything. `directives` finds the macros and included files for them.

mod code_actions;
mod definition;
mod directives;
mod hover;
mod outline;
mod question;

pub(super) use question::{Question, server_capabilities};
