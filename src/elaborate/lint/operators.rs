//! Warns of an operator that does something else in another language, or on another type.

use super::operation::{Makeup, Operand, Operation, written};
use crate::diagnostic::{Code, Diagnostic};
use crate::elaborate::context::Context;
use crate::source::Span;
use crate::syntax::{BinaryOp, ExprId, ExprKind, GateKind, UnaryOp};

/// `month == 4 || 6`, and `4 || 6`
pub(super) fn logical_with_number(operation: Operation) -> Option<Diagnostic> {
    let is_plain = matches!(
        operation.context.tree[operation.right.expr].kind,
        ExprKind::Integer(_) | ExprKind::Literal(_) | ExprKind::Name { .. }
    );
    if !matches!(operation.op, BinaryOp::Logical(_)) || !is_plain {
        return None;
    }
    list_of_values(operation).or_else(|| value_without_comparison(operation))
}

/// Whether it is a constant that is no truth value.
fn is_value(operand: Operand) -> bool {
    match operand.makeup {
        Makeup::Number(value) => {
            value.is_some_and(|value| value > 1) || (2..32).contains(&operand.width)
        }
        Makeup::Parameter(_) => (2..32).contains(&operand.width) || operand.is_vector(),
        Makeup::Net | Makeup::Other => false,
    }
}

fn list_of_values(operation: Operation) -> Option<Diagnostic> {
    let Operation {
        context,
        span,
        op,
        left,
        right,
    } = operation;
    let are_numbers = matches!(
        (left.makeup, right.makeup),
        (Makeup::Number(_), Makeup::Number(_))
    );
    if !are_numbers || !(is_value(left) || is_value(right)) {
        return None;
    }

    let message = format!(
        "`{}` does not list values: `{}` is one truth value, 0 or 1",
        op.symbol(),
        context.quote(span)
    );
    let (first, second) = (context.quoted(left.expr), context.quoted(right.expr));
    let is_case_item = context
        .sources
        .around(span)
        .after
        .trim_start()
        .starts_with(':');
    let help = if is_case_item {
        format!("list the values of a case item with commas: `{first}, {second}:`")
    } else {
        format!("compare with each value, as in `a == {first} || a == {second}`")
    };

    let warning = Diagnostic::new(Code::ConstantCondition, message);
    Some(warning.label(span, "this is a constant").help(help))
}

fn value_without_comparison(operation: Operation) -> Option<Diagnostic> {
    let Operation {
        context,
        op,
        left,
        right,
        ..
    } = operation;
    let symbol = op.symbol();
    let value = context.quoted(right.expr);

    let ExprKind::Binary(comparison, subject, first_value) = context.tree[left.expr].kind else {
        return None;
    };
    // After a comparison with a number, a parameter may well be an option.
    let is_alike = match right.makeup {
        // Programs write `|| 1'b0` and `&& 1`.
        Makeup::Number(value) => {
            right.width > 1 && (op == BinaryOp::Logical(GateKind::Or) || value != Some(1))
        }
        _ => {
            is_value(right)
                && context.symbol(first_value).is_some()
                && op == BinaryOp::Logical(GateKind::Or)
        }
    };
    if !comparison.is_equality() || !is_alike || left.is_constant() {
        return None;
    }

    let subject = written(context, subject, context.span(left.expr));
    let message =
        format!("`{value}` stands alone after `{symbol}`, and is not compared with `{subject}`");
    let place = context.span(right.expr);
    let cure = format!(
        "{subject} {} {}",
        comparison.symbol(),
        context.source(right.expr)
    );
    let warning = Diagnostic::new(Code::ConstantCondition, message)
        .label(place, "this is true unless it is 0")
        .replace(place, &cure, false);
    Some(warning.help(format!(
        "repeat the comparison for each value: `{} {symbol} {cure}`",
        context.quoted(left.expr)
    )))
}

pub(super) fn unintended_operator(operation: Operation) -> Option<Diagnostic> {
    let Operation {
        context,
        span,
        op,
        left,
        right,
    } = operation;
    let warning = |message: String, label: &str| {
        Diagnostic::new(Code::UnintendedOperator, message).label(span, label)
    };

    match op {
        BinaryOp::Bitwise(GateKind::Xor)
            if matches!(context.tree[left.expr].kind, ExprKind::Integer(2 | 10)) =>
        {
            Some(xor_as_power(
                context,
                Code::UnintendedOperator,
                operation.left.expr,
                right.expr,
                span,
            ))
        }
        BinaryOp::ShiftRightSigned if !left.signed && left.makeup == Makeup::Net => {
            let operand = context.quoted(left.expr);
            let message = format!(
                "`{operand}` is unsigned, so `>>>` shifts in zeros and does not keep the sign"
            );
            let help = format!(
                "declare it `signed`, or write `$signed({operand})`; for zeros, write `>>`"
            );
            Some(
                warning(message, "this is the same as `>>`")
                    .label(left.declaration, "declared here")
                    .help(help),
            )
        }
        BinaryOp::Logical(_) => {
            inverted_test(context, left).or_else(|| inverted_test(context, right))
        }
        _ => None,
    }
}

pub(super) fn xor_as_power(
    context: Context,
    code: Code,
    base: ExprId,
    exponent: ExprId,
    span: Span,
) -> Diagnostic {
    let cure = format!(
        "{} ** {}",
        written(context, base, span),
        written(context, exponent, span)
    );
    Diagnostic::new(code, "`^` is XOR in Verilog, not a power")
        .label(span, "this flips bits")
        .rewrite(span, &cure, false)
}

/// The warning for `~vector` as a condition, which holds unless all the bits are 1.
pub(crate) fn inverted_test(context: Context, test: Operand) -> Option<Diagnostic> {
    let ExprKind::Unary(UnaryOp::Invert, operand) = context.tree[test.expr].kind else {
        return None;
    };
    if !test.is_vector() || test.is_constant() {
        return None;
    }

    let span = context.span(test.expr);
    let message = format!(
        "`~` inverts each of the {} bits of `{}`, so this holds unless they are all 1",
        test.width,
        context.quoted(operand)
    );
    let cure = format!("!{}", written(context, operand, span));
    let warning =
        Diagnostic::new(Code::UnintendedOperator, message).label(span, "this is no test for zero");
    Some(warning.rewrite(span, &cure, false))
}

/// The warning for `!vector` where a vector belongs. The vector has `width` bits.
pub(crate) fn negated_vector(
    context: Context,
    code: Code,
    negation: ExprId,
    width: usize,
) -> Option<Diagnostic> {
    let ExprKind::Unary(UnaryOp::Reduce(GateKind::Nor), operand) = context.tree[negation].kind
    else {
        return None;
    };
    let rest = context.source(negation).strip_prefix('!')?;

    let span = context.span(negation);
    let message = format!(
        "`!` tests `{}` for zero and gives 1 bit: it does not invert the {width} bits",
        context.quoted(operand)
    );
    let warning = Diagnostic::new(code, message).label(span, "this is 0 or 1");
    Some(warning.rewrite(span, &format!("~{rest}"), false))
}

/// The warning for a sum of single bits that goes to a single bit.
pub(crate) fn sum_as_or(context: Context, sum: ExprId) -> Diagnostic {
    let span = context.span(sum);
    Diagnostic::new(
        Code::UnintendedOperator,
        "`+` adds in Verilog, and is not OR: in one bit, 1 + 1 is 0",
    )
    .label(span, "the carry is lost")
    .help("write `|` for OR and `&` for AND; for the sum, write `^` or widen the target")
}
