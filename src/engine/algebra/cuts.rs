//! Enumerates the small cuts of each vertex, with its truth table over each.

use super::table::{Leaves, Table};
use crate::engine::graph::{Graph, Var, Vertex};
use crate::support::budget::{Budget, Limit};

/// A full adder has three inputs.
const MOST_LEAVES: usize = 3;
const MOST_CUTS_OF_A_VERTEX: usize = 12;

/// A vertex as a function of some vertices below it.
#[derive(Clone, Debug)]
pub(super) struct Cut {
    pub leaves: Leaves,
    pub table: Table,
}

impl Cut {
    /// The vertex as a function of itself.
    pub fn trivial(var: Var) -> Self {
        Self {
            leaves: Leaves::from_elem(var, 1),
            table: Table::variable(0),
        }
    }

    /// The cut of a gate that a cut of each operand makes, unless it has too many leaves.
    pub fn of_gate(gate: Vertex, first: &Self, second: &Self, most_leaves: usize) -> Option<Self> {
        let [a, b] = gate.operands()?;
        let leaves = union(&first.leaves, &second.leaves, most_leaves)?;

        let a = first.table.widen(&first.leaves, &leaves).signed_like(a);
        let b = second.table.widen(&second.leaves, &leaves).signed_like(b);
        let table = match gate {
            Vertex::Xor(..) => a ^ b,
            _ => a & b,
        };
        Some(Self { leaves, table })
    }
}

/// The leaves of both, unless those are too many.
pub(super) fn union(first: &[Var], second: &[Var], most_leaves: usize) -> Option<Leaves> {
    let mut leaves = Leaves::from_slice(first);
    for &leaf in second {
        if let Err(place) = leaves.binary_search(&leaf) {
            if leaves.len() >= most_leaves {
                return None;
            }
            leaves.insert(place, leaf);
        }
    }
    (leaves.len() <= most_leaves).then_some(leaves)
}

/// The cuts of up to three leaves. Those of a gate start with the trivial one and its operands.
pub(super) struct SmallCuts {
    cuts: Vec<Cut>,
    /// Where each vertex's cuts start, and last where they all end.
    starts: Vec<usize>,
}

impl SmallCuts {
    pub fn of(graph: &Graph, budget: &mut Budget) -> Result<Self, Limit> {
        let mut all = Self {
            cuts: Vec::new(),
            starts: vec![0],
        };
        let mut own = Vec::new();

        for (index, &vertex) in graph.vertices().iter().enumerate() {
            own.push(Cut::trivial(Var::new(index)));
            if let Some([a, b]) = vertex.operands() {
                for first in all.of_vertex(a.var()) {
                    for second in all.of_vertex(b.var()) {
                        if let Some(cut) = Cut::of_gate(vertex, first, second, MOST_LEAVES)
                            && own.iter().all(|other| other.leaves != cut.leaves)
                        {
                            own.push(cut);
                        }
                    }
                }
            }

            own.truncate(MOST_CUTS_OF_A_VERTEX);
            budget.spend(own.len())?;
            all.cuts.append(&mut own);
            all.starts.push(all.cuts.len());
        }
        Ok(all)
    }

    pub fn of_vertex(&self, var: Var) -> &[Cut] {
        &self.cuts[self.starts[var.index()]..self.starts[var.index() + 1]]
    }
}

/// For each vertex that depends on few enough inputs and other operands, its cut at those. A
/// partial product of Booth's method is one.
pub(super) fn cuts_at_operands(graph: &Graph, is_operand: &[bool]) -> Vec<Option<Cut>> {
    let mut cuts: Vec<Option<Cut>> = Vec::with_capacity(graph.len());
    for (index, &vertex) in graph.vertices().iter().enumerate() {
        let cut = match vertex.operands().filter(|_| !is_operand[index]) {
            None => Some(Cut::trivial(Var::new(index))),
            Some([a, b]) => match (&cuts[a.var().index()], &cuts[b.var().index()]) {
                (Some(a), Some(b)) => Cut::of_gate(vertex, a, b, Table::MOST_VARIABLES),
                _ => None,
            },
        };
        cuts.push(cut);
    }
    cuts
}
