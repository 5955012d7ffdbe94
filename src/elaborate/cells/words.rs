//! Arithmetic on words, as gates: ripple adders, an array multiplier, a restoring divider,
//! comparators and shifters. Except in shifts, both operands have the same width.

use std::collections::VecDeque;

use super::bits::{Bit, Bits, Word};
use super::builder::Cells;
use super::cell::Cell;
use crate::syntax::Logic;

/// The outputs of an adder.
pub(crate) struct Sum {
    pub bits: Bits,
    pub carry: Bit,
}

/// The outputs of a divider.
pub(crate) struct Division {
    /// Rounded toward zero.
    pub quotient: Bits,
    /// It has the sign of the dividend.
    pub remainder: Bits,
}

/// How many of some bits are 1, as far as two.
#[derive(Clone, Copy)]
pub(crate) struct Tally {
    pub any: Bit,
    pub several: Bit,
}

impl Cells {
    pub fn invert(&mut self, a: &[Bit]) -> Bits {
        a.iter().map(|&bit| self.not(bit)).collect()
    }

    pub fn add(&mut self, a: &[Bit], b: &[Bit], carry_in: Bit) -> Sum {
        let mut bits = Bits::with_capacity(a.len());
        let mut carry = carry_in;
        for (&a, &b) in a.iter().zip(b) {
            let operands = self.half_add(a, b);
            let with_carry = self.half_add(operands.sum, carry);
            carry = self.or(operands.carry, with_carry.carry);
            bits.push(with_carry.sum);
        }
        Sum { bits, carry }
    }

    /// The carry says whether `a >= b` as unsigned numbers.
    pub fn subtract(&mut self, a: &[Bit], b: &[Bit]) -> Sum {
        let inverted = self.invert(b);
        self.add(a, &inverted, Bit::ONE)
    }

    /// `-a` where `negate` is 1, and `a` where it is 0.
    pub fn negate_if(&mut self, negate: Bit, a: &[Bit]) -> Bits {
        let flipped: Bits = a.iter().map(|&bit| self.xor(bit, negate)).collect();
        let zero = Bits::from_elem(Bit::ZERO, a.len());
        self.add(&flipped, &zero, negate).bits
    }

    /// The low half of the product, which is the same for signed and unsigned operands.
    ///
    /// Both count as signed, so that the bits that only extend a sign need no gates. Each sum is
    /// one bit wider than its operands, and so loses no carry.
    pub fn multiply(&mut self, a: &[Bit], b: &[Bit]) -> Bits {
        let width = a.len();
        let a = without_sign_extension(a);
        let b = without_sign_extension(b);

        let mut product = Bits::from_elem(Bit::ZERO, width);
        for (shift, &factor) in b.iter().enumerate() {
            if factor == Bit::ZERO {
                continue;
            }

            let end = width.min(shift + a.len() + 1);
            let kept = &a[..a.len().min(end - shift)];
            let mut row: Bits = kept.iter().map(|&bit| self.and(bit, factor)).collect();
            row.resize(end - shift, row[row.len() - 1]);

            // The sign bit of `b` has a negative weight, unless no sum reaches beyond it.
            let is_sign = shift + 1 == b.len() && b.len() < width;
            let sum = if is_sign {
                self.subtract(&product[shift..end], &row)
            } else {
                self.add(&product[shift..end], &row, Bit::ZERO)
            };

            product[shift..end].copy_from_slice(&sum.bits);
            let sign = product[end - 1];
            product[end..].fill(sign);
        }
        product
    }

    /// Divides the magnitudes, and then gives the results their signs.
    pub fn divide(&mut self, a: Word, b: Word) -> Division {
        let dividend = self.negate_if(a.sign(), a.bits);
        let divisor = self.negate_if(b.sign(), b.bits);
        let magnitudes = self.divide_unsigned(&dividend, divisor);

        let signs_differ = self.xor(a.sign(), b.sign());
        Division {
            quotient: self.negate_if(signs_differ, &magnitudes.quotient),
            remainder: self.negate_if(a.sign(), &magnitudes.remainder),
        }
    }

    /// Long division, one bit of the dividend at a time.
    fn divide_unsigned(&mut self, dividend: &[Bit], mut divisor: Bits) -> Division {
        // The running remainder needs only one bit more than the divisor has.
        let top = divisor.iter().rposition(|&bit| bit != Bit::ZERO);
        divisor.truncate(top.map_or(1, |top| top + 1));
        divisor.push(Bit::ZERO);

        let mut remainder = Bits::from_elem(Bit::ZERO, divisor.len());
        let mut quotient = Bits::from_elem(Bit::ZERO, dividend.len());
        for (place, &bit) in dividend.iter().enumerate().rev() {
            remainder.rotate_right(1);
            remainder[0] = bit;

            let reduced = self.subtract(&remainder, &divisor);
            let divisor_fits = reduced.carry;
            remainder = self.choose(divisor_fits, &reduced.bits, &remainder);
            quotient[place] = divisor_fits;
        }

        remainder.pop();
        remainder.resize(dividend.len(), Bit::ZERO);
        Division {
            quotient,
            remainder,
        }
    }

    /// Whether `a < b`, where both are signed or neither is.
    pub fn less(&mut self, a: Word, b: Word) -> Bit {
        let mut less = Bit::ZERO;
        for (place, (&left, &right)) in a.bits.iter().zip(b.bits).enumerate() {
            // In the sign bit, 1 is the smaller.
            let is_sign = a.signed && place + 1 == a.bits.len();
            let (left, right) = if is_sign {
                (right, left)
            } else {
                (left, right)
            };

            let not_left = self.not(left);
            let less_here = self.and(not_left, right);
            let at_most_here = self.or(not_left, right);
            let less_below = self.and(at_most_here, less);
            less = self.or(less_here, less_below);
        }
        less
    }

