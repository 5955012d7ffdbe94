//! Names, parameters, declarations and generate blocks.

pub(super) mod declare;
pub(super) mod entities;
pub(super) mod generate;
pub(super) mod ports;
