//! A cone compiled to straight-line code. A slot is reused once its last reader has run, so
//! that the working set stays in cache.

use super::block::Block;
use crate::engine::graph::{Graph, Lit, Var, Vertex};

#[derive(Clone, Copy, Debug)]
pub(super) enum Operation {
    And,
    /// `a & !b`
    AndNot,
    Nor,
    Xor,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Instruction {
    pub operation: Operation,
    pub target: u32,
    pub a: u32,
    pub b: u32,
}

/// Slot 0 is always false, and slot `1 + k` holds `inputs[k]`. Running overwrites neither.
pub(crate) struct Program {
    /// The position of each input of the cone in an assignment.
    pub inputs: Vec<usize>,
    pub(super) instructions: Vec<Instruction>,
    /// Each root's slot, and the mask that gives it its sign.
    roots: Vec<(u32, u64)>,
    slot_count: usize,
}

impl Program {
    /// `cone` holds all that the roots depend on, in topological order.
    pub fn compile(graph: &Graph, cone: &[Var], roots: &[Lit]) -> Self {
        let place = Places::new(graph, cone);
        let mut readers_left = vec![0_u32; cone.len()];
        let mut slots = vec![0_u32; cone.len()];
        let mut inputs = Vec::new();
        for (at, &var) in cone.iter().enumerate() {
            match graph.vertex(var) {
                Vertex::And(a, b) | Vertex::Xor(a, b) => {
                    readers_left[place.of(a)] += 1;
                    readers_left[place.of(b)] += 1;
                }
                Vertex::Input(position) => {
                    inputs.push(position as usize);
                    slots[at] = inputs.len() as u32;
                    readers_left[at] += 1;
                }
                Vertex::False => readers_left[at] += 1,
            }
        }
        roots.iter().for_each(|&root| readers_left[place.of(root)] += 1);

        let mut slot_count = 1 + inputs.len();
        let mut free = Vec::new();
        let mut instructions = Vec::with_capacity(cone.len());
        for (at, &var) in cone.iter().enumerate() {
            let (operation, a, b) = match graph.vertex(var) {
                Vertex::Xor(a, b) => (Operation::Xor, a, b),
                Vertex::And(a, b) => match (a.is_negated(), b.is_negated()) {
                    (false, false) => (Operation::And, a, b),
                    (false, true) => (Operation::AndNot, a, b),
                    (true, false) => (Operation::AndNot, b, a),
                    (true, true) => (Operation::Nor, a, b),
                },
                Vertex::False | Vertex::Input(_) => continue,
            };
            let [a, b] = [a, b].map(|operand| {
                let at = place.of(operand);
                readers_left[at] -= 1;
                if readers_left[at] == 0 {
                    free.push(slots[at]);
                }
                slots[at]
            });
            slots[at] = free.pop().unwrap_or_else(|| {
                slot_count += 1;
                slot_count as u32 - 1
            });
            instructions.push(Instruction { operation, target: slots[at], a, b });
        }
        let roots = roots.iter().map(|&root| (slots[place.of(root)], root.mask())).collect();
        Self { inputs, instructions, roots, slot_count }
    }

    /// The work of one run, in operations on a block.
    pub fn cost(&self) -> u64 {
        (self.instructions.len() + self.inputs.len() + self.roots.len()) as u64
    }

    pub fn root_count(&self) -> usize {
        self.roots.len()
    }

    pub(super) fn new_slots(&self) -> Vec<Block> {
        vec![Block::ZERO; self.slot_count]
    }

    /// A root's values after a run.
    pub(super) fn root(&self, root: usize, slots: &[Block]) -> Block {
        let (slot, mask) = self.roots[root];
        Block(slots[slot as usize].0.map(|word| word ^ mask))
    }
}

/// Where each vertex stands in a cone. A small cone must not pay for a table of the whole graph.
enum Places<'a> {
    Searched(&'a [Var]),
    Listed(Vec<u32>),
}

impl<'a> Places<'a> {
    fn new(graph: &Graph, cone: &'a [Var]) -> Self {
        if cone.len() < graph.len() / 64 {
            return Self::Searched(cone);
        }
        let mut places = vec![0; graph.len()];
        cone.iter().enumerate().for_each(|(at, var)| places[var.index()] = at as u32);
        Self::Listed(places)
    }

    fn of(&self, lit: Lit) -> usize {
        match self {
            Self::Searched(cone) => cone.partition_point(|&var| var < lit.var()),
            Self::Listed(places) => places[lit.var().index()] as usize,
        }
    }
}
