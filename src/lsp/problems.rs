//! Diagnostics as the editor shows them, and their replacements as code actions.

use rustc_hash::FxHashSet;
use serde_json::{Value, json};

use super::analysis::Analysis;
use super::documents::Documents;
use super::position::Range;
use super::uri::Uri;
use crate::diagnostic::{Code, Diagnostic, Policy, Replacement, Severity};
use crate::source::{FileId, Span};
use crate::support::text::{printable, shortened};

/// Editors grow slow with many more.
const MOST_SHOWN: usize = 500;

/// A diagnostic, with its place in the document.
pub(super) struct Problem {
    diagnostic: Diagnostic,
    range: Range,
}

impl Problem {
    /// For a failure that has no place.
    pub fn at_start(diagnostic: Diagnostic) -> Self {
        Self {
            diagnostic,
            range: Range::default(),
        }
    }

    /// What is in another file is shown where this one includes or instantiates it; of errors, only the first.
    pub fn all(analysis: &Analysis, policy: &Policy) -> Vec<Self> {
        let file = &analysis.sources[analysis.file];
        let has_modules = analysis.own_modules().next().is_some();
        // A header makes sense only where it is included, and its mistakes are shown there.
        if [".vh", ".svh"].iter().any(|end| file.name.ends_with(end)) && !has_modules {
            return Vec::new();
        }
        let mut anchors = FxHashSet::default();
        let place = |mut diagnostic: Diagnostic| {
            if let Some(range) = diagnostic
                .labels
                .iter()
                .find_map(|label| analysis.range(label.span))
            {
                return Some(Self { diagnostic, range });
            }
            let Some(line) = analysis.line_name(diagnostic.span()) else {
                return Some(Self::at_start(diagnostic));
            };
            let anchor = anchor(analysis, diagnostic.span());
            (!diagnostic.is_error() || anchors.insert(anchor)).then_some(())?;
            diagnostic.message = format!("in {line}: {}", diagnostic.message);
            Some(Self {
                diagnostic,
                range: anchor
                    .and_then(|span| analysis.range(span))
                    .unwrap_or_default(),
            })
        };
        let shown = analysis.diagnostics.present(
            &analysis.sources,
            &Policy {
                unfolded: true,
                ..policy.clone()
            },
        );
        // Every file starts out without a module.
        let shown = shown
            .into_iter()
            .filter(|found| has_modules || found.code != Code::NoModule);
        let mut problems: Vec<_> = shown.filter_map(place).take(MOST_SHOWN + 1).collect();
        if problems.len() > MOST_SHOWN {
            let note = Diagnostic::new(
                problems[MOST_SHOWN].diagnostic.code,
                "there are more diagnostics than are shown",
            );
            problems[MOST_SHOWN] = Self::at_start(
                note.severity(Severity::Note)
                    .help("`gatesat check` counts them all"),
            );
        }
        problems
    }

    pub fn to_json(&self, context: Option<(&Analysis, &Documents)>) -> Value {
        let Diagnostic {
            code,
            severity,
            message,
            labels,
            help,
            notes,
            ..
        } = &self.diagnostic;
        let is_here =
            |span| context.is_some_and(|(analysis, _)| analysis.range(span) == Some(self.range));
        let (here, elsewhere): (Vec<_>, Vec<_>) =
            labels.iter().partition(|label| is_here(label.span));
        let lines = [message.clone()]
            .into_iter()
            .chain(here.iter().map(|label| label.message.clone()))
            .chain(notes.iter().map(|note| format!("note: {note}")))
            .chain(help.iter().map(|help| format!("help: {help}")));
        let lines: Vec<_> = lines
            .filter(|line| !line.is_empty())
            .map(|line| printable(&line).into_owned())
            .collect();
        let related = elsewhere.iter().filter_map(|label| {
            let (analysis, documents) = context?;
            Some(json!({"location": analysis.location(label.span, documents)?, "message": printable(&label.message)}))
        });
        json!({
            "range": self.range,
            "severity": match severity { Severity::Error => 1, Severity::Warning => 2, Severity::Note => 3 },
            "code": code.name(),
            "source": "gatesat",
            "message": lines.join("\n"),
            "relatedInformation": related.collect::<Vec<_>>(),
        })
    }

    /// Its fix, if it has one and is on one of these lines. Other files are left alone: the user
    /// would not see the edit, and the editor may decode such a file in another way.
    pub fn action(
        &self,
        lines: Range,
        uri: &Uri,
        analysis: &Analysis,
        documents: &Documents,
    ) -> Option<Value> {
        let (replacements, ending) = (
            &self.diagnostic.replacements,
            analysis.sources[analysis.file].line_ending(),
        );
        let ranges: Vec<_> = replacements
            .iter()
            .map(|edit| analysis.range(edit.span))
            .collect::<Option<_>>()?;
        ranges
            .iter()
            .chain([&self.range])
            .any(|range| range.shares_a_line(lines))
            .then_some(())?;
        let edits = ranges.iter().zip(replacements);
        let edits: Vec<_> = edits
            .map(
                |(range, edit)| json!({"range": range, "newText": edit.text.replace('\n', ending)}),
            )
            .collect();
        Some(json!({
            "title": title(replacements, analysis)?,
            "kind": "quickfix",
            "diagnostics": [self.to_json(Some((analysis, documents)))],
            "isPreferred": replacements.iter().all(|edit| edit.certain),
            "edit": {"changes": {uri.as_str(): edits}},
        }))
    }
}

/// What in the document brings in the file of this span.
fn anchor(analysis: &Analysis, mut span: Span) -> Option<Span> {
    let (sources, modules) = (&analysis.sources, &analysis.parsed.tree().modules);
    let file_of = |span: Span| -> Option<FileId> { Some(sources.place(span)?.file) };
    let user = |is_near: &dyn Fn(Span) -> bool| {
        analysis
            .borrowed
            .iter()
            .find(|borrowed| is_near(modules[borrowed.index].span))
            .map(|borrowed| borrowed.anchor)
    };
    while file_of(span)? != analysis.file {
        span = sources[file_of(span)?]
            .included_from
            .or_else(|| user(&|module| sources.holds(module, span)))
            .or_else(|| user(&|module| file_of(module) == file_of(span)))
            .filter(|&next| file_of(next) != file_of(span))?;
    }
    Some(span)
}

fn title(replacements: &[Replacement], analysis: &Analysis) -> Option<String> {
    let quoted = |text: &str| match text.trim() {
        "" => "a space".into(),
        text if text.contains('`') => printable(&shortened(text, 40)).into(),
        text => format!("`{}`", printable(&shortened(text, 40))),
    };
    let (first, rest) = replacements.split_first()?;
    let title = match (analysis.sources.text(first.span), &*first.text) {
        ("", new) => format!("Insert {}", quoted(new)),
        (old, "") => format!("Remove {}", quoted(old)),
        (old, new) if old.trim().is_empty() => format!("Replace with {}", quoted(new)),
        (old, new) => format!("Replace {} with {}", quoted(old), quoted(new)),
    };
    Some(if rest.is_empty() {
        title
    } else {
        format!("{title}, and {} more", rest.len())
    })
}
