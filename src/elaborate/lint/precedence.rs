//! Warns where operators group in another way than the text suggests.

use super::operation::{Bare, Makeup, Operand, Operation, bare_operator, written};
use super::width_messages::narrow_operand;
use crate::diagnostic::{Code, Diagnostic};
use crate::elaborate::context::Context;
use crate::source::Span;
use crate::syntax::{BinaryOp, ExprId, ExprKind, GateKind, UnaryOp};

pub(super) fn precedence_trap(operation: Operation) -> Option<Diagnostic> {
    match operation.op {
        BinaryOp::Bitwise(_) => comparison_under_mask(operation),
        BinaryOp::ShiftLeft | BinaryOp::ShiftRight => sum_under_shift(operation),
        op if op.is_comparison() => {
            chained_comparison(operation).or_else(|| negated_operand(operation))
        }
        _ => None,
    }
}

/// The warning that `first` is worked out before `later`.
fn binds_tighter(
    context: Context,
    whole: Span,
    first: ExprId,
    tight: &str,
    loose: &str,
) -> Diagnostic {
    let message = format!(
        "`{tight}` binds tighter than `{loose}`, so `{}` is worked out first",
        context.quoted(first)
    );
    Diagnostic::new(Code::Precedence, message)
        .label(whole, "this groups in another way than it reads")
}

/// The two operands of a bare operator, each with its brackets.
fn operand_texts(context: Context, expr: ExprId, bare: &Bare) -> (String, String) {
    let outer = context.span(expr);
    (
        written(context, bare.left, outer),
        written(context, bare.right, outer),
    )
}

/// `a & 3 == 0`, and `0 == a & 3`
fn comparison_under_mask(operation: Operation) -> Option<Diagnostic> {
    let Operation {
        context,
        span,
        left,
        right,
        ..
    } = operation;
    let comparison_in = |operand| {
        operation
            .bare(operand)
            .filter(|bare| bare.op.is_comparison())
    };
    let mask = operation.op.symbol();

    let (comparison, bare, cure) =
        if let Some(bare) = comparison_in(right).filter(|_| left.is_vector()) {
            let (first, second) = operand_texts(context, right.expr, &bare);
            let cure = format!(
                "({} {mask} {first}) {} {second}",
                operation.written(left),
                bare.op.symbol()
            );
            (right, bare, cure)
        } else {
            let bare = comparison_in(left).filter(|_| right.is_vector())?;
            let (first, second) = operand_texts(context, left.expr, &bare);
            let cure = match (operation.op, right.makeup, context.tree[bare.right].kind) {
                (
                    BinaryOp::Bitwise(GateKind::Or),
                    Makeup::Number(_),
                    ExprKind::Integer(_) | ExprKind::Literal(_),
                ) => {
                    format!(
                        "{} || {first} {} {}",
                        operation.written(left),
                        bare.op.symbol(),
                        operation.written(right)
                    )
                }
                _ => format!(
                    "{first} {} ({second} {mask} {})",
                    bare.op.symbol(),
                    operation.written(right)
                ),
            };
            (left, bare, cure)
        };

    let mut warning = binds_tighter(context, span, comparison.expr, bare.op.symbol(), mask)
        .rewrite(span, &cure, false);
    // Its widths give it away too, and scripts know it by that code.
    if narrow_operand(operation).is_some() {
        warning.code = Code::WidthMismatch;
    }
    Some(warning)
}

/// `a << 4 + b`, and `a + b << 4`. In `1 << WIDTH - 1` the grouping is meant.
fn sum_under_shift(operation: Operation) -> Option<Diagnostic> {
    let Operation {
        context,
        span,
        left,
        right,
        ..
    } = operation;
    let sum_in = |operand: Operand| {
        operation
            .bare(operand)
            .filter(|bare| bare.op == BinaryOp::Add && !operand.is_constant())
    };
    let is_number = |expr: ExprId| {
        matches!(
            context.tree[expr].kind,
            ExprKind::Integer(_) | ExprKind::Literal(_)
        )
    };
    let shift = operation.op.symbol();

    let (sum, cure) = if let Some(bare) = sum_in(right).filter(|bare| is_number(bare.left)) {
        let (amount, term) = operand_texts(context, right.expr, &bare);
        (
            right,
            format!("({} {shift} {amount}) + {term}", operation.written(left)),
        )
    } else {
        let bare = sum_in(left)
            .filter(|bare| operation.op == BinaryOp::ShiftLeft && !is_number(bare.right))?;
        let (term, shifted) = operand_texts(context, left.expr, &bare);
        (
            left,
            format!("{term} + ({shifted} {shift} {})", operation.written(right)),
        )
    };
    Some(binds_tighter(context, span, sum.expr, "+", shift).rewrite(span, &cure, false))
}

/// `low < a < high`, and `a == b == c`
fn chained_comparison(operation: Operation) -> Option<Diagnostic> {
    let Operation {
        context,
        span,
        op,
        left,
        right,
    } = operation;
    let bare = operation.bare(left).filter(|bare| {
        bare.op.is_order() && op.is_order() || bare.op.is_equality() && op.is_equality()
    })?;

    let (_, middle) = operand_texts(context, left.expr, &bare);
    let last = operation.written(right);
    let cure = format!(
        "{} && {middle} {} {last}",
        operation.written(left),
        op.symbol()
    );

    let message = format!(
        "comparisons do not chain: this compares the 0 or 1 of `{}` with `{}`",
        context.quoted(left.expr),
        context.quoted(right.expr)
    );
    let warning = Diagnostic::new(Code::Precedence, message)
        .label(span, "two comparisons need `&&` between them");
    Some(warning.rewrite(span, &cure, false))
}

/// `!a == 3`
fn negated_operand(operation: Operation) -> Option<Diagnostic> {
    let Operation {
        context,
        span,
        op,
        left,
        right,
    } = operation;
    let ExprKind::Unary(UnaryOp::Reduce(GateKind::Nor), operand) = context.tree[left.expr].kind
    else {
        return None;
    };
    if !right.is_vector() || !operation.written(left).starts_with('!') {
        return None;
    }

    let operand = written(context, operand, context.span(left.expr));
    let cure = format!("!({operand} {} {})", op.symbol(), operation.written(right));
    Some(binds_tighter(context, span, left.expr, "!", op.symbol()).rewrite(span, &cure, false))
}

/// `total + carry ? a : b`, whose condition is all of the sum. `is_one_bit` judges a term of that.
pub(crate) fn sum_as_condition(
    context: Context,
    choice: ExprId,
    is_one_bit: impl Fn(ExprId) -> bool,
) -> Option<Diagnostic> {
    let span = context.span(choice);
    let ExprKind::Conditional { condition, .. } = context.tree[choice].kind else {
        return None;
    };

    let bare = bare_operator(context, condition, span)?;
    let is_arithmetic = matches!(
        bare.op,
        BinaryOp::Add | BinaryOp::Subtract | BinaryOp::Multiply | BinaryOp::Bitwise(_)
    );
    if !is_arithmetic || is_one_bit(bare.left) || !is_one_bit(bare.right) {
        return None;
    }

    let (first, test) = operand_texts(context, condition, &bare);
    let branches = context
        .sources
        .text(context.span(condition).after().to(span));
    let cure = format!("{first} {} ({test}{branches})", bare.op.symbol());
    Some(
        binds_tighter(context, span, condition, bare.op.symbol(), "?:").rewrite(span, &cure, false),
    )
}
