//! A file or folder for each command, with its options, its work and the report of its result.
//!
//! A command is a struct of its options. The doc comments on its fields are the text of `--help`,
//! and the fields' names appear in the completion scripts.

mod check;
mod completions;
mod convert;
mod count;
mod equiv;
mod eval;
mod explain;
mod lsp;
mod man;
mod prove;
mod solve;
mod stats;

pub(super) use check::Check;
pub(super) use completions::Completions;
pub(super) use convert::Convert;
pub(super) use count::Count;
pub(super) use equiv::Equiv;
pub(super) use eval::Eval;
pub(super) use explain::Explain;
pub(super) use lsp::Lsp;
pub(super) use man::print_manual;
pub(super) use prove::Prove;
pub(super) use solve::Solve;
pub(super) use stats::Stats;
