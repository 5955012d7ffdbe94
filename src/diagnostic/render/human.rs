//! A diagnostic for people: its lines of source with the labels drawn under them, by codespan.

use codespan_reporting::diagnostic as codespan;
use codespan_reporting::term::{self, termcolor::Buffer};

use super::excerpt::Excerpts;
use super::labels::{PlacedLabel, displayable, placed_labels};
use super::short::render_short;
use crate::diagnostic::{Diagnostic, Severity};
use crate::source::{FileId, Sources};

/// Draws a diagnostic. If codespan cannot, the short form is given, so that nothing is lost.
pub(crate) fn render_human(diagnostic: &Diagnostic, sources: &Sources, colored: bool) -> String {
    let labels = placed_labels(diagnostic, sources);
    let excerpts = Excerpts::new(sources, &labels);

    let drawing = codespan::Diagnostic::new(codespan_severity(diagnostic.severity))
        .with_code(diagnostic.code.name())
        .with_message(displayable(&diagnostic.message))
        .with_labels(codespan_labels(&labels, &excerpts))
        .with_notes(notes_and_help(diagnostic));

    let mut buffer = if colored {
        Buffer::ansi()
    } else {
        Buffer::no_color()
    };
    match term::emit_to_write_style(&mut buffer, &term::Config::default(), &excerpts, &drawing) {
        Ok(()) => String::from_utf8_lossy(buffer.as_slice()).into(),
        Err(_) => render_short(diagnostic, sources),
    }
}

fn codespan_severity(severity: Severity) -> codespan::Severity {
    match severity {
        Severity::Error => codespan::Severity::Error,
        Severity::Warning => codespan::Severity::Warning,
        Severity::Note => codespan::Severity::Note,
    }
}

/// The labels, pointing into the excerpts and not into the real files.
fn codespan_labels(labels: &[PlacedLabel], excerpts: &Excerpts) -> Vec<codespan::Label<FileId>> {
    let mut converted = Vec::new();
    for (index, label) in labels.iter().enumerate() {
        let style = if label.is_primary {
            codespan::LabelStyle::Primary
        } else {
            codespan::LabelStyle::Secondary
        };

        let bare = codespan::Label::new(style, label.place.file, excerpts.label_range(index));
        converted.push(bare.with_message(&label.message));
    }
    converted
}

/// The lines that go under the source.
fn notes_and_help(diagnostic: &Diagnostic) -> Vec<String> {
    let mut lines = Vec::new();
    for note in &diagnostic.notes {
        lines.push(format!("note: {}", displayable(note)));
    }
    if let Some(help) = &diagnostic.help {
        lines.push(format!("help: {}", displayable(help)));
    }
    lines
}
