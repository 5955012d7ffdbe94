//! An elaborated design: the arena of gates, its ports, and where each gate came from.

mod arena;
mod assignment;
#[cfg(test)]
pub(crate) mod random;

pub(crate) use arena::{Arena, Node, NodeId};
pub(crate) use assignment::{Answer, Assignment, Goal};
