//! A file for each command.

pub(super) mod check;
pub(super) mod convert;
pub(super) mod count;
pub(super) mod equiv;
pub(super) mod eval;
pub(super) mod man;
pub(super) mod prove;
pub(super) mod solve;
pub(super) mod stats;
