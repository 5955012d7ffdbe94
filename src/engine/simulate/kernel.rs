//! The inner loop of simulation.

use super::block::Block;
use super::program::{Instruction, TERM_A, TERM_A_AND_B, TERM_B};
use crate::engine::vectors::{InnerLoop, Vectors};

/// Computes the slots of the instructions, in their order.
pub(super) fn run_kernel(vectors: Vectors, instructions: &[Instruction], slots: &mut [Block]) {
    if vectors.are_wide() {
        vectors.run(WithMasks {
            instructions,
            slots,
        });
    } else {
        run_with_branches(instructions, slots);
    }
}

/// Computes every gate by one formula. With wide vectors, a branch on the kind of gate would be
/// mispredicted so often that it would cost several times more than the gate.
struct WithMasks<'a> {
    instructions: &'a [Instruction],
    slots: &'a mut [Block],
}

impl InnerLoop for WithMasks<'_> {
    type Output = ();

    #[inline(always)]
    fn run(self) {
        for instruction in self.instructions {
            let masks = MASKS[usize::from(instruction.terms) % MASKS.len()];
            apply(instruction, self.slots, |a, b| {
                (a & masks.a) ^ (b & (masks.b ^ (a & masks.a_and_b)))
            });
        }
    }
}

/// With narrow vectors, the masks of a gate cost more than a branch on its kind.
fn run_with_branches(instructions: &[Instruction], slots: &mut [Block]) {
    const XOR: u8 = TERM_A | TERM_B;
    const AND: u8 = TERM_A_AND_B;
    const ONLY_A: u8 = TERM_A | TERM_A_AND_B;
    const ONLY_B: u8 = TERM_B | TERM_A_AND_B;

    for instruction in instructions {
        match instruction.terms {
            XOR => apply(instruction, slots, |a, b| a ^ b),
            AND => apply(instruction, slots, |a, b| a & b),
            ONLY_A => apply(instruction, slots, |a, b| a & !b),
            ONLY_B => apply(instruction, slots, |a, b| !a & b),
            _ => apply(instruction, slots, |a, b| a | b),
        }
    }
}

#[inline(always)]
fn apply(instruction: &Instruction, slots: &mut [Block], gate: impl Fn(u64, u64) -> u64) {
    let mut result = slots[instruction.a as usize];
    let other = &slots[instruction.b as usize];
    for (word, &other_word) in result.words.iter_mut().zip(&other.words) {
        *word = gate(*word, other_word);
    }
    slots[instruction.target as usize] = result;
}

/// For each of the three terms, all ones if an instruction has it, and otherwise zero.
#[derive(Clone, Copy)]
struct Masks {
    a: u64,
    b: u64,
    a_and_b: u64,
}

impl Masks {
    const fn of(terms: u8) -> Self {
        Self {
            a: if terms & TERM_A == 0 { 0 } else { !0 },
            b: if terms & TERM_B == 0 { 0 } else { !0 },
            a_and_b: if terms & TERM_A_AND_B == 0 { 0 } else { !0 },
        }
    }
}

/// The masks for each set of terms.
static MASKS: [Masks; 8] = [
    Masks::of(0b000),
    Masks::of(0b001),
    Masks::of(0b010),
    Masks::of(0b011),
    Masks::of(0b100),
    Masks::of(0b101),
    Masks::of(0b110),
    Masks::of(0b111),
];

#[cfg(test)]
mod tests {
    use super::*;
    use crate::circuit::random;
    use crate::engine::graph::Cones;
    use crate::engine::simulate::Program;

    /// The slots after a run, given a block for each of the arena's inputs.
    fn run_on(vectors: Vectors, program: &Program, inputs: &[Block]) -> Vec<Block> {
        let mut slots = program.new_slots();
        let input_slots = program.input_slots(&mut slots);
        for (slot, &position) in input_slots.iter_mut().zip(&program.inputs) {
            *slot = inputs[position];
        }
        run_kernel(vectors, &program.instructions, &mut slots);
        slots
    }

    #[test]
    fn every_vector_width_agrees_with_scalar_evaluation() {
        for seed in 0..300 {
            let arena = random::arena(seed, 20, 200);
            let goals: Vec<_> = random::goals(&arena).into_iter().rev().step_by(7).collect();
            let cones = Cones::derive(&arena, &goals, &[], None);
            let program = Program::compile(&cones.graph, &cones.roots);

            let mut rng = fastrand::Rng::with_seed(seed);
            let inputs: Vec<_> = (0..arena.input_count())
                .map(|_| Block::random(&mut rng))
                .collect();

            for vectors in Vectors::available() {
                let slots = run_on(vectors, &program, &inputs);

                for pattern in (0..Block::PATTERNS).step_by(31) {
                    let values = random::values(&arena, |position| inputs[position].get(pattern));
                    for (root, goal) in goals.iter().enumerate() {
                        let is_met = values[goal.node.index()] == goal.value;
                        let simulated = program.root(root, &slots).get(pattern);
                        assert_eq!(simulated, is_met, "{vectors:?}, seed {seed}");
                    }
                }
            }
        }
    }
}
