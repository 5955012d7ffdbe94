//! The four kinds of vertex, and the clauses that define each.

use super::literal::Lit;

/// The constant, an input or a gate.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Vertex {
    False,
    /// The input at this position of an assignment.
    Input(u32),
    And(Lit, Lit),
    /// Neither operand is negated.
    Xor(Lit, Lit),
}

impl Vertex {
    /// The operands, if it is a gate.
    pub fn operands(self) -> Option<[Lit; 2]> {
        match self {
            Self::And(a, b) | Self::Xor(a, b) => Some([a, b]),
            Self::False | Self::Input(_) => None,
        }
    }

    /// The two operands of a gate, and none for any other vertex.
    #[inline]
    pub fn each_operand(self) -> impl Iterator<Item = Lit> {
        self.operands().into_iter().flatten()
    }

    /// Its position in an assignment, if it is an input.
    pub fn input_position(self) -> Option<usize> {
        match self {
            Self::Input(position) => Some(position as usize),
            Self::False | Self::And(..) | Self::Xor(..) => None,
        }
    }

    /// Calls `add` with each DIMACS clause that makes `output` equal to this vertex, given the
    /// DIMACS `literal` of each operand. A clause starts with `output` or its negation.
    pub fn define(self, output: i32, literal: impl Fn(Lit) -> i32, mut add: impl FnMut(&[i32])) {
        match self {
            Self::False => add(&[-output]),
            Self::Input(_) => {}
            Self::And(a, b) => {
                let a = literal(a);
                let b = literal(b);
                add(&[-output, a]);
                add(&[-output, b]);
                add(&[output, -a, -b]);
            }
            Self::Xor(a, b) => {
                let a = literal(a);
                let b = literal(b);
                add(&[-output, a, b]);
                add(&[-output, -a, -b]);
                add(&[output, -a, b]);
                add(&[output, a, -b]);
            }
        }
    }

    /// This vertex in another graph, given the copy there of each vertex before it.
    pub(super) fn through(self, copies: &[Lit]) -> Self {
        match self {
            Self::And(a, b) => Self::And(a.through(copies), b.through(copies)),
            Self::Xor(a, b) => Self::Xor(a.through(copies), b.through(copies)),
            Self::False | Self::Input(_) => self,
        }
    }
}
