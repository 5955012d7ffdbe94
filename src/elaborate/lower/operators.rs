//! The gates of each operator, once its operands have their final widths.

use crate::diagnostic::{Code, Diagnostic, Reported};
use crate::elaborate::cells::builder::{Bit, Bits, integer_bits, integer_value};
use crate::elaborate::module::{Mode, ModuleBuilder};
use crate::source::Span;
use crate::syntax::{BinaryOp, ExprId, ExprKind, UnaryOp};

/// Bits, and whether they are signed.
type Word<'a> = (&'a [Bit], bool);

impl ModuleBuilder<'_, '_> {
    pub fn operate(&mut self, expr: ExprId, parts: &[Word]) -> Result<Bits, Reported> {
        let crate::syntax::Expr { kind, span } = self.design.tree[expr];
        self.cells.span = span;
        Ok(match (kind, parts) {
            (ExprKind::Unary(UnaryOp::Minus, _), [a]) => self.cells.negate_if(Bit::ONE, a.0),
            (ExprKind::Unary(UnaryOp::Invert, _), [a]) => self.cells.invert(a.0),
            (ExprKind::Unary(UnaryOp::Reduce(gate), _), [a]) => {
                Bits::from_elem(self.cells.gate(gate, a.0), 1)
            }
            (ExprKind::Binary(op, ..), &[a, b]) => self.binary(op, a, b, span)?,
            (ExprKind::Conditional { .. }, [condition, a, b]) => {
                let select = self.cells.any(condition.0);
                self.cells.choose(select, a.0, b.0)
            }
            (ExprKind::Replicate(count, _), [a]) => {
                a.0.repeat(self.integer(count, "the count of a replication")? as usize)
                    .into()
            }
            // A concatenation, or an operator that changes only the sign.
            _ => parts
                .iter()
                .rev()
                .flat_map(|part| part.0)
                .copied()
                .collect(),
        })
    }

    fn binary(
        &mut self,
        op: BinaryOp,
        (a, signed): Word,
        (b, b_signed): Word,
        span: Span,
    ) -> Result<Bits, Reported> {
        let width = a.len();
        let steps = match op {
            BinaryOp::Multiply | BinaryOp::Divide | BinaryOp::Remainder => {
                if let Some(bits) = small_product(op, a, b, signed) {
                    return Ok(bits);
                }
                width.saturating_mul(width) * 6
            }
            BinaryOp::ShiftLeft | BinaryOp::ShiftRight | BinaryOp::ShiftRightSigned => {
                width * (width.max(1).ilog2() as usize + 2) * 3
            }
            _ => width * 9,
        };
        self.spend(
            steps,
            if a.iter().chain(b).all(|bit| bit.constant().is_some()) {
                0
            } else {
                steps
            },
            span,
        )?;
        let cells = &mut self.cells;
        let bit = match op {
            BinaryOp::Bitwise(gate) => {
                return Ok(a
                    .iter()
                    .zip(b)
                    .map(|(&a, &b)| cells.gate(gate, &[a, b]))
                    .collect());
            }
            BinaryOp::Add => return Ok(cells.add(a, b, Bit::ZERO).0),
            BinaryOp::Subtract => return Ok(cells.subtract(a, b).0),
            BinaryOp::Multiply => return Ok(cells.multiply(a, b)),
            BinaryOp::Divide | BinaryOp::Remainder => {
                return Ok(self.divide(op, a, b, signed, span));
            }
            BinaryOp::Power => return self.power((a, signed), (b, b_signed), span),
            BinaryOp::ShiftLeft => return Ok(cells.shift_left(a, b)),
            BinaryOp::ShiftRight | BinaryOp::ShiftRightSigned => {
                let fill = if signed && op == BinaryOp::ShiftRightSigned {
                    a[width - 1]
                } else {
                    Bit::ZERO
                };
                return Ok(cells.window(a, b, 1, width, fill));
            }
            BinaryOp::Logical(gate) => {
                let truths = [cells.any(a), cells.any(b)];
                cells.gate(gate, &truths)
            }
            BinaryOp::Less | BinaryOp::GreaterEqual => cells.less(a, b, signed),
            BinaryOp::Greater | BinaryOp::LessEqual => cells.less(b, a, signed),
            BinaryOp::Equal | BinaryOp::NotEqual => cells.differ(a, b),
        };
        let is_opposite = matches!(
            op,
            BinaryOp::GreaterEqual | BinaryOp::LessEqual | BinaryOp::Equal
        );
        Ok(Bits::from_elem(
            if is_opposite { cells.not(bit) } else { bit },
            1,
        ))
    }

