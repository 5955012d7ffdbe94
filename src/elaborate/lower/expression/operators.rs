//! The gates of each operator, once its operands have their final widths.

use crate::diagnostic::{Code, Diagnostic, Reported};
use crate::elaborate::cells::{Bit, Bits, Cell, Cells, Word, integer_bits};
use crate::elaborate::lower::gate_logic::gate_output;
use crate::elaborate::report::{Cost, Reporter};
use crate::elaborate::scope::Mode;
use crate::source::Span;
use crate::syntax::{BinaryOp, UnaryOp};

/// Constants up to this width are multiplied and divided as machine integers.
const WIDEST_MACHINE_OPERAND: usize = 60;

/// An adder is the costliest of the operators that are linear in their width.
const CELLS_PER_ADDER_BIT: usize = 9;
/// An estimate for each pair of operand bits in a multiplier or divider.
const CELLS_PER_PRODUCT_BIT: usize = 6;
/// Two ANDs and an OR.
pub(super) const CELLS_PER_MULTIPLEXER: usize = 3;

/// Makes the gates of one operator. It looks up no names.
pub(super) struct Operators<'a, 'm> {
    pub cells: &'a mut Cells,
    pub reporter: &'a mut Reporter<'m>,
    /// The value that the user chose for `x`.
    pub x_as: Option<bool>,
    /// Whether an undefined result is to be an `x`.
    pub has_dont_cares: bool,
    /// Whether the warning for an undefined result would most likely be noise.
    pub is_likely_defined: bool,
    pub mode: Mode,
    /// The operator, with its operands.
    pub span: Span,
}

impl Operators<'_, '_> {
    pub fn unary(&mut self, op: UnaryOp, operand: &[Bit]) -> Bits {
        match op {
            UnaryOp::Plus => Bits::from_slice(operand),
            UnaryOp::Minus => self.cells.negate_if(Bit::ONE, operand),
            UnaryOp::Invert => self.cells.invert(operand),
            UnaryOp::Reduce(gate) => one_bit(gate_output(self.cells, gate, operand)),
        }
    }

    pub fn conditional(&mut self, condition: &[Bit], then: &[Bit], otherwise: &[Bit]) -> Bits {
        let select = self.cells.any(condition);
        self.cells.choose_switched(select, then, otherwise)
    }

    pub fn binary(&mut self, op: BinaryOp, a: Word, b: Word) -> Result<Bits, Reported> {
        if let Some(bits) = machine_arithmetic(op, a, b) {
            return Ok(bits);
        }
        self.reporter
            .spend(cost(op, a, b), self.cells.len(), self.span)?;

        let cells = &mut *self.cells;
        Ok(match op {
            BinaryOp::Bitwise(gate) => {
                let pairs = a.bits.iter().zip(b.bits);
                pairs
                    .map(|(&a, &b)| gate_output(cells, gate, &[a, b]))
                    .collect()
            }
            BinaryOp::Logical(gate) => {
                let truths = [cells.any(a.bits), cells.any(b.bits)];
                one_bit(gate_output(cells, gate, &truths))
            }

            BinaryOp::Add => cells.add(a.bits, b.bits, Bit::ZERO).bits,
            BinaryOp::Subtract => cells.subtract(a.bits, b.bits).bits,
            BinaryOp::Multiply => cells.multiply(a.bits, b.bits),
            BinaryOp::Divide => {
                let quotient = cells.divide(a, b).quotient;
                self.unless_divisor_is_zero(quotient, b.bits)
            }
            BinaryOp::Remainder => {
                let remainder = cells.divide(a, b).remainder;
                self.unless_divisor_is_zero(remainder, b.bits)
            }
            BinaryOp::Power => self.power(a, b)?,

            BinaryOp::ShiftLeft => cells.shift_left(a.bits, b.bits),
            BinaryOp::ShiftRight => cells.shift_right(a.bits, b.bits, Bit::ZERO),
            BinaryOp::ShiftRightSigned => cells.shift_right(a.bits, b.bits, a.sign()),

            BinaryOp::Less => one_bit(cells.less(a, b)),
            BinaryOp::Greater => one_bit(cells.less(b, a)),
            BinaryOp::NotEqual => one_bit(cells.differ(a.bits, b.bits)),
            BinaryOp::GreaterEqual => opposite(cells.less(a, b), cells),
            BinaryOp::LessEqual => opposite(cells.less(b, a), cells),
            BinaryOp::NotIdentical => one_bit(cells.differ_exactly(a.bits, b.bits)),
            BinaryOp::Identical => opposite(cells.differ_exactly(a.bits, b.bits), cells),
            BinaryOp::Equal => opposite(cells.differ(a.bits, b.bits), cells),
        })
    }

    /// The result of a division, which Verilog leaves undefined where the divisor is 0.
    fn unless_divisor_is_zero(&mut self, result: Bits, divisor: &[Bit]) -> Bits {
        match self.cells.any(divisor) {
            Bit::ONE => result,
            Bit::ZERO => {
                self.defer_undefined("this divides by zero");
                result
            }
            is_nonzero => {
                let fill = self.undefined_bit("the divisor may be 0");
                let undefined = Bits::from_elem(fill, result.len());
                self.cells.choose(is_nonzero, &result, &undefined)
            }
        }
    }

