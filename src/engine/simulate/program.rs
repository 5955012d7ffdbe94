//! A cone as straight-line code, which works on numbered slots that each hold a block.

use super::block::Block;

// The terms that an instruction may XOR together. They give any gate of the graph or its negation,
// and the instructions that read the result allow for which of the two it is.
pub(super) const TERM_A: u8 = 0b001;
pub(super) const TERM_B: u8 = 0b010;
pub(super) const TERM_A_AND_B: u8 = 0b100;

/// Computes one gate from the slots `a` and `b` into the slot `target`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Instruction {
    /// The set of terms of which the result is the XOR.
    pub terms: u8,
    pub target: u32,
    pub a: u32,
    pub b: u32,
}

/// Where a run leaves the value of a root.
#[derive(Clone, Copy)]
pub(super) struct Root {
    pub slot: u32,
    /// What to XOR into each word of the slot to give it the root's sign.
    pub mask: u64,
}

/// Slot 0 is always false, and slot `1 + k` holds input `k`. Running overwrites neither.
pub(crate) struct Program {
    /// The position in an assignment of each input of the cone.
    pub inputs: Vec<usize>,
    pub(super) instructions: Vec<Instruction>,
    pub(super) roots: Vec<Root>,
    pub(super) slot_count: usize,
}

impl Program {
    /// The work of one run, in operations on a block.
    pub fn cost(&self) -> u64 {
        (self.instructions.len() + self.inputs.len() + self.roots.len()) as u64
    }

    pub(super) fn new_slots(&self) -> Vec<Block> {
        vec![Block::ZERO; self.slot_count]
    }

    /// The slots that must be filled before a run.
    pub(super) fn input_slots<'a>(&self, slots: &'a mut [Block]) -> &'a mut [Block] {
        &mut slots[1..=self.inputs.len()]
    }

    /// A root's values after a run.
    pub(super) fn root(&self, root: usize, slots: &[Block]) -> Block {
        let Root { slot, mask } = self.roots[root];
        Block {
            words: slots[slot as usize].words.map(|word| word ^ mask),
        }
    }
}
