//! The inner loop of simulation, compiled once for each vector width and chosen at run time.

use super::block::Block;
use super::program::Instruction;

/// Only [`Kernel::available`] makes one, so holding it shows that the processor can run it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Kernel(Width);

#[derive(Clone, Copy, Debug)]
enum Width {
    #[cfg(target_arch = "x86_64")]
    Avx512,
    #[cfg(target_arch = "x86_64")]
    Avx2,
    Portable,
}

impl Kernel {
    /// Widest first.
    pub fn available() -> impl Iterator<Item = Self> {
        let widths = [
            #[cfg(target_arch = "x86_64")]
            is_x86_feature_detected!("avx512f").then_some(Width::Avx512),
            #[cfg(target_arch = "x86_64")]
            is_x86_feature_detected!("avx2").then_some(Width::Avx2),
            Some(Width::Portable),
        ];
        widths.into_iter().flatten().map(Self)
    }

    /// `GATESAT_VECTOR`, as `avx2` or `portable`, chooses a narrower one, for measuring it.
    pub fn widest() -> Self {
        static CHOSEN: std::sync::OnceLock<Kernel> = std::sync::OnceLock::new();
        *CHOSEN.get_or_init(|| {
            let wanted = std::env::var("GATESAT_VECTOR").unwrap_or_default();
            let named = Self::available()
                .find(|kernel| format!("{:?}", kernel.0).eq_ignore_ascii_case(&wanted));
            named
                .or(Self::available().next())
                .unwrap_or(Self(Width::Portable))
        })
    }

    #[allow(unsafe_code)]
    pub fn run(self, instructions: &[Instruction], slots: &mut [Block]) {
        match self.0 {
            // SAFETY: `available` found this feature on the running processor.
            #[cfg(target_arch = "x86_64")]
            Width::Avx512 => unsafe { run_avx512(instructions, slots) },
            // SAFETY: as above.
            #[cfg(target_arch = "x86_64")]
            Width::Avx2 => unsafe { run_avx2(instructions, slots) },
            Width::Portable => run_narrow(instructions, slots),
        }
    }
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx512f")]
fn run_avx512(instructions: &[Instruction], slots: &mut [Block]) {
    run(instructions, slots);
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2")]
fn run_avx2(instructions: &[Instruction], slots: &mut [Block]) {
    run(instructions, slots);
}

/// Inlined into each caller, where the compiler turns the loops over words into its vectors.
#[inline(always)]
fn run(instructions: &[Instruction], slots: &mut [Block]) {
    for instruction in instructions {
        let [with_a, with_b, with_both] = TERMS[usize::from(instruction.terms & 7)];
        apply(instruction, slots, |a, b| {
            a & with_a ^ b & (with_b ^ a & with_both)
        });
    }
}

/// With narrow vectors, the masks of a gate cost more than a branch on its kind.
fn run_narrow(instructions: &[Instruction], slots: &mut [Block]) {
    for instruction in instructions {
        match instruction.terms {
            0b011 => apply(instruction, slots, |a, b| a ^ b),
            0b100 => apply(instruction, slots, |a, b| a & b),
            0b101 => apply(instruction, slots, |a, b| a & !b),
            0b110 => apply(instruction, slots, |a, b| !a & b),
            _ => apply(instruction, slots, |a, b| a | b),
        }
    }
}

#[inline(always)]
fn apply(instruction: &Instruction, slots: &mut [Block], gate: impl Fn(u64, u64) -> u64) {
    let (mut result, b) = (
        slots[instruction.a as usize],
        &slots[instruction.b as usize],
    );
    result
        .0
        .iter_mut()
        .zip(&b.0)
        .for_each(|(a, &b)| *a = gate(*a, b));
    slots[instruction.target as usize] = result;
}

/// Each choice of the three terms, as masks. A branch on the kind of gate would be mispredicted
/// so often that it would cost several times more than the gate.
static TERMS: [[u64; 3]; 8] = [
    [0, 0, 0],
    [!0, 0, 0],
    [0, !0, 0],
    [!0, !0, 0],
    [0, 0, !0],
    [!0, 0, !0],
    [0, !0, !0],
    [!0, !0, !0],
];

#[cfg(test)]
mod tests {
    use super::*;
    use crate::circuit::random;
    use crate::engine::graph::Graph;
    use crate::engine::simulate::Program;

    #[test]
    fn every_vector_width_agrees_with_scalar_evaluation() {
        for seed in 0..300 {
            let arena = random::arena(seed, 20, 200);
            let goals: Vec<_> = random::goals(&arena).into_iter().rev().step_by(7).collect();
            let (graph, roots) = Graph::derive(&arena, &goals, |_| None, None);
            let program = Program::compile(&graph, &roots);
            let mut rng = fastrand::Rng::with_seed(seed);
            let inputs: Vec<_> = (0..arena.input_count())
                .map(|_| Block::random(&mut rng))
                .collect();
            for kernel in Kernel::available() {
                let mut slots = program.new_slots();
                for (slot, &position) in slots[1..].iter_mut().zip(&program.inputs) {
                    *slot = inputs[position];
                }
                kernel.run(&program.instructions, &mut slots);
                for pattern in (0..1 << Block::INPUTS).step_by(31) {
                    let values = random::values(&arena, |position| inputs[position].get(pattern));
                    for (root, goal) in goals.iter().enumerate() {
                        let met = values[goal.node.index()] == goal.value;
                        assert_eq!(
                            program.root(root, &slots).get(pattern),
                            met,
                            "{kernel:?}, seed {seed}"
                        );
                    }
                }
            }
        }
    }
}
