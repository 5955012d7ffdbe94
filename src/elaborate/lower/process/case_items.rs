//! Warns of the constant labels of a `case` that can never match.

use rustc_hash::FxHashMap;

use super::case::is_wildcard;
use super::flow::ExitKind;
use crate::diagnostic::{Code, Diagnostic};
use crate::elaborate::cells::{Bit, Word};
use crate::elaborate::context::Context;
use crate::elaborate::lint::MeantAsBits;
use crate::elaborate::lower::Lowerer;

use crate::support::text::counted;
use crate::syntax::{BinaryOp, Case, ExprId, ExprKind, GateKind, Logic, Wildcards};

/// How many pairs of patterns are compared for one `case`. Past that, only repeats are found.
const MOST_COMPARISONS: usize = 200_000;

/// The value that each bit must have, where `None` is a wildcard.
type Pattern = Vec<Option<bool>>;

/// The labels of one `case` so far.
pub(super) struct ItemCheck<'s> {
    subject: &'s [Bit],
    subject_expr: ExprId,
    /// That of the subject, without the padding for wider labels.
    width: usize,
    wildcards: Wildcards,
    /// A subject that has constants in it, or may in a loop or a call, is meant to rule labels out.
    is_wanted: bool,
    places: FxHashMap<Pattern, ExprId>,
    patterns: Vec<Pattern>,
    comparisons_left: usize,
}

impl<'s> ItemCheck<'s> {
    pub fn new(lowerer: &Lowerer, case: &Case, subject: &'s [Bit]) -> Self {
        let padding = subject
            .iter()
            .rev()
            .take_while(|&&bit| bit == Bit::ZERO)
            .count();
        let mut own_bits = subject[..subject.len() - padding].iter();

        let is_wanted = !Word::unsigned(subject).is_constant()
            && own_bits.all(|bit| bit.constant().is_none())
            && !lowerer.scopes.execution.is_in_call()
            && !lowerer
                .scopes
                .execution
                .flow
                .exits
                .iter()
                .any(|exit| exit.kind == ExitKind::Loop);

        Self {
            subject,
            subject_expr: case.subject,
            width: subject.len() - padding,
            wildcards: case.wildcards,
            is_wanted,
            places: FxHashMap::default(),
            patterns: Vec::new(),
            comparisons_left: MOST_COMPARISONS,
        }
    }

    pub fn add(&mut self, lowerer: &mut Lowerer, label: ExprId, value: &[Bit]) {
        if !self.is_wanted {
            return;
        }
        let digits: Option<Vec<_>> = value.iter().map(|&bit| lowerer.cells.digit(bit)).collect();
        let Some(digits) = digits else { return };

        let context = lowerer.context;
        if let Some(warning) =
            listed_by_operator(context, label).or_else(|| self.fault(lowerer, &digits, label))
        {
            lowerer.report(warning);
        }
    }

    fn fault(&mut self, lowerer: &Lowerer, digits: &[Logic], label: ExprId) -> Option<Diagnostic> {
        let context = lowerer.context;
        let span = context.span(label);
        let text = context.quote(span);
        let never_matches = |why: &str| {
            Diagnostic::new(Code::UnreachableCase, format!("`{text}` {why}"))
                .label(span, "this item can never match")
        };

        let mut pattern = Pattern::new();
        for (&digit, &own) in digits.iter().zip(self.subject) {
            pattern.push(match digit {
                _ if is_wildcard(Some(digit), self.wildcards) => None,
                Logic::Zero if own == Bit::ZERO => None,
                Logic::One if own == Bit::ZERO => {
                    if let Some(literal) = MeantAsBits::find(context, label, self.width) {
                        return Some(literal.warning(
                            context,
                            Code::UnreachableCase,
                            "this item can never match",
                        ));
                    }
                    let why = format!(
                        "is too large for the subject of this `case`, which has {}",
                        counted(self.width, "bit")
                    );
                    return Some(
                        never_matches(&why).help("widen the subject, or correct the item"),
                    );
                }
                Logic::Zero | Logic::One => Some(digit == Logic::One),
                Logic::Unknown | Logic::HighZ => {
                    let (why, help) = match self.wildcards {
                        Wildcards::None => (
                            "has an `x`, `z` or `?`, which is no wildcard in a plain `case`",
                            "write `casez` for `case`, with `?` for each bit that may be anything",
                        ),
                        _ => (
                            "has an `x`, which is no wildcard in a `casez`",
                            "write `?` for each bit that may be anything",
                        ),
                    };
                    return Some(
                        never_matches(why)
                            .label(context.span(self.subject_expr), "in this `case`")
                            .help(help),
                    );
                }
            });
        }

        if let Some(&first) = self.places.get(&pattern) {
            let why = format!(
                "has the same value as the earlier item `{}`",
                context.quoted(first)
            );
            let warning = never_matches(&why).label(context.span(first), "this one is taken first");
            return Some(with_declarations(lowerer, warning, first, label));
        }
        self.places.insert(pattern.clone(), label);

        if self.wildcards == Wildcards::None {
            return None;
        }
        let is_covered = self.is_covered(&pattern);
        self.patterns.push(pattern);
        is_covered.then(|| {
            never_matches("comes after items that take all its values")
                .help("move it before them, or remove it")
        })
    }

