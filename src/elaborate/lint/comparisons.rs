//! Warns of a comparison with a constant that the widths alone decide.

use super::numbers::MeantAsBits;
use super::operation::{Makeup, Operand, Operation};
use crate::diagnostic::{Code, Diagnostic};
use crate::support::text::counted;
use crate::syntax::{BinaryOp, ExprKind, GateKind, Logic, UnaryOp};

/// Wider nets hold any constant that is looked at.
const WIDEST_NET: usize = 61;

/// A comparison, turned so that its constant is on the right.
struct Comparison<'a> {
    operation: Operation<'a>,
    subject: Operand,
    op: BinaryOp,
    constant: Operand,
}

pub(super) fn constant_comparison(operation: Operation) -> Option<Diagnostic> {
    let Operation {
        op, left, right, ..
    } = operation;
    let (subject, op, constant) = match (left.is_constant(), right.is_constant()) {
        _ if !op.is_comparison() => return None,
        (false, true) => (left, op, right),
        (true, false) => (right, mirrored(op), left),
        _ => return None,
    };

    let comparison = Comparison {
        operation,
        subject,
        op,
        constant,
    };
    comparison
        .with_unknown_digit()
        .or_else(|| comparison.below_zero())
        .or_else(|| comparison.out_of_range())
        .or_else(|| comparison.outside_mask())
        .or_else(|| comparison.inverted_after_padding())
}

fn mirrored(op: BinaryOp) -> BinaryOp {
    match op {
        BinaryOp::Less => BinaryOp::Greater,
        BinaryOp::LessEqual => BinaryOp::GreaterEqual,
        BinaryOp::Greater => BinaryOp::Less,
        BinaryOp::GreaterEqual => BinaryOp::LessEqual,
        _ => op,
    }
}

