//! A parameter's value as text, by which the black boxes of two designs are told apart.
//!
//! Equal texts mean equal values. The sign is left out, since BLIF has none.

use std::hash::{DefaultHasher, Hash, Hasher};

use super::symbols::ObjectKind;
use crate::elaborate::cells::{Bit, Constant};
use crate::elaborate::lower::Lowerer;
use crate::syntax::{ExprId, ExprKind, Logic};

/// A longer text is replaced by its hash, since a chain of parameters could double it at each step.
const LONGEST_TEXT: usize = 200;

pub(super) fn constant_text(constant: &Constant) -> String {
    let digits = constant
        .bits
        .iter()
        .map(|&bit| Logic::from(bit == Bit::ONE));
    digits_text(&digits.collect::<Vec<_>>())
}

/// The digits are least significant first.
pub(super) fn digits_text(digits: &[Logic]) -> String {
    let spelling = |digit: &Logic| match digit {
        Logic::Zero => '0',
        Logic::One => '1',
        Logic::Unknown => 'x',
        Logic::HighZ => 'z',
    };
    let binary: String = digits.iter().rev().map(spelling).collect();

    digest(match u64::from_str_radix(&binary, 2) {
        Ok(value) => format!("{}'d{value}", digits.len()),
        Err(_) => format!("{}'b{binary}", digits.len()),
    })
}

/// For an expression that is not worked out, its operators and the values of its operands.
pub(super) fn expression_text(lowerer: &Lowerer, expr: ExprId) -> String {
    let context = lowerer.context;

    let term_text = |term: ExprId| match context.tree[term].kind {
        ExprKind::Name { symbol, .. } => {
            let object = lowerer.scopes.find_object(lowerer.scope, symbol);
            object
                .and_then(ObjectKind::parameter_text)
                .unwrap_or_else(|| context.text(symbol).into())
        }
        ExprKind::Real => {
            let written = context.sources.text(context.span(term)).replace('_', "");
            written
                .parse::<f64>()
                .map_or(written, |value| format!("{value:?}"))
        }
        ExprKind::Integer(value) => value.to_string(),
        ExprKind::Literal(literal) => format!("{:?}", context.tree[literal]),
        ExprKind::Unary(op, _) => format!("{op:?}"),
        ExprKind::Binary(op, ..) => format!("{op:?}"),
        _ => context.text_without_spaces(context.span(term)),
    };

    let terms: Vec<_> = context.tree.terms(vec![expr]).map(term_text).collect();
    digest(terms.join(" "))
}

fn digest(text: String) -> String {
    if text.len() <= LONGEST_TEXT {
        return text;
    }

    let mut hasher = DefaultHasher::new();
    text.hash(&mut hasher);
    format!("#{:016x}", hasher.finish())
}
