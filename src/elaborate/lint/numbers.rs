//! Patterns of bits that are written as strings, or as decimal numbers.

use crate::diagnostic::{Code, Diagnostic};
use crate::elaborate::context::Context;
use crate::syntax::{ExprId, ExprKind};

/// A literal that is surely meant as bits.
pub(crate) struct MeantAsBits {
    expr: ExprId,
    is_string: bool,
    /// What it is, in words that follow its text.
    pub truth: String,
    /// The number that was meant.
    meant: String,
}

impl MeantAsBits {
    /// The literal, if it has only the digits 0 and 1, and as bits they would fit the width. As a
    /// string or a decimal number it must be too wide.
    pub fn find(context: Context, expr: ExprId, width: usize) -> Option<Self> {
        let text = context.source(expr);
        let digits = text.trim_matches('"');
        let is_string = digits.len() < text.len();

        let is_literal = matches!(
            context.tree[expr].kind,
            ExprKind::Integer(_) | ExprKind::Literal(_)
        );
        let are_bits = digits.bytes().all(|digit| matches!(digit, b'0' | b'1'));
        if !is_literal || !are_bits || digits.is_empty() || digits.len() > width {
            return None;
        }

        Some(Self {
            expr,
            is_string,
            truth: if is_string {
                "is a string, which has 8 bits for each character".into()
            } else {
                "is a decimal number, not a pattern of bits".into()
            },
            meant: format!("{}'b{digits}", digits.len()),
        })
    }

    /// The warning, in which `effect` says what goes wrong.
    pub fn warning(&self, context: Context, code: Code, effect: &str) -> Diagnostic {
        let span = context.span(self.expr);
        let message = format!("`{}` {}, so {effect}", context.quote(span), self.truth);
        let label = if self.is_string {
            "the codes of these characters"
        } else {
            "a number without a base is decimal"
        };

        Diagnostic::new(code, message)
            .label(span, label)
            .rewrite(span, &self.meant, true)
    }
}

/// The warning for a number such as `0010`.
pub(crate) fn leading_zero(context: Context, number: ExprId, value: u32) -> Option<Diagnostic> {
    // Those below 8 are the same in octal, and in binary if they are at all.
    if value < 8 {
        return None;
    }
    let text = context.source(number);
    if !text.starts_with('0') {
        return None;
    }

    let bits = MeantAsBits::find(context, number, text.len())?;
    let mut warning = bits.warning(
        context,
        Code::AmbiguousNumber,
        &format!("its value is {value}"),
    );
    for replacement in &mut warning.replacements {
        replacement.certain = false;
    }
    Some(warning)
}
