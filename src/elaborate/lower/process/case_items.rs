//! Warns of the constant labels of a `case` that can never match.

use rustc_hash::FxHashMap;

use super::case::is_wildcard;
use super::flow::ExitKind;
use crate::diagnostic::{Code, Diagnostic};
use crate::elaborate::cells::{Bit, Word};
use crate::elaborate::lower::Lowerer;
use crate::source::Span;
use crate::syntax::{Case, ExprId, Logic, Wildcards};

/// How many pairs of patterns are compared for one `case`. Past that, only repeats are found.
const MOST_COMPARISONS: usize = 200_000;

/// The value that each bit must have, where `None` is a wildcard.
type Pattern = Vec<Option<bool>>;

/// The labels of one `case` so far.
pub(super) struct ItemCheck<'s> {
    subject: &'s [Bit],
    wildcards: Wildcards,
    /// A subject that has constants in it, or may in a loop or a call, is meant to rule labels out.
    is_wanted: bool,
    places: FxHashMap<Pattern, Span>,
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

        let span = lowerer.context.span(label);
        if let Some(warning) = self.fault(&digits, span) {
            lowerer.report(warning);
        }
    }

    fn fault(&mut self, digits: &[Logic], span: Span) -> Option<Diagnostic> {
        let never_matches = |why: &str| {
            Diagnostic::new(Code::UnreachableCase, "this item can never match").label(span, why)
        };

        let mut pattern = Pattern::new();
        for (&digit, &own) in digits.iter().zip(self.subject) {
            pattern.push(match digit {
                _ if is_wildcard(Some(digit), self.wildcards) => None,
                Logic::Zero if own == Bit::ZERO => None,
                Logic::One if own == Bit::ZERO => {
                    let help = "check its width and its base: `10` is ten, and `2'b10` is two";
                    return Some(never_matches("the subject has too few bits for this").help(help));
                }
                Logic::Zero | Logic::One => Some(digit == Logic::One),
                Logic::Unknown | Logic::HighZ => {
                    let help = "for a bit that may be anything, write `?` in a `casez`";
                    return Some(
                        never_matches("a circuit has no `x` or `z` to match this").help(help),
                    );
                }
            });
        }

        if let Some(&first) = self.places.get(&pattern) {
            let warning =
                never_matches("the same value again").label(first, "this one is taken first");
            return Some(warning.help("change one of them, or remove it"));
        }
        self.places.insert(pattern.clone(), span);

        if self.wildcards == Wildcards::None {
            return None;
        }
        let is_covered = self.is_covered(&pattern);
        self.patterns.push(pattern);
        is_covered.then(|| {
            never_matches("earlier items take all its values")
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
