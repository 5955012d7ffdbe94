//! An operator with its operands, as the checks on expressions see it.

use super::comparisons::constant_comparison;
use super::operators::{logical_with_number, unintended_operator};
use super::precedence::precedence_trap;
use super::widths::NaturalWidth;
use crate::diagnostic::Diagnostic;
use crate::elaborate::context::Context;
use crate::source::Span;
use crate::syntax::{BinaryOp, ExprId, ExprKind};

/// What an operand is made of.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Makeup {
    /// A net, a select of one or a concatenation of those, whose bits may have any values.
    Net,
    /// Only numbers. The value is given if it is small and has no `x`.
    Number(Option<i64>),
    /// The module's parameters, and perhaps numbers. In another instance it may have another value.
    Parameter(Option<i64>),
    Other,
}

/// An operand, by itself and before any context widens it.
#[derive(Clone, Copy)]
pub(crate) struct Operand {
    pub expr: ExprId,
    pub width: usize,
    pub signed: bool,
    pub natural: NaturalWidth,
    pub makeup: Makeup,
    /// Where it is declared, if it is a whole net, and else [`Span::NONE`].
    pub declaration: Span,
}

impl Operand {
    pub(super) fn is_constant(self) -> bool {
        matches!(self.makeup, Makeup::Number(_) | Makeup::Parameter(_))
    }

    pub(super) fn value(self) -> Option<i64> {
        match self.makeup {
            Makeup::Number(value) | Makeup::Parameter(value) => value,
            Makeup::Net | Makeup::Other => None,
        }
    }

    /// Whether more than its lowest bit matters.
    pub(super) fn is_vector(self) -> bool {
        self.natural.least > 1
    }
}

/// A binary operator where it is written.
#[derive(Clone, Copy)]
pub(crate) struct Operation<'a> {
    pub context: Context<'a>,
    /// With any brackets around the operands.
    pub span: Span,
    pub op: BinaryOp,
    pub left: Operand,
    pub right: Operand,
}

/// A binary operator that is an operand, and has no brackets around it.
pub(super) struct Bare {
    pub op: BinaryOp,
    pub left: ExprId,
    pub right: ExprId,
}

impl Operation<'_> {
    /// The warning, if it is surely not what the writer meant.
    pub fn check(self) -> Option<Diagnostic> {
        precedence_trap(self)
            .or_else(|| constant_comparison(self))
            .or_else(|| logical_with_number(self))
            .or_else(|| unintended_operator(self))
    }

    pub(super) fn bare(self, operand: Operand) -> Option<Bare> {
        bare_operator(self.context, operand.expr, self.span)
    }

    /// The text of the operand, with the brackets that it has.
    pub(super) fn written(self, operand: Operand) -> String {
        written(self.context, operand.expr, self.span)
    }
}

/// `outer` is the span of the operator that `expr` is the first or last operand of. Brackets leave
/// no trace in the tree, but that span reaches past them.
pub(super) fn bare_operator(context: Context, expr: ExprId, outer: Span) -> Option<Bare> {
    match context.tree[expr].kind {
        ExprKind::Binary(op, left, right) if !is_bracketed(context, expr, outer) => {
            Some(Bare { op, left, right })
        }
        _ => None,
    }
}

fn is_bracketed(context: Context, expr: ExprId, outer: Span) -> bool {
    let own = context.span(expr);
    own.start != outer.start && own.end != outer.end
}

/// As [`Operation::written`], for an operand of the operator at `outer`.
pub(super) fn written(context: Context, expr: ExprId, outer: Span) -> String {
    let text = context.source(expr);
    if is_bracketed(context, expr, outer) {
        format!("({text})")
    } else {
        text.into()
    }
}
