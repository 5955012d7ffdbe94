//! From the modules of a design to one circuit.

pub(super) mod circuit;
pub(super) mod copy;
pub(super) mod sort;