    /// Whether `a != b`.
    pub fn differ(&mut self, a: &[Bit], b: &[Bit]) -> Bit {
        let differences: Bits = a.iter().zip(b).map(|(&a, &b)| self.xor(a, b)).collect();
        self.any(&differences)
    }

    pub fn tally(&mut self, bits: &[Bit]) -> Tally {
        let mut tally = Tally {
            any: Bit::ZERO,
            several: Bit::ZERO,
        };
        for &bit in bits {
            let is_second = self.and(tally.any, bit);
            tally = Tally {
                any: self.or(tally.any, bit),
                several: self.or(tally.several, is_second),
            };
        }
        tally
    }

    /// How many of the bits are 1, by a balanced tree of adders.
    pub fn count_ones(&mut self, bits: &[Bit]) -> Bits {
        let mut counts: VecDeque<_> = bits.iter().map(|&bit| Bits::from_elem(bit, 1)).collect();

        while let Some(mut a) = counts.pop_front() {
            let Some(mut b) = counts.pop_front() else {
                return a;
            };
            let width = a.len().max(b.len());
            a.resize(width, Bit::ZERO);
            b.resize(width, Bit::ZERO);

            let Sum { mut bits, carry } = self.add(&a, &b, Bit::ZERO);
            bits.push(carry);
            counts.push_back(bits);
        }
        Bits::new()
    }

    /// Whether `a !== b`.
    pub fn differ_exactly(&mut self, a: &[Bit], b: &[Bit]) -> Bit {
        let differences: Bits = a
            .iter()
            .zip(b)
            .map(|(&a, &b)| self.differs_exactly(a, b))
            .collect();
        self.any(&differences)
    }

    /// A 0 or 1 differs from an `x` or `z`. Which of those two a net has is not known.
    fn differs_exactly(&mut self, a: Bit, b: Bit) -> Bit {
        let other = match (self.digit(a), self.digit(b)) {
            (Some(a), Some(b)) => return Bit::from(a != b),
            (Some(Logic::Unknown | Logic::HighZ), None) => b,
            (None, Some(Logic::Unknown | Logic::HighZ)) => a,
            _ => return self.xor(a, b),
        };

        let zero = self.zero_if_known(other);
        self.not(zero)
    }

    /// A gate that is 0, but unknown wherever the bit is.
    pub fn zero_if_known(&mut self, bit: Bit) -> Bit {
        let inverse = self.not(bit);
        self.and(bit, inverse)
    }

    /// The bit as a digit of a number, if it is one.
    pub fn digit(&self, bit: Bit) -> Option<Logic> {
        match self.cells[self.unswitched(bit).index()] {
            Cell::Constant(value) => Some(value.into()),
            Cell::Unknown => Some(Logic::Unknown),
            Cell::HighZ => Some(Logic::HighZ),
            _ => None,
        }
    }

    /// Whether the bit is a constant `x` or `z`.
    pub fn is_x_or_z(&self, bit: Bit) -> bool {
        matches!(self.digit(bit), Some(Logic::Unknown | Logic::HighZ))
    }

    pub fn shift_right(&mut self, word: &[Bit], amount: &[Bit], fill: Bit) -> Bits {
        self.window(word, amount, 1, word.len(), fill)
    }

    pub fn shift_left(&mut self, word: &[Bit], amount: &[Bit]) -> Bits {
        let reversed: Bits = word.iter().rev().copied().collect();
        let mut shifted = self.shift_right(&reversed, amount, Bit::ZERO);
        shifted.reverse();
        shifted
    }

    /// The `width` bits of `word` from bit `amount * stride` up, with `fill` past its end.
    ///
    /// There is one stage of multiplexers for each bit of the amount. The longest shift comes
    /// first, and each stage keeps only what the later ones can reach, so that picking one bit
    /// makes a tree and not a whole barrel shifter.
    pub fn window(
        &mut self,
        word: &[Bit],
        amount: &[Bit],
        stride: usize,
        width: usize,
        fill: Bit,
    ) -> Bits {
        let elements = word.len().div_ceil(stride);
        let useful_stages = elements.next_power_of_two().trailing_zeros() as usize;
        let stages = amount.len().min(useful_stages);

        let mut word = Bits::from_slice(word);
        for stage in (0..stages).rev() {
            let reachable = (width + ((1 << stage) - 1) * stride).min(word.len());
            let shifted = padded_slice(&word, stride << stage, reachable, fill);
            let unshifted = padded_slice(&word, 0, reachable, fill);
            word = self.choose(amount[stage], &shifted, &unshifted);
        }

        // Any higher bit of the amount shifts the whole word out.
        let is_beyond = self.any(&amount[stages..]);
        let beyond = Bits::from_elem(fill, width);
        self.choose(is_beyond, &beyond, &padded_slice(&word, 0, width, fill))
    }
}

/// `length` bits of `word` from `start` up, with `fill` for those past its end.
fn padded_slice(word: &[Bit], start: usize, length: usize, fill: Bit) -> Bits {
    (start..start + length)
        .map(|place| word.get(place).copied().unwrap_or(fill))
        .collect()
}

/// The shortest word that has the same value as a signed number.
fn without_sign_extension(word: &[Bit]) -> &[Bit] {
    let copies = word
        .iter()
        .rev()
        .take_while(|&bit| Some(bit) == word.last());
    &word[..word.len() - copies.count().saturating_sub(1)]
}
