//! The conditions under which the statement in hand runs.
//!
//! Most code needs none of this, since a choice merges its sides when it ends. A jump does: it
//! leaves its writes with the block that it ends, together with the condition for getting there.

use super::writes::Changes;
use crate::elaborate::cells::{Bit, Bits, Cells};
use crate::support::names::Symbol;

#[derive(Default)]
pub(super) struct Flow {
    /// One for each choice that is being run, outermost first.
    pub guards: Vec<Guard>,
    /// One for each block that is being run and that a jump may end.
    pub exits: Vec<Exit>,
    /// Whether every way here has jumped away.
    pub is_unreachable: bool,
}

/// The arm of a choice that is being run.
pub(super) struct Guard {
    pub condition: Bit,
    /// The conditions of the arms before it, or gates that stand for several of them.
    pub earlier: Bits,
}

/// The end of a block.
pub(super) struct Exit {
    pub kind: ExitKind,
    /// How many layers of writes, and how many guards, there were at its start.
    pub layer: usize,
    pub guard: usize,
    /// The jumps to it so far, of which the first whose condition is 1 counts.
    pub jumps: Vec<Branch>,
    /// Whether any of them is taken.
    pub is_taken: Bit,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum ExitKind {
    /// A named block.
    Block(Symbol),
    Loop,
    /// One turn of a loop.
    Turn,
    Subroutine(Symbol),
}

/// One way through some statements.
pub(super) struct Branch {
    pub condition: Bit,
    pub changes: Changes,
}

impl Flow {
    /// Whether the run gets here, given that it got to where there were this many guards and exits.
    pub fn condition_since(&mut self, cells: &mut Cells, guard: usize, exit: usize) -> Bit {
        let mut conditions = Bits::new();

        for guard in &mut self.guards[guard..] {
            // Keeping the gate spares the next arm from building it again.
            let any_earlier = cells.any(&guard.earlier);
            guard.earlier = Bits::from_elem(any_earlier, 1);
            conditions.extend([guard.condition, cells.not(any_earlier)]);
        }
        for exit in &self.exits[exit..] {
            conditions.push(cells.not(exit.is_taken));
        }

        cells.all(&conditions)
    }
}