    fn divide(&mut self, op: BinaryOp, a: &[Bit], b: &[Bit], signed: bool, span: Span) -> Bits {
        let (quotient, remainder) = self.cells.divide(a, b, signed);
        let result = if op == BinaryOp::Divide {
            quotient
        } else {
            remainder
        };
        match self.cells.any(b) {
            Bit::ONE => result,
            Bit::ZERO => {
                self.fault = Some(Box::new(undefined("this divides by zero", span)));
                result
            }
            is_nonzero => {
                let fill = self.undefined_bit("the divisor may be 0", span);
                self.cells
                    .choose(is_nonzero, &result, &Bits::from_elem(fill, a.len()))
            }
        }
    }

    /// What stands for the `x` that Verilog gives for some inputs only.
    pub fn undefined_bit(&mut self, when: &str, span: Span) -> Bit {
        if self.design.x_as.is_none() && !matches!(self.mode, Mode::Constant(_)) {
            let warning = Diagnostic::new(
                Code::UndefinedResult,
                format!("{when}, and gatesat then takes the result as 0"),
            )
            .label(span, "Verilog gives `x` in that case")
            .help("`--x-as 0` or `--x-as 1` chooses the value, and ends this warning");
            self.report(warning);
        }
        self.design.x_as.unwrap_or(false).into()
    }

    /// By table 5-6 of the standard.
    fn power(
        &mut self,
        (base, signed): Word,
        exponent: Word,
        span: Span,
    ) -> Result<Bits, Reported> {
        let width = base.len();
        let (Some(number), Some(times)) = (
            integer_value(base, signed),
            integer_value(exponent.0, exponent.1),
        ) else {
            let diagnostic = Diagnostic::new(Code::NotConstant, "`**` works only on constants")
                .label(span, "this depends on a net");
            return Err(self.report(
                diagnostic.help("write `a * a` for a square, and `1 << n` for a power of two"),
            ));
        };
        if times < 0 {
            self.fault = (number == 0)
                .then(|| Box::new(undefined("this raises 0 to a negative power", span)));
            let is_odd = exponent.0[0] == Bit::ONE;
            return Ok(integer_bits(
                if number.abs() != 1 {
                    0
                } else if is_odd {
                    number
                } else {
                    1
                },
                width,
            ));
        }
        let mut result = integer_bits(1, width);
        for &bit in exponent.0.iter().rev().skip_while(|&&bit| bit == Bit::ZERO) {
            result = self.binary(BinaryOp::Multiply, (&result, false), (&result, false), span)?;
            if bit == Bit::ONE {
                result = self.binary(BinaryOp::Multiply, (&result, false), (base, false), span)?;
            }
        }
        Ok(result)
    }
}

fn undefined(message: &str, span: Span) -> Diagnostic {
    Diagnostic::new(Code::BadExpression, message)
        .label(span, "the result is undefined")
        .help("check the constants in it")
}

/// Index arithmetic in a generate loop is too frequent to go through a folded multiplier.
fn small_product(op: BinaryOp, a: &[Bit], b: &[Bit], signed: bool) -> Option<Bits> {
    let value = |bits: &[Bit]| {
        (bits.len() <= 60)
            .then(|| integer_value(bits, signed))
            .flatten()
    };
    let (x, y) = (value(a)?, value(b)?);
    let result = match op {
        BinaryOp::Divide => x.checked_div(y)?,
        BinaryOp::Remainder => x.checked_rem(y)?,
        _ => x.wrapping_mul(y),
    };
    Some(integer_bits(result, a.len()))
}
