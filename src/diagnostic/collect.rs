//! Gathering diagnostics without repeats, and putting them in the order in which to read them.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::{Code, Diagnostic, Policy, Reported, Severity};
use crate::source::{Sources, Span};
use crate::support::text::counted;

/// Of one kind; the rest are only counted, which bounds memory.
const MOST_KEPT: usize = 10_000;
const ERRORS_SHOWN: usize = 20;
const WARNINGS_SHOWN: usize = 5;

#[derive(Clone, Debug, Default)]
pub(crate) struct Diagnostics {
    kept: Vec<Diagnostic>,
    seen: FxHashSet<(Code, Severity, Span)>,
    totals: BTreeMap<(Severity, Code), usize>,
}

impl Diagnostics {
    /// A second diagnostic of one kind at one place, from another instance or another turn of a
    /// loop, is dropped.
    pub fn report(&mut self, diagnostic: Diagnostic) -> Reported {
        let (code, severity, span) = (diagnostic.code, diagnostic.severity, diagnostic.span());
        if span == Span::NONE || self.seen.insert((code, severity, span)) {
            let total = self.totals.entry((severity, code)).or_default();
            *total += 1;
            if *total <= MOST_KEPT {
                self.kept.push(diagnostic);
            }
        }
        Reported
    }

    pub fn absorb(&mut self, other: Self) {
        for (&kind, total) in &other.totals {
            *self.totals.entry(kind).or_default() += total.saturating_sub(MOST_KEPT);
        }
        self.extend(other.kept);
    }

    pub fn has(&self, code: Code, severity: Severity, span: Span) -> bool {
        self.seen.contains(&(code, severity, span))
    }

    pub fn has_errors(&self) -> bool {
        self.totals
            .keys()
            .any(|&(severity, _)| severity == Severity::Error)
    }

    pub fn iter(&self) -> impl Iterator<Item = &Diagnostic> {
        self.kept.iter()
    }

    /// How many have this severity under the policy.
    pub fn count(&self, severity: Severity, policy: &Policy) -> usize {
        let judged = self
            .totals
            .iter()
            .filter(|&(&(own, code), _)| policy.judge(code, own) == Some(severity));
        judged.map(|(_, total)| total).sum()
    }

    /// Errors first, then by place, with many of one kind folded into a few and a count.
    pub fn present(&self, sources: &Sources, policy: &Policy) -> Vec<Diagnostic> {
        let mut sorted: Vec<_> = self.kept.iter().collect();
        sorted.sort_by_cached_key(|diagnostic| {
            let place = sources
                .place(diagnostic.span())
                .map(|place| (place.file, place.range.start));
            let judged = policy.judge(diagnostic.code, diagnostic.severity);
            // Any other error may be why a net has no driver.
            let may_follow = diagnostic.code == Code::UndrivenNet;
            (
                judged,
                diagnostic.severity,
                diagnostic.code.is_about_meaning(),
                may_follow,
                place,
            )
        });
        let mut shown: BTreeMap<_, usize> = BTreeMap::new();
        let mut list = Vec::new();
        for diagnostic in sorted {
            let Some(severity) = policy.judge(diagnostic.code, diagnostic.severity) else {
                continue;
            };
            let kind = (diagnostic.severity, diagnostic.code);
            let most = if diagnostic.is_error() {
                ERRORS_SHOWN
            } else {
                WARNINGS_SHOWN
            };
            let count = shown.entry(kind).or_default();
            if policy.unfolded || *count < most || self.totals[&kind] <= most * 2 {
                *count += 1;
                list.push(diagnostic.clone().severity(severity));
            }
        }
        for ((severity, code), count) in shown {
            let hidden = self.totals[&(severity, code)] - count;
            if hidden > 0 {
                let noun = if severity == Severity::Error {
                    "more error"
                } else {
                    "more warning"
                };
                let note = Diagnostic::new(code, format!("{} of this kind", counted(hidden, noun)));
                let help = (!policy.unfolded).then(|| "`--all-diagnostics` shows them".to_owned());
                list.push(note.severity(Severity::Note).maybe_help(help));
            }
        }
        list
    }
}

impl Extend<Diagnostic> for Diagnostics {
    fn extend<I: IntoIterator<Item = Diagnostic>>(&mut self, diagnostics: I) {
        for diagnostic in diagnostics {
            self.report(diagnostic);
        }
    }
}
