//! What a trace calls each net, gate and row.
//!
//! As in the paper, the gates are `G1`, `G2`, ..., and the rows of all the gates are numbered
//! together from 1.

use rustc_hash::FxHashMap;

use crate::circuit::{Arena, Node, NodeId};
use crate::tabulate::rows::Rows;

/// The names and numbers of everything in the cone of some outputs.
pub(super) struct Legend<'a> {
    arena: &'a Arena,
    /// The nets that have columns, in the arena's order.
    columns: Vec<NodeId>,
    names: FxHashMap<NodeId, String>,
    numbers: FxHashMap<NodeId, GateNumbers>,
}

/// The numbers of one gate and of its first row.
struct GateNumbers {
    gate: usize,
    first_row: usize,
}

impl<'a> Legend<'a> {
    pub fn new(arena: &'a Arena, outputs: &[NodeId], name: impl Fn(NodeId) -> String) -> Self {
        let in_cone = arena.cone(outputs.iter().copied());
        let columns: Vec<_> = arena
            .iter()
            .map(|(net, _)| net)
            .filter(|net| in_cone[net.index()])
            .collect();

        let mut numbers = FxHashMap::default();
        let mut first_row = 1;
        for &net in &columns {
            let node = arena.node(net);
            if node.is_gate() {
                let gate = numbers.len() + 1;
                numbers.insert(net, GateNumbers { gate, first_row });
                first_row += Rows::initial(node).degree() as usize;
            }
        }

        Self {
            arena,
            names: columns.iter().map(|&net| (net, name(net))).collect(),
            columns,
            numbers,
        }
    }

    pub fn columns(&self) -> &[NodeId] {
        &self.columns
    }

    /// The gates, in the order of their numbers.
    pub fn gates(&self) -> impl Iterator<Item = (NodeId, Node)> {
        self.columns
            .iter()
            .map(|&net| (net, self.arena.node(net)))
            .filter(|(_, node)| node.is_gate())
    }

    pub fn net_name(&self, net: NodeId) -> &str {
        &self.names[&net]
    }

    pub fn gate_label(&self, gate: NodeId) -> String {
        format!("G{}", self.numbers[&gate].gate)
    }

    /// The number in the whole table of one of a gate's rows. A gate that reads one net twice lacks
    /// two of its rows, and those take no numbers.
    pub fn row_number(&self, gate: NodeId, row: usize) -> usize {
        let rows = Rows::initial(self.arena.node(gate));
        let rows_before = rows.iter().filter(|&other| other < row).count();
        self.numbers[&gate].first_row + rows_before
    }
}
