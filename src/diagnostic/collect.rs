//! Gathering diagnostics without repeats, and putting them in the order in which to read them.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Code, Diagnostic, Policy, Reported, Severity};
use crate::source::{FileId, Sources, Span};
use crate::support::text::counted;

/// No more than this many diagnostics of one kind are kept. The rest are only counted, which
/// bounds the memory.
const MOST_KEPT: usize = 10_000;

/// How many errors of one kind are shown when the rest are folded.
const ERRORS_SHOWN: usize = 20;

/// How many warnings or notes of one kind are shown when the rest are folded.
const WARNINGS_SHOWN: usize = 5;

/// The diagnostics that have been reported so far.
#[derive(Clone, Debug, Default)]
pub(crate) struct Diagnostics {
    /// The diagnostics themselves, in the order in which they were reported.
    kept: Vec<Diagnostic>,
    /// The places at which each kind has been reported.
    seen: FxHashSet<(Kind, Span)>,
    /// How many there are of each kind, kept or not.
    totals: BTreeMap<Kind, usize>,
    /// What to say in place of a diagnostic that has this code and a label at this place.
    causes: FxHashMap<(Code, Span), Diagnostic>,
}

/// What diagnostics are counted and folded by. The severity is their own, before any policy.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Kind {
    severity: Severity,
    code: Code,
    is_pedantic: bool,
}

impl Kind {
    fn of(diagnostic: &Diagnostic) -> Self {
        Self {
            severity: diagnostic.severity,
            code: diagnostic.code,
            is_pedantic: diagnostic.is_pedantic,
        }
    }

    fn judged_by(self, policy: &Policy) -> Option<Severity> {
        policy.judge(self.code, self.severity, self.is_pedantic)
    }
}

impl Diagnostics {
    /// Adds a diagnostic. A second one of the same kind at the same place is dropped, since it
    /// comes from another instance of a module or another turn of a loop.
    pub fn report(&mut self, diagnostic: Diagnostic) -> Reported {
        let diagnostic = self.explained(diagnostic);
        let kind = Kind::of(&diagnostic);
        let span = diagnostic.span();

        let is_repeat = span != Span::NONE && !self.seen.insert((kind, span));
        if is_repeat {
            return Reported;
        }

        let total = self.totals.entry(kind).or_default();
        *total += 1;
        if *total <= MOST_KEPT {
            self.kept.push(diagnostic);
        }
        Reported
    }

    /// Some text is a mistake only if a later check finds harm in it, and that check sees no more
    /// than the harm. If it reports `symptom` with a label at `place`, `cause` is said instead.
    pub fn anticipate(&mut self, symptom: Code, place: Span, cause: Diagnostic) {
        if self.causes.len() < MOST_KEPT {
            self.causes.entry((symptom, place)).or_insert(cause);
        }
    }

    /// The cause that was anticipated for a diagnostic, with its code, or else itself.
    fn explained(&self, symptom: Diagnostic) -> Diagnostic {
        let mut places = symptom.labels.iter().map(|label| label.span);
        match places.find_map(|place| self.causes.get(&(symptom.code, place))) {
            Some(cause) => Diagnostic {
                code: symptom.code,
                severity: symptom.severity,
                ..cause.clone()
            },
            None => symptom,
        }
    }

    /// Adds all the diagnostics of `other`, including those that it only counted.
    pub fn absorb(&mut self, other: Self) {
        for (kind, total) in other.totals {
            let only_counted = total.saturating_sub(MOST_KEPT);
            *self.totals.entry(kind).or_default() += only_counted;
        }
        self.extend(other.kept);
        self.causes.extend(other.causes);
    }

    /// Whether such a diagnostic has been reported at this place.
    pub fn has(&self, code: Code, severity: Severity, span: Span) -> bool {
        let kind = |is_pedantic| Kind {
            severity,
            code,
            is_pedantic,
        };
        self.seen.contains(&(kind(false), span)) || self.seen.contains(&(kind(true), span))
    }

    /// Whether there is an error in its own right. A warning that a policy denies does not count.
    pub fn has_errors(&self) -> bool {
        self.totals
            .keys()
            .any(|kind| kind.severity == Severity::Error)
    }

