//! Follows the wires between flat cells: their order in an arena, their loops, and what they reach.

use crate::circuit::{Arena, Node, NodeId};
use crate::elaborate::cells::builder::{Bit, Cell};

pub(in crate::elaborate) struct Sorted {
    pub arena: Arena,
    /// For each cell.
    pub nodes: Vec<NodeId>,
    /// For each node.
    pub cells: Vec<u32>,
    /// Each runs from a cell to one that it reads, and so on round. With any, the arena means nothing.
    pub loops: Vec<Vec<Bit>>,
}

const UNSEEN: NodeId = NodeId::new(u32::MAX as usize);
const ON_PATH: NodeId = NodeId::new(u32::MAX as usize - 1);

/// Gates keep the order in which they are written, as far as that is topological. `inputs` are
/// the arena's inputs, and any other cell without a driver has the value `rest`.
pub(in crate::elaborate) fn sort(cells: &[Cell], inputs: &[Bit], rest: bool) -> Sorted {
    let mut sorted = Sorted {
        arena: Arena::new(inputs.len()),
        nodes: vec![UNSEEN; cells.len()],
        cells: vec![0, 1],
        loops: Vec::new(),
    };
    for (position, input) in inputs.iter().enumerate() {
        sorted.nodes[input.index()] = sorted.arena.input(position);
        sorted.cells.push(input.index() as u32);
    }
    let constant = |value| if value { NodeId::TRUE } else { NodeId::FALSE };
    let is_gate =
        |&cell: &usize| matches!(cells[cell], Cell::And(..) | Cell::Or(..) | Cell::Not(_));
    let (mut path, mut loops) = (Vec::new(), LoopFinder::default());
    for start in (0..cells.len()).filter(is_gate).chain(0..cells.len()) {
        if sorted.nodes[start] != UNSEEN {
            continue;
        }
        path.push(Bit::new(start));
        while let Some(&bit) = path.last() {
            let cell = cells[bit.index()];
            sorted.nodes[bit.index()] = ON_PATH;
            if let Some(operand) = cell
                .operands()
                .find(|operand| sorted.nodes[operand.index()] == UNSEEN)
            {
                path.push(operand);
                continue;
            }
            let mut node = |operand: Bit| match sorted.nodes[operand.index()] {
                ON_PATH => {
                    sorted.loops.extend(loops.close(&path, operand));
                    NodeId::FALSE
                }
                node => node,
            };
            let made = match cell {
                Cell::And(a, b) => Ok(Node::And(node(a), node(b))),
                Cell::Or(a, b) => Ok(Node::Or(node(a), node(b))),
                Cell::Not(a) => Ok(Node::Not(node(a))),
                Cell::Wire(a) => Err(node(a)),
                Cell::Constant(value) => Err(constant(value)),
                _ => Err(constant(rest)),
            };
            sorted.nodes[bit.index()] = made.map_or_else(
                |alias| alias,
                |gate| {
                    sorted.cells.push(bit.index() as u32);
                    sorted.arena.push(gate)
                },
            );
            path.pop();
        }
    }
    sorted
}

/// Keeps loops that share no cell, since one wrong wire can close very many.
#[derive(Default)]
struct LoopFinder {
    seen: rustc_hash::FxHashSet<Bit>,
    steps: usize,
}

impl LoopFinder {
    #[cold]
    fn close(&mut self, path: &[Bit], target: Bit) -> Option<Vec<Bit>> {
        const MOST_STEPS: usize = 5_000_000;
        if self.steps > MOST_STEPS {
            return None;
        }
        let cycle = &path[path.iter().rposition(|&bit| bit == target)?..];
        self.steps += cycle.len() + 1000;
        let new = cycle.iter().filter(|&&bit| self.seen.insert(bit)).count();
        (new == cycle.len()).then(|| cycle.to_vec())
    }
}

/// For each cell, the label of one of the `roots` that reads it, through any number of cells.
pub(in crate::elaborate) fn reach(
    cells: &[Cell],
    roots: impl Iterator<Item = (Bit, u32)>,
) -> Vec<Option<u32>> {
    let (mut labels, mut waiting) = (vec![None; cells.len()], Vec::new());
    for (root, label) in roots {
        waiting.push(root);
        while let Some(bit) = waiting.pop() {
            if labels[bit.index()].is_none() {
                labels[bit.index()] = Some(label);
                waiting.extend(cells[bit.index()].operands());
            }
        }
    }
    labels
}

/// For each cell, an `Unknown` cell that it depends on. There must be no loop.
pub(in crate::elaborate) fn taint(cells: &[Cell]) -> Vec<Option<Bit>> {
    let unknowns: Vec<_> = (0..cells.len())
        .filter(|&cell| cells[cell] == Cell::Unknown)
        .map(Bit::new)
        .collect();
    if unknowns.is_empty() {
        return Vec::new();
    }
    let Sorted { arena, nodes, .. } = sort(cells, &unknowns, false);
    let mut sources: Vec<Option<Bit>> = Vec::with_capacity(arena.len());
    for (_, node) in arena.iter() {
        let own = if let Node::Input(position) = node {
            Some(unknowns[position as usize])
        } else {
            None
        };
        sources.push(own.or_else(|| node.operands().find_map(|operand| sources[operand.index()])));
    }
    nodes.iter().map(|node| sources[node.index()]).collect()
}