impl Comparison<'_> {
    fn subject_text(&self) -> String {
        self.operation.context.quoted(self.subject.expr)
    }

    /// In words, the result when the subject is less than the constant, or else greater.
    fn result(&self, is_less: bool) -> String {
        let holds = match self.op {
            BinaryOp::Less | BinaryOp::LessEqual => is_less,
            BinaryOp::Greater | BinaryOp::GreaterEqual => !is_less,
            op => matches!(op, BinaryOp::NotEqual | BinaryOp::NotIdentical),
        };
        let text = self.operation.context.quote(self.operation.span);
        format!(
            "`{text}` is {} true",
            if holds { "always" } else { "never" }
        )
    }

    fn warning(&self, message: String, label: impl Into<String>) -> Diagnostic {
        Diagnostic::new(Code::ConstantCondition, message)
            .label(self.operation.span, label)
            .label(self.subject.declaration, "declared here")
    }

    /// `a == 4'b1x0x`
    fn with_unknown_digit(&self) -> Option<Diagnostic> {
        let context = self.operation.context;
        let ExprKind::Literal(literal) = context.tree[self.constant.expr].kind else {
            return None;
        };
        let is_unknown = |digit: &Logic| matches!(digit, Logic::Unknown | Logic::HighZ);
        if self.op != BinaryOp::Equal || !context.tree[literal].digits.iter().any(is_unknown) {
            return None;
        }

        let message = format!(
            "an `x`, `z` or `?` is no wildcard for `==`, so {}",
            self.result(true)
        );
        let help = "compare only the bits that matter, or use a `casez` with `?` for the others";
        Some(
            self.warning(message, "where the other bits match, this is `x`")
                .help(help),
        )
    }

    /// `difference < 0`
    fn below_zero(&self) -> Option<Diagnostic> {
        let context = self.operation.context;
        let is_sign_test = matches!(self.op, BinaryOp::Less | BinaryOp::GreaterEqual)
            && self.constant.makeup == Makeup::Number(Some(0));
        if !is_sign_test || self.subject.signed && self.constant.signed {
            return None;
        }
        if self.subject.signed {
            let zero = context.span(self.constant.expr);
            let message = format!(
                "`{}` is unsigned, which makes the comparison unsigned, so {}",
                context.quote(zero),
                self.result(false)
            );
            return Some(
                self.warning(message, "one unsigned operand is enough for that")
                    .rewrite(zero, "0", false),
            );
        }

        // In `x >= 0 && x < 640` the first half is there for the reader.
        let after = context.sources.around(self.operation.span).after;
        if self.op == BinaryOp::GreaterEqual
            && after
                .trim_start_matches([')', ' ', '\t', '\r', '\n'])
                .starts_with('&')
        {
            return None;
        }

        let subject = self.subject_text();
        let help = match context.tree[self.subject.expr].kind {
            ExprKind::Binary(BinaryOp::Subtract, a, b) => {
                format!(
                    "compare the operands: `{} {} {}`",
                    context.quoted(a),
                    self.op.symbol(),
                    context.quoted(b)
                )
            }
            _ => format!("declare it `signed`, or write `$signed({subject})`"),
        };
        let message = format!("`{subject}` is unsigned, so {}", self.result(false));
        Some(
            self.warning(message, "an unsigned value is never negative")
                .help(help),
        )
    }

    /// `s == 10`, where `s` has two bits.
    fn out_of_range(&self) -> Option<Diagnostic> {
        let Self {
            subject, constant, ..
        } = *self;
        if subject.makeup != Makeup::Net || subject.width > WIDEST_NET {
            return None;
        }
        let context = self.operation.context;
        let name = self.subject_text();
        let bits = counted(subject.width, "bit");

        // An unsigned constant makes the comparison unsigned, and a narrow one is padded.
        let is_signed = subject.signed && constant.signed;
        let value = constant.value()?;
        if value < 0 && !is_signed {
            let message = format!("`{name}` is unsigned, so {}", self.result(true));
            let warning = self.warning(message, "the negative number becomes a very large one");
            let help = format!("declare it `signed`, or write `$signed({name})`");
            return (subject.width < constant.width && !subject.signed).then(|| warning.help(help));
        }
        if subject.signed && !is_signed {
            return None;
        }

        let greatest = (1 << (subject.width - usize::from(is_signed))) - 1;
        // `address < DEPTH` is the usual guard, whatever the depth.
        let slack =
            i64::from(self.op.is_order() && matches!(constant.makeup, Makeup::Parameter(_)));
        if value <= greatest + slack {
            return None;
        }

        let result = self.result(true);
        if let Some(literal) = MeantAsBits::find(context, constant.expr, subject.width) {
            let warning = literal.warning(context, Code::ConstantCondition, &result);
            return Some(warning.label(context.span(subject.expr), bits));
        }

        let needed = value.ilog2() as usize + 1 + usize::from(is_signed);
        let message = format!("`{name}` has only {bits} and cannot reach {value}, so {result}");
        let warning = self.warning(message, format!("`{name}` is at most {greatest}"));
        Some(warning.help(format!(
            "give it {needed} bits, as in `[{}:0]`, or compare it with a smaller number",
            needed - 1
        )))
    }

    /// `(flags & 4) == 1`
    fn outside_mask(&self) -> Option<Diagnostic> {
        let context = self.operation.context;
        let ExprKind::Binary(BinaryOp::Bitwise(GateKind::And), _, mask) =
            context.tree[self.subject.expr].kind
        else {
            return None;
        };
        let Makeup::Number(Some(value)) = self.constant.makeup else {
            return None;
        };

        let is_kept = |place: usize| match context.tree[mask].kind {
            ExprKind::Integer(mask) => i64::from(mask) >> place & 1 == 1,
            ExprKind::Literal(mask) => {
                context.tree[mask].signed
                    || context.tree[mask]
                        .digits
                        .get(place)
                        .unwrap_or(&context.tree[mask].fill)
                        != &Logic::Zero
            }
            _ => true,
        };
        let lost = (0..WIDEST_NET).find(|&place| value >> place & 1 == 1 && !is_kept(place));
        let lost = lost.filter(|_| self.op.is_equality() && value > 0)?;

        let message = format!(
            "the mask `{}` clears bit {lost}, so {}",
            context.quoted(mask),
            self.result(true)
        );
        let help = format!(
            "to test for the masked bits, write `({}) != 0`",
            self.subject_text()
        );
        Some(
            self.warning(message, format!("this needs bit {lost} to be 1"))
                .help(help),
        )
    }

    /// `~a == 0`, where the 32 bits of the number widen `a` before it is inverted.
    fn inverted_after_padding(&self) -> Option<Diagnostic> {
        let context = self.operation.context;
        let Self {
            subject, constant, ..
        } = *self;
        let ExprKind::Unary(UnaryOp::Invert, operand) = context.tree[subject.expr].kind else {
            return None;
        };
        context.tree.base_name(operand)?;
        let ExprKind::Integer(value) = context.tree[constant.expr].kind else {
            return None;
        };
        if !self.op.is_equality() || subject.signed || subject.width >= constant.width {
            return None;
        }

        let span = context.span(constant.expr);
        let message = format!(
            "`{}` is widened to 32 bits before it is inverted, so {}",
            self.subject_text(),
            self.result(false)
        );
        let warning = self.warning(
            message,
            "a number without a width has 32 bits, and `~` makes the padding ones",
        );
        Some(warning.rewrite(span, &format!("{}'d{value}", subject.width), false))
    }
}
