//! The hashed AND/XOR graph on which the fast engines work.
//!
//! The arena keeps gates as the user wrote them. Here negation is a mark on an edge, equal gates
//! are one vertex, and the AND/OR/NOT forms of XOR are recognised, in one linear pass.
//!
//! `literal`, `vertex` and `storage` say what a graph is. `builder` adds to one with the help of
//! `unique_table`, `cones` makes one from an arena or another graph, and `walk` visits one.

mod builder;
mod cones;
mod literal;
mod storage;
mod unique_table;
mod vertex;
mod walk;

pub(super) use builder::GraphBuilder;
pub(super) use cones::Cones;
pub(super) use literal::{Lit, Var};
pub(super) use storage::Graph;
pub(super) use vertex::Vertex;
pub(super) use walk::PostOrder;
