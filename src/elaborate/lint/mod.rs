//! Checks for likely mistakes.

pub(super) mod loops;
pub(super) mod nets;
pub(super) mod widths;
