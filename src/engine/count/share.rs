//! The exact share of all patterns under which a function is true.

use std::ops::Not;

use num_bigint::BigUint;

/// The fraction `ones / 2^inputs`.
#[derive(Clone, Debug)]
pub(in crate::engine) struct Share {
    pub ones: BigUint,
    pub inputs: usize,
}

impl Share {
    pub fn of_constant(value: bool) -> Self {
        Self {
            ones: u8::from(value).into(),
            inputs: 0,
        }
    }

    /// The two functions must share no input.
    pub fn and(self, other: Self) -> Self {
        Self {
            ones: self.ones * other.ones,
            inputs: self.inputs + other.inputs,
        }
    }

    /// The two functions must share no input.
    pub fn xor(self, other: Self) -> Self {
        let inputs = self.inputs + other.inputs;
        let both = &self.ones * &other.ones;
        let each = self.count_over(inputs) + other.count_over(inputs);
        Self {
            ones: each - (both << 1),
            inputs,
        }
    }

    /// The count among the patterns of this many inputs, which include its own.
    pub fn count_over(&self, inputs: usize) -> BigUint {
        &self.ones << (inputs - self.inputs)
    }
}

impl Not for Share {
    type Output = Self;

    fn not(self) -> Self {
        Self {
            ones: (BigUint::from(1_u8) << self.inputs) - self.ones,
            inputs: self.inputs,
        }
    }
}
