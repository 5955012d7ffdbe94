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
    pub fn compile(graph: &Graph, roots: &[Lit]) -> Self {
        let cone = depth_first(graph, roots);
        let (inputs, gates): (Vec<_>, Vec<_>) = cone.into_iter().partition(|&var| graph.vertex(var).operands().is_none());
        let position = |&var: &Var| if let Vertex::Input(position) = graph.vertex(var) { position as usize } else { 0 };
        let mut places = vec![0; graph.len()];
        Self { inputs: inputs.iter().map(position).collect(), ..Self::of_cut(graph, &inputs, &gates, roots, &mut places) }
    }

    /// Takes the `leaves` for its inputs. `gates` are in topological order, and read only those
    /// and each other. `places` has room for the graph, and is left in any state.
    pub fn of_cut(graph: &Graph, leaves: &[Var], gates: &[Var], roots: &[Lit], places: &mut [u32]) -> Self {
        places[0] = 0;
        leaves.iter().chain(gates).zip(1..).for_each(|(var, place)| places[var.index()] = place);
        let (place, first_gate) = (|lit: Lit| places[lit.var().index()] as usize, 1 + leaves.len());
        let mut readers_left = vec![0_u32; first_gate + gates.len()];
        readers_left[..first_gate].fill(1);
        let operands = gates.iter().filter_map(|&var| graph.vertex(var).operands()).flatten();
        operands.chain(roots.iter().copied()).for_each(|lit| readers_left[place(lit)] += 1);

        let mut slots: Vec<u32> = (0..first_gate as u32).collect();
        let (mut slot_count, mut free, mut instructions) = (first_gate, Vec::new(), Vec::with_capacity(gates.len()));
        for &var in gates {
            let vertex = graph.vertex(var);
            let Some([a, b]) = vertex.operands() else { continue };
            let (operation, a, b) = match (a.is_negated(), b.is_negated()) {
                _ if matches!(vertex, Vertex::Xor(..)) => (Operation::Xor, a, b),
                (false, false) => (Operation::And, a, b),
                (false, true) => (Operation::AndNot, a, b),
                (true, false) => (Operation::AndNot, b, a),
                (true, true) => (Operation::Nor, a, b),
            };
            let [a, b] = [a, b].map(place).map(|at| {
                readers_left[at] -= 1;
                free.extend((readers_left[at] == 0).then_some(slots[at]));
                slots[at]
            });
            let target = free.pop().unwrap_or_else(|| {
                slot_count += 1;
                slot_count as u32 - 1
            });
            slots.push(target);
            instructions.push(Instruction { operation, target, a, b });
        }
        let roots = roots.iter().map(|&root| (slots[place(root)], root.mask())).collect();
        Self { inputs: (0..leaves.len()).collect(), instructions, roots, slot_count }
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

/// The roots' cones in post-order, without the constant. A value is then read soon after it is
/// made, so few slots are in use at once.
fn depth_first(graph: &Graph, roots: &[Lit]) -> Vec<Var> {
    let (mut order, mut is_done) = (Vec::new(), vec![false; graph.len()]);
    is_done[0] = true;
    let mut path: Vec<_> = roots.iter().rev().map(|root| root.var()).collect();
    while let Some(&var) = path.last() {
        let operands = graph.vertex(var).operands().into_iter().flatten().rev().map(Lit::var);
        match operands.into_iter().find(|operand| !is_done[operand.index()]) {
            Some(operand) => path.push(operand),
            None => order.extend(path.pop().filter(|_| !std::mem::replace(&mut is_done[var.index()], true))),
        }
    }
    order
}
