//! A reference to a node of a diagram, with negation as a mark on it.

use std::ops::Not;

/// The index of a node. Node 0 is the constant.
pub(super) type NodeIndex = u32;

/// A Boolean function: a node, or its negation. Equal functions have equal edges.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Edge(u32);

impl Edge {
    pub const FALSE: Self = Self(0);
    pub const TRUE: Self = Self(1);

    /// The plain edge to a node.
    pub fn to(node: NodeIndex) -> Self {
        Self(node << 1)
    }

    pub fn node(self) -> NodeIndex {
        self.0 >> 1
    }

    pub fn is_constant(self) -> bool {
        self.node() == Self::FALSE.node()
    }

    pub fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }

    pub fn negated_if(self, negate: bool) -> Self {
        Self(self.0 ^ u32::from(negate))
    }
}

impl Not for Edge {
    type Output = Self;

    fn not(self) -> Self {
        self.negated_if(true)
    }
}

/// The slot of two edges in a table of this size, which is a power of two. It is Fibonacci hashing.
#[inline]
pub(super) fn hash(a: Edge, b: Edge, size: usize) -> usize {
    const GOLDEN_RATIO: u64 = 0x9e37_79b9_7f4a_7c15;

    let key = u64::from(a.0) << 32 | u64::from(b.0);
    (key.wrapping_mul(GOLDEN_RATIO) >> (u64::BITS - size.trailing_zeros())) as usize
}