    /// `**`, by table 5-6 of the standard.
    fn power(&mut self, base: Word, exponent: Word) -> Result<Bits, Reported> {
        if exponent.sign() != Bit::ZERO {
            return self.negative_power(base, exponent);
        }

        // Each bit of the exponent stands for one of the base's repeated squares.
        let length = exponent
            .bits
            .iter()
            .rposition(|&bit| bit != Bit::ZERO)
            .map_or(0, |top| top + 1);
        let mut result = integer_bits(1, base.bits.len());
        let mut square = Bits::from_slice(base.bits);

        for (place, &bit) in exponent.bits[..length].iter().enumerate() {
            if place > 0 {
                square = self.multiply(&square, &square)?;
            }
            if bit != Bit::ZERO {
                let product = self.multiply(&result, &square)?;
                result = self.cells.choose(bit, &product, &result);
            }
        }
        Ok(result)
    }

    fn negative_power(&mut self, base: Word, exponent: Word) -> Result<Bits, Reported> {
        let (Some(base_value), Some(_)) = (base.value(), exponent.value()) else {
            let error =
                Diagnostic::new(Code::NotConstant, "this power may have a negative exponent")
                    .label(self.span, "that works only on constants")
                    .help("make the exponent unsigned, with `$unsigned`");
            return Err(self.reporter.report(error));
        };

        if base_value == 0 {
            self.defer_undefined("this raises 0 to a negative power");
        }
        let is_odd = exponent.bits[0] == Bit::ONE;
        let value = match base_value {
            -1 if is_odd => -1,
            -1 | 1 => 1,
            _ => 0,
        };
        Ok(integer_bits(value, base.bits.len()))
    }

    fn multiply(&mut self, a: &[Bit], b: &[Bit]) -> Result<Bits, Reported> {
        self.binary(BinaryOp::Multiply, Word::unsigned(a), Word::unsigned(b))
    }

    /// What stands for the `x` that Verilog gives for some inputs only. `when` says for which.
    pub fn undefined_bit(&mut self, when: &str) -> Bit {
        if self.has_dont_cares && self.mode == Mode::Wiring {
            return self.cells.push(Cell::Unknown);
        }

        if self.x_as.is_none() && !self.mode.is_constant() {
            let message = format!("{when}, and gatesat then takes the result as 0");
            let warning = Diagnostic::new(Code::UndefinedResult, message)
                .label(self.span, "Verilog gives `x` in that case")
                .help("`--x-as 0` or `--x-as 1` chooses the value, and ends this warning");
            self.reporter
                .report(warning.pedantic_if(self.is_likely_defined));
        }
        Bit::from(self.x_as.unwrap_or(false))
    }

    /// A result that is undefined for all inputs is an error, if it is used.
    fn defer_undefined(&mut self, message: &str) {
        let error = Diagnostic::new(Code::BadExpression, message)
            .label(self.span, "the result is undefined")
            .help("check the constants in it");
        self.reporter.defer(error);
    }
}

fn one_bit(bit: Bit) -> Bits {
    Bits::from_elem(bit, 1)
}

fn opposite(comparison: Bit, cells: &mut Cells) -> Bits {
    one_bit(cells.not(comparison))
}

/// An operator on constants takes as many steps as on nets, but it folds and leaves no cells.
fn cost(op: BinaryOp, a: Word, b: Word) -> Cost {
    let width = a.bits.len();
    let steps = match op {
        BinaryOp::Multiply | BinaryOp::Divide | BinaryOp::Remainder => {
            width.saturating_mul(width) * CELLS_PER_PRODUCT_BIT
        }
        BinaryOp::ShiftLeft | BinaryOp::ShiftRight | BinaryOp::ShiftRightSigned => {
            let stages = width.max(1).ilog2() as usize + 2;
            width * stages * CELLS_PER_MULTIPLEXER
        }
        _ => width * CELLS_PER_ADDER_BIT,
    };

    let folds = a.is_constant() && b.is_constant();
    let cells = if folds { 0 } else { steps };
    Cost { steps, cells }
}

/// The product, quotient or remainder of small constants. Index arithmetic in a generate loop is
/// too frequent to go through a folded multiplier.
fn machine_arithmetic(op: BinaryOp, a: Word, b: Word) -> Option<Bits> {
    let value = |word: Word| {
        if word.bits.len() > WIDEST_MACHINE_OPERAND {
            return None;
        }
        word.value()
    };

    let result = match op {
        BinaryOp::Multiply => value(a)?.wrapping_mul(value(b)?),
        BinaryOp::Divide => value(a)?.checked_div(value(b)?)?,
        BinaryOp::Remainder => value(a)?.checked_rem(value(b)?)?,
        _ => return None,
    };
    Some(integer_bits(result, a.bits.len()))
}
