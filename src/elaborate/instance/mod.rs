//! Instances of modules.

pub(super) mod connect;
pub(super) mod overrides;
