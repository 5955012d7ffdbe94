//! References to the vertices of a graph, without a sign and with one.

use std::ops::Not;

use crate::support::index::index_type;

index_type! {
    /// The index of a vertex. Its operands have smaller ones, and vertex 0 is the constant.
    Var
}

/// A vertex or its negation. The lowest bit is the sign, so literals sort by their vertices.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Lit(u32);

impl Lit {
    pub const FALSE: Self = Self(0);
    pub const TRUE: Self = Self(1);

    /// The literal that is true where the vertex is.
    pub fn of(var: Var) -> Self {
        Self(var.0 << 1)
    }

    pub fn var(self) -> Var {
        Var(self.0 >> 1)
    }

    /// Its place in a table that has an entry for each sign of each vertex.
    pub fn index(self) -> usize {
        self.0 as usize
    }

    pub fn is_constant(self) -> bool {
        self.var() == Self::FALSE.var()
    }

    pub fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }

    pub fn negated_if(self, negate: bool) -> Self {
        Self(self.0 ^ u32::from(negate))
    }

    /// This literal in another graph, given the copy there of each vertex.
    pub fn through(self, copies: &[Self]) -> Self {
        copies[self.var().index()].negated_if(self.is_negated())
    }

    /// What to XOR into the vertex's simulated word to get this literal's.
    pub fn mask(self) -> u64 {
        u64::from(self.0 & 1).wrapping_neg()
    }

    /// This literal in DIMACS, given the number of its variable there.
    pub fn signed(self, variable: i32) -> i32 {
        if self.is_negated() {
            -variable
        } else {
            variable
        }
    }
}

impl Not for Lit {
    type Output = Self;

    fn not(self) -> Self {
        self.negated_if(true)
    }
}
