//! Truth tables of up to six variables, and their polynomials.

use std::ops::{BitAnd, BitXor, Not};

use smallvec::SmallVec;

use crate::circuit::COUNTING_WORDS;
use crate::engine::graph::{Lit, Var};

/// The vertices that a table's variables stand for, in ascending order.
pub(super) type Leaves = SmallVec<[Var; 6]>;

/// Bit `i` is the value where the variables are the bits of `i`. A function of fewer than six
/// variables is repeated to fill the word.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Table(u64);

/// A term of a table's polynomial.
#[derive(Clone, Copy)]
pub(super) struct Product {
    /// Bit `i` is set if variable `i` is a factor.
    pub variables: u8,
    pub coefficient: i32,
}

impl Table {
    pub const MOST_VARIABLES: usize = 6;

    pub const TRUE: Self = Self(u64::MAX);

    pub const fn variable(index: usize) -> Self {
        Self(COUNTING_WORDS[index])
    }

    /// The table of a literal, given that this is its vertex's.
    pub fn signed_like(self, lit: Lit) -> Self {
        Self(self.0 ^ lit.mask())
    }

    /// The same function of the variable's negation.
    pub fn flip(self, index: usize) -> Self {
        let upper = Self::variable(index).0;
        let distance = 1 << index;
        Self((self.0 & upper) >> distance | (self.0 & !upper) << distance)
    }

    /// The same function over more leaves, which include those that it was over.
    pub fn widen(self, from: &[Var], to: &[Var]) -> Self {
        let mut table = self;
        let mut place = to.len();
        for (index, leaf) in from.iter().enumerate().rev() {
            place -= 1;
            while to[place] != *leaf {
                place -= 1;
            }
            table = table.swap(index, place);
        }
        table
    }

    /// Exchanges two variables, of which `low` is not the later.
    fn swap(self, low: usize, high: usize) -> Self {
        let distance = (1 << high) - (1 << low);
        let rising = Self::variable(low).0 & !Self::variable(high).0;
        let falling = rising << distance;

        let kept = self.0 & !(rising | falling);
        Self(kept | (self.0 & rising) << distance | (self.0 & falling) >> distance)
    }

    /// The function that this one makes of other functions, one for each of its variables.
    pub fn compose(self, operands: &[Self]) -> Self {
        let mut result = 0;
        for row in (0..1 << operands.len()).filter(|row| self.0 >> row & 1 == 1) {
            let mut minterm = u64::MAX;
            for (index, operand) in operands.iter().enumerate() {
                let is_one = row >> index & 1 == 1;
                minterm &= if is_one { operand.0 } else { !operand.0 };
            }
            result |= minterm;
        }
        Self(result)
    }

    /// Whether it is the XOR of the first three variables, or the negation of that.
    pub fn is_sum_of_three(self) -> bool {
        let sum = Self::variable(0) ^ Self::variable(1) ^ Self::variable(2);
        self == sum || self == !sum
    }

    /// Whether it is the majority of the first three variables, of which any may be negated.
    pub fn is_majority(self) -> bool {
        const MAJORITIES: [u8; 8] = [0xe8, 0xd4, 0xb2, 0x8e, 0x71, 0x4d, 0x2b, 0x17];
        MAJORITIES.contains(&(self.0 as u8))
    }

    /// The polynomial that has these values, by the Möbius transform.
    pub fn polynomial(self, variable_count: usize) -> SmallVec<[Product; 8]> {
        let rows = 1 << variable_count;
        let mut coefficients = [0_i8; 1 << Self::MOST_VARIABLES];
        for (row, coefficient) in coefficients[..rows].iter_mut().enumerate() {
            *coefficient = (self.0 >> row & 1) as i8;
        }

        for index in 0..variable_count {
            for block in coefficients[..rows].chunks_exact_mut(2 << index) {
                let (without, with) = block.split_at_mut(1 << index);
                for (with, without) in with.iter_mut().zip(without) {
                    *with -= *without;
                }
            }
        }

        let products = (0..).zip(&coefficients[..rows]);
        products
            .filter(|&(_, &coefficient)| coefficient != 0)
            .map(|(variables, &coefficient)| Product {
                variables,
                coefficient: coefficient.into(),
            })
            .collect()
    }
}

impl Not for Table {
    type Output = Self;

    fn not(self) -> Self {
        Self(!self.0)
    }
}

impl BitAnd for Table {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl BitXor for Table {
    type Output = Self;

    fn bitxor(self, other: Self) -> Self {
        Self(self.0 ^ other.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_polynomial_has_the_values_of_its_table() {
        let mut rng = fastrand::Rng::with_seed(1);
        let parity = (0..6).fold(!Table::TRUE, |sum, index| sum ^ Table::variable(index));

        for table in (0..50).map(|_| Table(rng.u64(..))).chain([parity, !parity]) {
            let polynomial = table.polynomial(6);
            for row in 0..64_u8 {
                let met = polynomial.iter().filter(|it| it.variables & !row == 0);
                let value: i32 = met.map(|product| product.coefficient).sum();
                assert_eq!(value, (table.0 >> row & 1) as i32);
            }
        }
    }

    #[test]
    fn widening_moves_each_variable_to_its_leaf() {
        let to = [1, 2, 3, 4, 5, 6].map(Var::new);
        for byte in 0..=u8::MAX {
            let table = Table(u64::from_le_bytes([byte; 8]));
            for places in [[0, 1, 2], [0, 2, 5], [1, 2, 3], [3, 4, 5]] {
                let widened = table.widen(&places.map(|place| to[place]), &to);
                assert_eq!(widened, table.compose(&places.map(Table::variable)));
            }
        }
    }
}