    /// The diagnostics that were kept, in the order in which they were reported.
    pub fn iter(&self) -> impl Iterator<Item = &Diagnostic> {
        self.kept.iter()
    }

    /// How many diagnostics have this severity under the policy.
    pub fn count(&self, severity: Severity, policy: &Policy) -> usize {
        self.totals
            .iter()
            .filter(|(kind, _)| kind.judged_by(policy) == Some(severity))
            .map(|(_, total)| total)
            .sum()
    }

    /// The list to show: errors first, and then by place. Many diagnostics of one kind are folded
    /// into the first few, and a note at the end that counts the others.
    pub fn present(&self, sources: &Sources, policy: &Policy) -> Vec<Diagnostic> {
        let mut sorted: Vec<_> = self.kept.iter().collect();
        sorted.sort_by_cached_key(|diagnostic| ReadingOrder::of(diagnostic, sources, policy));

        let mut list = Vec::new();
        let mut shown_counts: BTreeMap<Kind, usize> = BTreeMap::new();
        for diagnostic in sorted {
            let kind = Kind::of(diagnostic);
            let Some(severity) = kind.judged_by(policy) else {
                continue;
            };

            let shown = shown_counts.entry(kind).or_default();
            if *shown < self.most_shown(kind, policy) {
                *shown += 1;
                list.push(diagnostic.clone().severity(severity));
            }
        }

        for (kind, shown) in shown_counts {
            let hidden = self.totals[&kind] - shown;
            if hidden > 0 {
                list.push(note_on_hidden(kind, hidden, policy));
            }
        }
        list
    }

    /// How many diagnostics of a kind may be shown.
    fn most_shown(&self, kind: Kind, policy: &Policy) -> usize {
        let when_folded = match kind.severity {
            Severity::Error => ERRORS_SHOWN,
            Severity::Warning | Severity::Note => WARNINGS_SHOWN,
        };

        // Folding is worth its note only if it hides more than it shows.
        let total = self.totals[&kind];
        if policy.unfolded || total <= 2 * when_folded {
            total
        } else {
            when_folded
        }
    }
}

impl Extend<Diagnostic> for Diagnostics {
    fn extend<I: IntoIterator<Item = Diagnostic>>(&mut self, diagnostics: I) {
        for diagnostic in diagnostics {
            self.report(diagnostic);
        }
    }
}

/// The key by which diagnostics are sorted, so that a cause comes before its effects. The fields
/// are compared from the first to the last.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct ReadingOrder {
    severity_under_policy: Option<Severity>,
    /// A true error comes before a warning that the policy makes into one.
    own_severity: Severity,
    /// A fault in the meaning may follow from one in reading the text.
    is_about_meaning: bool,
    /// Any other mistake may be why a net has no driver, or is a latch or a constant.
    is_symptom: bool,
    file: Option<FileId>,
    offset: Option<usize>,
}

impl ReadingOrder {
    fn of(diagnostic: &Diagnostic, sources: &Sources, policy: &Policy) -> Self {
        let place = sources.place(diagnostic.span());
        Self {
            severity_under_policy: Kind::of(diagnostic).judged_by(policy),
            own_severity: diagnostic.severity,
            is_about_meaning: diagnostic.code.is_about_meaning(),
            is_symptom: matches!(
                diagnostic.code,
                Code::UndrivenNet | Code::InferredLatch | Code::ConstantNet
            ),
            file: place.as_ref().map(|place| place.file),
            offset: place.map(|place| place.range.start),
        }
    }
}

/// The note that stands for the diagnostics of a kind that are not shown.
fn note_on_hidden(kind: Kind, hidden: usize, policy: &Policy) -> Diagnostic {
    let noun = match kind.severity {
        Severity::Error => "more error",
        Severity::Warning | Severity::Note => "more warning",
    };
    let message = format!("{} of this kind", counted(hidden, noun));
    let note = Diagnostic::new(kind.code, message).severity(Severity::Note);

    // With the option given, only those that were not kept are hidden, and nothing can show them.
    if policy.unfolded {
        note
    } else {
        note.help("`--all-diagnostics` shows them")
    }
}
