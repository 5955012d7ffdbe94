//! The coefficients of a polynomial: integers modulo 2 to the width of a word.

use std::ops::AddAssign;

const LIMBS: usize = 8;

/// A residue, kept in the highest bits of its limbs. Overflow then takes the modulus, so the
/// arithmetic need not know the width.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Coefficient([u64; LIMBS]);

impl Coefficient {
    pub const MOST_BITS: usize = LIMBS * u64::BITS as usize;

    /// The weight of the bit at `place` in a word of `width` bits.
    pub fn weight(place: usize, width: usize) -> Self {
        let bit = Self::MOST_BITS - width + place;
        let mut limbs = [0; LIMBS];
        limbs[bit / 64] = 1 << (bit % 64);
        Self(limbs)
    }

    pub fn is_zero(&self) -> bool {
        self.0.iter().fold(0, |all, &limb| all | limb) == 0
    }

    #[inline]
    pub fn times(self, factor: i32) -> Self {
        if factor == 1 {
            return self;
        }

        let mut carry = 0_i128;
        Self(self.0.map(|limb| {
            let product = i128::from(limb) * i128::from(factor) + carry;
            carry = product >> 64;
            product as u64
        }))
    }

    /// How many times 2 divides it, in a word of `width` bits. It must not be zero.
    pub fn place(&self, width: usize) -> usize {
        let limb = self.0.iter().position(|&limb| limb != 0).unwrap_or(0);
        (limb * 64 + self.0[limb].trailing_zeros() as usize).saturating_sub(Self::MOST_BITS - width)
    }

    pub fn is_negative(&self) -> bool {
        self.0[LIMBS - 1] >> 63 == 1
    }

    pub fn cancels(mut self, other: Self) -> bool {
        self += other;
        self.is_zero()
    }
}

impl AddAssign for Coefficient {
    #[inline]
    fn add_assign(&mut self, other: Self) {
        let mut carry = 0_u128;
        for (limb, addend) in self.0.iter_mut().zip(other.0) {
            let sum = u128::from(*limb) + u128::from(addend) + carry;
            *limb = sum as u64;
            carry = sum >> 64;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn arithmetic_wraps_at_the_width_and_carries_between_limbs() {
        for width in [1, 7, 64, 65, 200, Coefficient::MOST_BITS] {
            let one = Coefficient::weight(0, width);
            let mut all_ones = Coefficient::default();
            for place in 0..width {
                all_ones += Coefficient::weight(place, width);
            }

            assert_eq!(all_ones, one.times(-1));
            assert_eq!(all_ones.times(-5), one.times(5));
            assert!(all_ones.cancels(one));
            assert!(Coefficient::weight(width - 1, width).times(2).is_zero());
            assert!(!Coefficient::weight(width - 1, width).times(3).is_zero());
        }
    }
}
