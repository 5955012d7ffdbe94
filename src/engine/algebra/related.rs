//! Judges whether a miter is a case for algebra or for sweeping.

use rustc_hash::FxHashSet;

use super::signatures::Signatures;
use crate::engine::graph::{Graph, Var, Vertex};

/// Adders are at least one vertex in this many, even where one side hides its XORs in tables.
const VERTICES_PER_XOR: usize = 20;

/// In related designs, at least one XOR in this many equals another vertex.
const XORS_PER_MATCH: usize = 6;

/// Whether the graph is full of XORs, of which few look equal to any other vertex.
pub(super) fn has_unrelated_adders(graph: &Graph, seed: u64) -> bool {
    let is_xor = |var: &Var| matches!(graph.vertex(*var), Vertex::Xor(..));
    let vars = (0..graph.len()).map(Var::new);
    let xor_count = vars.clone().filter(is_xor).count();
    if xor_count * VERTICES_PER_XOR < graph.len() {
        return false;
    }

    let signatures = Signatures::<2>::of(graph, seed);
    let signature = |var: Var| signatures.get(signatures.false_at_first(var));
    let mut xors = FxHashSet::with_capacity_and_hasher(xor_count, Default::default());
    xors.extend(vars.clone().filter(is_xor).map(signature));

    let mut matches = xor_count - xors.len();
    for other in vars.filter(|var| !is_xor(var)) {
        matches += usize::from(xors.remove(&signature(other)));
    }
    matches * XORS_PER_MATCH < xor_count
}
