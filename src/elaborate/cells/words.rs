//! Verilog's operators on words, as gates. Operands have the width of the result.

use crate::elaborate::cells::builder::{Bit, Bits, Cells};
use crate::syntax::GateKind;

impl Cells {
    pub fn invert(&mut self, a: &[Bit]) -> Bits {
        a.iter().map(|&bit| self.not(bit)).collect()
    }

    /// The sum, and the carry out of it.
    pub fn add(&mut self, a: &[Bit], b: &[Bit], mut carry: Bit) -> (Bits, Bit) {
        let mut add = |(&a, &b)| {
            let (half, generated) = self.half_add(a, b);
            let (sum, propagated) = self.half_add(half, carry);
            carry = self.or(generated, propagated);
            sum
        };
        (a.iter().zip(b).map(&mut add).collect(), carry)
    }

    /// The difference, and whether `a >= b` as unsigned numbers.
    pub fn subtract(&mut self, a: &[Bit], b: &[Bit]) -> (Bits, Bit) {
        let inverted = self.invert(b);
        self.add(a, &inverted, Bit::ONE)
    }

    pub fn negate_if(&mut self, negate: Bit, a: &[Bit]) -> Bits {
        let flipped: Bits = a.iter().map(|&bit| self.xor(bit, negate)).collect();
        self.add(&flipped, &Bits::from_elem(Bit::ZERO, a.len()), negate)
            .0
    }

    pub fn multiply(&mut self, a: &[Bit], b: &[Bit]) -> Bits {
        let mut product = Bits::from_elem(Bit::ZERO, a.len());
        for (shift, &bit) in b.iter().enumerate().filter(|&(_, &bit)| bit != Bit::ZERO) {
            let row: Bits = a[..a.len() - shift]
                .iter()
                .map(|&other| self.and(other, bit))
                .collect();
            let (sum, _) = self.add(&product[shift..], &row, Bit::ZERO);
            product[shift..].copy_from_slice(&sum);
        }
        product
    }

    /// The quotient, rounded toward zero, and the remainder, which has the sign of `a`.
    pub fn divide(&mut self, a: &[Bit], b: &[Bit], signed: bool) -> (Bits, Bits) {
        let sign = |word: &[Bit]| word.last().copied().filter(|_| signed).unwrap_or(Bit::ZERO);
        let (dividend, mut divisor) = (self.negate_if(sign(a), a), self.negate_if(sign(b), b));
        // The running remainder needs only one bit more than the divisor has.
        divisor.truncate(
            divisor
                .iter()
                .rposition(|&bit| bit != Bit::ZERO)
                .map_or(1, |top| top + 1),
        );
        divisor.push(Bit::ZERO);
        let mut remainder = Bits::from_elem(Bit::ZERO, divisor.len());
        let mut quotient = Bits::from_elem(Bit::ZERO, a.len());
        for (place, &bit) in dividend.iter().enumerate().rev() {
            remainder.rotate_right(1);
            remainder[0] = bit;
            let (reduced, fits) = self.subtract(&remainder, &divisor);
            remainder = self.choose(fits, &reduced, &remainder);
            quotient[place] = fits;
        }
        remainder.pop();
        remainder.resize(a.len(), Bit::ZERO);
        let signs_differ = self.xor(sign(a), sign(b));
        (
            self.negate_if(signs_differ, &quotient),
            self.negate_if(sign(a), &remainder),
        )
    }

    pub fn less(&mut self, a: &[Bit], b: &[Bit], signed: bool) -> Bit {
        let mut less = Bit::ZERO;
        for (place, (&x, &y)) in a.iter().zip(b).enumerate() {
            // In the sign bit, 1 is the smaller.
            let (x, y) = if signed && place + 1 == a.len() {
                (y, x)
            } else {
                (x, y)
            };
            let not_x = self.not(x);
            let (strictly, at_most) = (self.and(not_x, y), self.or(not_x, y));
            let kept = self.and(at_most, less);
            less = self.or(strictly, kept);
        }
        less
    }

    pub fn differ(&mut self, a: &[Bit], b: &[Bit]) -> Bit {
        let differences: Bits = a.iter().zip(b).map(|(&a, &b)| self.xor(a, b)).collect();
        self.gate(GateKind::Or, &differences)
    }

    /// The `width` bits of `word` from bit `amount * stride` up, with `fill` for those past its end.
    ///
    /// The longest shift comes first, and each keeps only what the later ones can reach, so that
    /// picking one bit makes a tree and not a whole barrel.
    pub fn window(
        &mut self,
        word: &[Bit],
        amount: &[Bit],
        stride: usize,
        width: usize,
        fill: Bit,
    ) -> Bits {
        let steps = amount.len().min(
            word.len()
                .div_ceil(stride)
                .next_power_of_two()
                .trailing_zeros() as usize,
        );
        let padded = |word: &[Bit], from: usize, length: usize| -> Bits {
            (from..from + length)
                .map(|at| word.get(at).copied().unwrap_or(fill))
                .collect()
        };
        let mut word = Bits::from_slice(word);
        for step in (0..steps).rev() {
            let length = (width + ((1 << step) - 1) * stride).min(word.len());
            word = self.choose(
                amount[step],
                &padded(&word, stride << step, length),
                &padded(&word, 0, length),
            );
        }
        let is_beyond = self.any(&amount[steps..]);
        self.choose(
            is_beyond,
            &Bits::from_elem(fill, width),
            &padded(&word, 0, width),
        )
    }

    pub fn shift_left(&mut self, word: &[Bit], amount: &[Bit]) -> Bits {
        let reversed: Bits = word.iter().rev().copied().collect();
        self.window(&reversed, amount, 1, word.len(), Bit::ZERO)
            .into_iter()
            .rev()
            .collect()
    }
}