    /// Takes the earlier patterns away from this one, and sees whether anything is left.
    fn is_covered(&mut self, pattern: &Pattern) -> bool {
        let mut remainders = vec![pattern.clone()];

        for earlier in &self.patterns {
            let Some(left) = self.comparisons_left.checked_sub(remainders.len()) else {
                return false;
            };
            self.comparisons_left = left;

            remainders = remainders
                .into_iter()
                .flat_map(|part| without(part, earlier))
                .collect();
            if remainders.is_empty() {
                return true;
            }
        }
        false
    }
}

/// Of two parameters with one value, the mistake is in the declaration.
fn with_declarations(
    lowerer: &Lowerer,
    warning: Diagnostic,
    first: ExprId,
    repeat: ExprId,
) -> Diagnostic {
    let declaration = |label| {
        let entity = lowerer
            .scopes
            .find(lowerer.scope, lowerer.context.symbol(label)?)?;
        Some(lowerer.scopes.declaration_of(entity))
    };

    match (declaration(first), declaration(repeat)) {
        (Some(first), Some(second)) if first != second => warning
            .label(second, "this is given the same value")
            .label(first, "as this")
            .help(format!(
                "give `{}` a value of its own",
                lowerer.context.quoted(repeat)
            )),
        _ => warning.help("change one of them, or remove it"),
    }
}

/// `IDLE || BUSY:` or `1 | 2:`, each of which is one value. Parameters may well be joined by `|`.
fn listed_by_operator(context: Context, label: ExprId) -> Option<Diagnostic> {
    let tree = context.tree;
    let ExprKind::Binary(op, _, last) = tree[label].kind else {
        return None;
    };
    let is_number = matches!(tree[last].kind, ExprKind::Integer(_) | ExprKind::Literal(_));
    let is_list = match op {
        // With two numbers, the operator has a warning of its own.
        BinaryOp::Logical(GateKind::Or) => !is_number,
        BinaryOp::Bitwise(GateKind::Or) => is_number && tree.names_in(vec![label]).is_empty(),
        _ => false,
    };
    if !is_list {
        return None;
    }

    let span = context.span(label);
    let values: Vec<_> = context
        .source(label)
        .split(op.symbol())
        .map(str::trim)
        .collect();
    let message = format!(
        "`{}` does not list values: `{}` is worked out to a single one",
        op.symbol(),
        context.quote(span)
    );
    let warning = Diagnostic::new(Code::UnreachableCase, message)
        .label(span, "the values of an item are separated by commas");
    Some(warning.rewrite(span, &values.join(", "), false))
}

/// Patterns that together match what `pattern` does and `other` does not.
fn without(mut pattern: Pattern, other: &Pattern) -> Vec<Pattern> {
    let disagrees = |(a, b): (&Option<bool>, &Option<bool>)| a.is_some() && b.is_some() && a != b;
    if pattern.iter().zip(other).any(disagrees) {
        return vec![pattern];
    }

    let mut parts = Vec::new();
    for (place, &wanted) in other.iter().enumerate() {
        if let (None, Some(value)) = (pattern[place], wanted) {
            pattern[place] = Some(!value);
            parts.push(pattern.clone());
            pattern[place] = Some(value);
        }
    }
    parts
}
