//! Two literals that may be equal, and the ways in which they could differ.

use smallvec::{SmallVec, smallvec};

use crate::engine::graph::Lit;

/// A candidate for a merge.
#[derive(Clone, Copy)]
pub(super) struct Pair {
    /// The literal of the vertex that has just been added.
    pub new: Lit,
    /// The literal that would replace it, which may be a constant.
    pub earlier: Lit,
}

/// A few more literals that could replace the new one of a pair.
pub(super) type Rivals = [Option<Lit>; 6];

/// Literals that cannot all be true if a pair is equal.
pub(super) type Case = SmallVec<[Lit; 2]>;

pub(super) type Cases = SmallVec<[Case; 2]>;

impl Pair {
    /// The cases to refute: two in general, and one against a constant.
    pub fn differences(self) -> Cases {
        let Self { new, earlier } = self;
        match earlier {
            Lit::FALSE => smallvec![smallvec![new]],
            Lit::TRUE => smallvec![smallvec![!new]],
            _ => smallvec![smallvec![!new, earlier], smallvec![new, !earlier]],
        }
    }
}
