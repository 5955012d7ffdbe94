//! The value of a number or string.

/// One bit of a literal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Logic {
    Zero,
    One,
    /// `x`
    Unknown,
    /// `z` or `?`
    HighZ,
}

impl From<bool> for Logic {
    fn from(value: bool) -> Self {
        if value { Self::One } else { Self::Zero }
    }
}

/// A literal's bits. Only those that are written are stored, since `1000000'b0` is short.
#[derive(Clone, Debug)]
pub(crate) struct Literal {
    pub width: usize,
    /// Whether the width is written, as in `4'd3`.
    pub is_sized: bool,
    pub signed: bool,
    /// Least significant first. There may be fewer than `width`.
    pub digits: Vec<Logic>,
    /// Stands for the missing digits and, in an unsized literal, for any wider context.
    pub fill: Logic,
}

impl Literal {
    /// `1'b0`, `1'b1` or `1'bx`.
    pub fn bit(value: Logic) -> Self {
        Self {
            width: 1,
            is_sized: true,
            signed: false,
            digits: vec![value],
            fill: Logic::Zero,
        }
    }
}
