//! Judges whether a miter is a case for algebra or for sweeping.

use rustc_hash::FxHashSet;

use super::signatures::Signatures;
use crate::engine::graph::{Var, Vertex};
use crate::engine::problem::{Problem, literals};
use crate::engine::sides::Sides;

/// Adders are at least one vertex in this many, even where one side hides its XORs in tables.
const VERTICES_PER_XOR: usize = 20;

/// In related designs, at least one XOR in this many equals a vertex of the other design.
const XORS_PER_MATCH: usize = 10;

/// Whether the graph is full of XORs, of which few look equal to a vertex of the other side.
pub(super) fn has_unrelated_adders(problem: &Problem) -> bool {
    let graph = problem.graph();
    let vars = (0..graph.len()).map(Var::new);
    let xors: Vec<Var> = vars
        .clone()
        .filter(|&var| matches!(graph.vertex(var), Vertex::Xor(..)))
        .collect();
    if xors.len() * VERTICES_PER_XOR < graph.len() {
        return false;
    }

    let sides = Sides::of(graph, &literals(problem.targets()));
    let signatures = Signatures::<2>::of(graph, problem.settings().seed);
    let signature = |var: Var| signatures.get(signatures.false_at_first(var));

    let mut matches = 0;
    for (own, other) in [(0, 1), (1, 0)] {
        let own_xors = xors
            .iter()
            .copied()
            .filter(|&var| sides.of_vertex(var)[own]);
        let mut unmatched: FxHashSet<_> = own_xors.map(signature).collect();
        for var in vars.clone().filter(|&var| sides.of_vertex(var)[other]) {
            matches += usize::from(unmatched.remove(&signature(var)));
        }
    }
    matches * XORS_PER_MATCH < xors.len()
}
