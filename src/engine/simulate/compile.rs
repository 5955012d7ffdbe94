//! Compiles a cone of the graph to a [`Program`].
//!
//! A slot is reused once its last reader has run, so that the working set stays in the cache.
//! Negation costs no instruction: it is folded into the terms of the gates that read it.

use super::program::{Instruction, Program, Root, TERM_A, TERM_A_AND_B, TERM_B};
use crate::engine::graph::{Graph, Lit, Var, Vertex};

/// How many neighbouring gates are reordered among themselves.
const RUN_LENGTH: usize = 96;
/// The levels of each run start this far above those of the last, which no run can climb.
const LEVELS_PER_RUN: usize = 128;

impl Program {
    /// The program for the whole cones of the roots.
    pub fn compile(graph: &Graph, roots: &[Lit]) -> Self {
        let (inputs, mut gates): (Vec<_>, Vec<_>) = graph
            .post_order(roots)
            .into_iter()
            .partition(|&var| graph.vertex(var).operands().is_none());

        let mut scratch = vec![0; graph.len()];
        separate_dependent_gates(graph, &mut gates, &mut scratch);

        let positions = inputs
            .iter()
            .filter_map(|&var| graph.vertex(var).input_position());
        Self {
            inputs: positions.collect(),
            ..Self::of_cut(graph, &inputs, &gates, roots, &mut scratch)
        }
    }

    /// The program that takes the `leaves` of a cut for its inputs. The `gates` are in topological
    /// order, and read only the leaves and each other.
    ///
    /// `scratch` has an entry for each vertex of the graph, and may hold anything before and after.
    pub fn of_cut(
        graph: &Graph,
        leaves: &[Var],
        gates: &[Var],
        roots: &[Lit],
        scratch: &mut [u32],
    ) -> Self {
        let mut compiler = Compiler::new(leaves, gates, scratch);
        for &gate in gates {
            if let Some([a, b]) = graph.vertex(gate).operands() {
                compiler.add_reader(a);
                compiler.add_reader(b);
            }
        }
        for &root in roots {
            compiler.add_reader(root);
        }

        let mut instructions = Vec::with_capacity(gates.len());
        for &gate in gates {
            match graph.vertex(gate) {
                Vertex::And(a, b) => instructions.push(compiler.and(a, b)),
                Vertex::Xor(a, b) => instructions.push(compiler.xor(a, b)),
                Vertex::False | Vertex::Input(_) => {}
            }
        }

        Self {
            inputs: (0..leaves.len()).collect(),
            instructions,
            roots: roots.iter().map(|&root| compiler.root(root)).collect(),
            slot_count: compiler.slot_count,
        }
    }
}

/// A gate that reads the one just before it must wait for it, so each run of neighbours is sorted
/// level by level. `levels` starts as a zero for each vertex.
fn separate_dependent_gates(graph: &Graph, gates: &mut [Var], levels: &mut [u32]) {
    let first_levels = (1..).step_by(LEVELS_PER_RUN);
    for (run, first_level) in gates.chunks_mut(RUN_LENGTH).zip(first_levels) {
        for &gate in run.iter() {
            let operands = graph.vertex(gate).each_operand();
            levels[gate.index()] = operands
                .map(|operand| levels[operand.var().index()] + 1)
                .fold(first_level, u32::max);
        }
        run.sort_by_key(|gate| levels[gate.index()]);
    }
}

/// Allocates slots to values. The values are numbered in the order in which they are made: the
/// constant, then the leaves, then the gates.
struct Compiler<'a> {
    /// The number of each vertex's value.
    numbers: &'a [u32],
    /// For each value, how many reads of it are still to come.
    readers_left: Vec<u32>,
    /// For each value so far, its slot.
    slots: Vec<u32>,
    /// For each value so far, whether the slot holds its negation.
    is_negated: Vec<bool>,
    free_slots: Vec<u32>,
    slot_count: usize,
}

impl<'a> Compiler<'a> {
    fn new(leaves: &[Var], gates: &[Var], numbers: &'a mut [u32]) -> Self {
        numbers[Lit::FALSE.var().index()] = 0;
        for (var, number) in leaves.iter().chain(gates).zip(1..) {
            numbers[var.index()] = number;
        }

        // The constant and the leaves get a reader that never comes, and so keep their slots.
        let first_gate = 1 + leaves.len();
        let mut readers_left = vec![0; first_gate + gates.len()];
        readers_left[..first_gate].fill(1);

        Self {
            numbers,
            readers_left,
            slots: (0..first_gate as u32).collect(),
            is_negated: vec![false; first_gate],
            free_slots: Vec::new(),
            slot_count: first_gate,
        }
    }

    #[inline]
    fn number(&self, lit: Lit) -> usize {
        self.numbers[lit.var().index()] as usize
    }

    #[inline]
    fn add_reader(&mut self, lit: Lit) {
        let number = self.number(lit);
        self.readers_left[number] += 1;
    }

    /// Whether the literal is the negation of what its slot holds.
    #[inline]
    fn is_flipped(&self, lit: Lit) -> bool {
        lit.is_negated() != self.is_negated[self.number(lit)]
    }

    /// In terms of what the slots hold, `~a & b` is `b ^ ab` and `a & ~b` is `a ^ ab`. `~a & ~b` is
    /// the negation of `a ^ b ^ ab`.
    #[inline]
    fn and(&mut self, a: Lit, b: Lit) -> Instruction {
        let flips_a = self.is_flipped(a);
        let flips_b = self.is_flipped(b);
        let term_a = if flips_b { TERM_A } else { 0 };
        let term_b = if flips_a { TERM_B } else { 0 };

        self.is_negated.push(flips_a && flips_b);
        self.instruction(term_a | term_b | TERM_A_AND_B, a, b)
    }

    #[inline]
    fn xor(&mut self, a: Lit, b: Lit) -> Instruction {
        self.is_negated
            .push(self.is_flipped(a) != self.is_flipped(b));
        self.instruction(TERM_A | TERM_B, a, b)
    }

    /// The result may take the slot of an operand that is read here for the last time.
    #[inline]
    fn instruction(&mut self, terms: u8, a: Lit, b: Lit) -> Instruction {
        let a = self.read(a);
        let b = self.read(b);
        let target = self.allocate();
        self.slots.push(target);

        Instruction {
            terms,
            target,
            a,
            b,
        }
    }

    /// The slot of an operand, which is free from here on if this is its last reader.
    #[inline]
    fn read(&mut self, operand: Lit) -> u32 {
        let number = self.number(operand);
        let slot = self.slots[number];

        self.readers_left[number] -= 1;
        if self.readers_left[number] == 0 {
            self.free_slots.push(slot);
        }
        slot
    }

    #[inline]
    fn allocate(&mut self) -> u32 {
        if let Some(slot) = self.free_slots.pop() {
            return slot;
        }
        self.slot_count += 1;
        self.slot_count as u32 - 1
    }

    fn root(&self, root: Lit) -> Root {
        let number = self.number(root);
        Root {
            slot: self.slots[number],
            mask: root.negated_if(self.is_negated[number]).mask(),
        }
    }
}
