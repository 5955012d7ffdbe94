//! A cone compiled to straight-line code. A slot is reused once its last reader has run, so
//! that the working set stays in cache.

use super::block::Block;
use crate::engine::graph::{Graph, Lit, Var, Vertex};

#[derive(Clone, Copy, Debug)]
pub(super) struct Instruction {
    /// The result is the XOR of `a` if bit 0 is set, `b` if bit 1 is, and `a & b` if bit 2 is.
    /// That is any gate or its negation, and readers allow for which.
    pub terms: u8,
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
        let cone = graph.depth_first(roots);
        let (inputs, mut gates): (Vec<_>, Vec<_>) = cone
            .into_iter()
            .partition(|&var| graph.vertex(var).operands().is_none());
        let position = |&var: &Var| {
            if let Vertex::Input(position) = graph.vertex(var) {
                position as usize
            } else {
                0
            }
        };
        let mut places = vec![0; graph.len()];
        // A gate that reads the one just before must wait for it, so neighbours go level by level.
        for (run, base) in gates.chunks_mut(96).zip((1..).step_by(128)) {
            for &var in run.iter() {
                let operands = graph.vertex(var).operands().into_iter().flatten();
                places[var.index()] = operands
                    .map(|operand| places[operand.var().index()] + 1)
                    .fold(base, u32::max);
            }
            run.sort_by_key(|var| places[var.index()]);
        }
        Self {
            inputs: inputs.iter().map(position).collect(),
            ..Self::of_cut(graph, &inputs, &gates, roots, &mut places)
        }
    }

    /// Takes the `leaves` for its inputs. `gates` are in topological order, and read only those
    /// and each other. `places` has room for the graph, and is left in any state.
    pub fn of_cut(
        graph: &Graph,
        leaves: &[Var],
        gates: &[Var],
        roots: &[Lit],
        places: &mut [u32],
    ) -> Self {
        places[0] = 0;
        leaves
            .iter()
            .chain(gates)
            .zip(1..)
            .for_each(|(var, place)| places[var.index()] = place);
        let (place, first_gate) = (
            |lit: Lit| places[lit.var().index()] as usize,
            1 + leaves.len(),
        );
        let mut readers_left = vec![0_u32; first_gate + gates.len()];
        readers_left[..first_gate].fill(1);
        let operands = gates
            .iter()
            .filter_map(|&var| graph.vertex(var).operands())
            .flatten();
        operands
            .chain(roots.iter().copied())
            .for_each(|lit| readers_left[place(lit)] += 1);

        let mut is_negated = vec![false; first_gate];
        let mut slots: Vec<u32> = (0..first_gate as u32).collect();
        let (mut slot_count, mut free, mut instructions) =
            (first_gate, Vec::new(), Vec::with_capacity(gates.len()));
        for &var in gates {
            let vertex = graph.vertex(var);
            let Some([a, b]) = vertex.operands() else {
                continue;
            };
            let [flip_a, flip_b] =
                [a, b].map(|operand| operand.is_negated() != is_negated[place(operand)]);
            let is_xor = matches!(vertex, Vertex::Xor(..));
            let terms = if is_xor {
                0b011
            } else {
                0b100 | u8::from(flip_a) << 1 | u8::from(flip_b)
            };
            is_negated.push(if is_xor {
                flip_a != flip_b
            } else {
                flip_a && flip_b
            });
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
            instructions.push(Instruction {
                terms,
                target,
                a,
                b,
            });
        }
        let roots = roots
            .iter()
            .map(|&root| {
                (
                    slots[place(root)],
                    root.negated_if(is_negated[place(root)]).mask(),
                )
            })
            .collect();
        Self {
            inputs: (0..leaves.len()).collect(),
            instructions,
            roots,
            slot_count,
        }
    }

    /// The work of one run, in operations on a block.
    pub fn cost(&self) -> u64 {
        (self.instructions.len() + self.inputs.len() + self.roots.len()) as u64
    }

    pub fn gate_count(&self) -> usize {
        self.instructions.len()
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
