//! A module's gates and net bits.

pub(super) mod builder;
pub(super) mod words;
