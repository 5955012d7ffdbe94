//! Puts the gates among flat cells into an arena, in topological order, and finds their loops.
//!
//! It is a depth-first search with a stack of its own, so a long chain of gates costs no call
//! stack. A gate gets its node when all its operands have theirs, and a wire shares its driver's.

use rustc_hash::FxHashSet;

use super::bus::Resolution;
use crate::circuit::{Arena, Node, NodeId};
use crate::elaborate::cells::{Bit, Cell};

/// Marks that a cell has in place of a node until it is finished.
const UNSEEN: NodeId = NodeId::new(u32::MAX as usize);
const ON_PATH: NodeId = NodeId::new(u32::MAX as usize - 1);

/// The work after which no more loops are looked at, and what each counts for beside its length.
const MOST_LOOP_STEPS: usize = 5_000_000;
const STEPS_PER_LOOP: usize = 1000;

/// An arena, and how its nodes and the cells correspond.
pub(crate) struct Sorted {
    pub arena: Arena,
    /// The node of each cell.
    pub nodes: Vec<NodeId>,
    /// The cell of each node.
    pub cells: Vec<u32>,
    /// In each, a cell reads the next and the last reads the first. With any, the arena means
    /// nothing.
    pub loops: Vec<Vec<Bit>>,
}

impl Sorted {
    /// The gates of a bus belong to no module, so its net stands for them as their origin.
    pub fn attribute_to_owners(&mut self, resolution: &Resolution) {
        for cell in &mut self.cells {
            *cell = resolution.owner(Bit::new(*cell as usize)).index() as u32;
        }
        for cycle in &mut self.loops {
            cycle.retain(|&cell| resolution.owner(cell) == cell);
        }
    }
}

/// Gates keep the order in which they are written, as far as that is topological. `inputs` are
/// the arena's inputs. Each of the `unknowns` gets a gate of its own that is always 0, and any other
/// cell without a driver is the constant `undriven`.
pub(crate) fn sort(cells: &[Cell], inputs: &[Bit], unknowns: &[Bit], undriven: Bit) -> Sorted {
    let mut search = Search::new(cells, inputs, undriven);
    for unknown in unknowns {
        let sorted = &mut search.sorted;
        sorted.nodes[unknown.index()] = sorted.arena.push(Node::And(NodeId::FALSE, NodeId::FALSE));
        sorted.cells.push(unknown.index() as u32);
    }

    let gates = (0..cells.len()).filter(|&cell| cells[cell].is_gate());
    for start in gates.chain(0..cells.len()) {
        if search.sorted.nodes[start] == UNSEEN {
            search.visit(Bit::new(start));
        }
    }
    search.sorted
}

/// The state of the depth-first search.
struct Search<'a> {
    cells: &'a [Cell],
    undriven: NodeId,
    sorted: Sorted,
    /// The unfinished cells, each of which reads the next.
    path: Vec<Bit>,
    /// The cells of the loops that have been looked at.
    in_loops: FxHashSet<Bit>,
    loop_steps: usize,
}

impl<'a> Search<'a> {
    fn new(cells: &'a [Cell], inputs: &[Bit], undriven: Bit) -> Self {
        let mut sorted = Sorted {
            arena: Arena::new(inputs.len()),
            nodes: vec![UNSEEN; cells.len()],
            cells: vec![Bit::ZERO.index() as u32, Bit::ONE.index() as u32],
            loops: Vec::new(),
        };
        for (position, input) in inputs.iter().enumerate() {
            sorted.nodes[input.index()] = sorted.arena.input(position);
            sorted.cells.push(input.index() as u32);
        }

        Self {
            cells,
            undriven: constant_node(undriven == Bit::ONE),
            sorted,
            path: Vec::new(),
            in_loops: FxHashSet::default(),
            loop_steps: 0,
        }
    }

    /// Gives a node to `start` and to every cell that it depends on.
    #[inline]
    fn visit(&mut self, start: Bit) {
        self.path.push(start);
        while let Some(&bit) = self.path.last() {
            let nodes = &mut self.sorted.nodes;
            nodes[bit.index()] = ON_PATH;

            let mut operands = self.cells[bit.index()].operands();
            if let Some(unseen) = operands.find(|operand| nodes[operand.index()] == UNSEEN) {
                self.path.push(unseen);
                continue;
            }

            self.sorted.nodes[bit.index()] = self.finish(bit);
            self.path.pop();
        }
    }

    /// The node of a cell whose operands have all been seen.
    #[inline]
    fn finish(&mut self, bit: Bit) -> NodeId {
        let gate = match self.cells[bit.index()] {
            Cell::And(a, b) => Node::And(self.operand(a), self.operand(b)),
            Cell::Or(a, b) => Node::Or(self.operand(a), self.operand(b)),
            Cell::Not(a) => Node::Not(self.operand(a)),
            Cell::Wire(driver, _) | Cell::Switched { value: driver, .. } => {
                return self.operand(driver);
            }
            Cell::Constant(value) => return constant_node(value),
            _ => return self.undriven,
        };
        self.sorted.cells.push(bit.index() as u32);
        self.sorted.arena.push(gate)
    }

    /// An operand that is still on the path closes a loop, which is cut there with a constant.
    #[inline]
    fn operand(&mut self, operand: Bit) -> NodeId {
        match self.sorted.nodes[operand.index()] {
            ON_PATH => {
                self.record_loop(operand);
                NodeId::FALSE
            }
            node => node,
        }
    }

    /// Keeps only loops that share no cell, since one wrong wire can close very many.
    #[cold]
    fn record_loop(&mut self, first: Bit) {
        if self.loop_steps > MOST_LOOP_STEPS {
            return;
        }
        let Some(start) = self.path.iter().rposition(|&bit| bit == first) else {
            return;
        };
        let cycle = &self.path[start..];
        self.loop_steps += cycle.len() + STEPS_PER_LOOP;

        let mut is_disjoint = true;
        for &bit in cycle {
            is_disjoint &= self.in_loops.insert(bit);
        }
        if is_disjoint {
            self.sorted.loops.push(cycle.to_vec());
        }
    }
}

fn constant_node(value: bool) -> NodeId {
    if value { NodeId::TRUE } else { NodeId::FALSE }
}
