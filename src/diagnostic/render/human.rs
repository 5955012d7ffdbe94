//! A diagnostic for people.

use std::fmt::Write;

use codespan_reporting::diagnostic as codespan;
use codespan_reporting::term::{self, termcolor::Buffer};

use super::excerpt::Excerpts;
use super::labels::{placed_labels, tidy};
use super::render_short;
use crate::diagnostic::{Diagnostic, Severity};
use crate::source::Sources;
use crate::support::text::printable;

pub(crate) fn render_human(diagnostic: &Diagnostic, sources: &Sources, colored: bool) -> String {
    let (places, messages): (Vec<_>, Vec<_>) =
        placed_labels(diagnostic, sources).into_iter().unzip();
    let (excerpts, ranges) = Excerpts::new(sources, &places);
    let labels = places.iter().zip(ranges).zip(messages).enumerate().map(
        |(index, ((place, range), message))| {
            let style = if index == 0 {
                codespan::LabelStyle::Primary
            } else {
                codespan::LabelStyle::Secondary
            };
            codespan::Label::new(style, place.file, range).with_message(message)
        },
    );
    let notes = diagnostic
        .notes
        .iter()
        .map(|note| format!("note: {}", tidy(note)));
    let help = diagnostic
        .help
        .iter()
        .map(|help| format!("help: {}", tidy(help)));
    let severity = match diagnostic.severity {
        Severity::Error => codespan::Severity::Error,
        Severity::Warning => codespan::Severity::Warning,
        Severity::Note => codespan::Severity::Note,
    };
    let rendered = codespan::Diagnostic::new(severity)
        .with_code(diagnostic.code.name())
        .with_message(tidy(&diagnostic.message))
        .with_labels(labels.collect())
        .with_notes(notes.chain(help).collect());
    let mut buffer = if colored {
        Buffer::ansi()
    } else {
        Buffer::no_color()
    };
    match term::emit_to_write_style(&mut buffer, &term::Config::default(), &excerpts, &rendered) {
        Ok(()) => String::from_utf8_lossy(buffer.as_slice()).into(),
        Err(_) => render_short(diagnostic, sources),
    }
}

/// An error that has no place in any file, and so no lines to show.
pub(crate) fn render_unlocated(diagnostic: &Diagnostic, colored: bool) -> String {
    let (red, cyan, plain) = if colored {
        ("\x1b[31m", "\x1b[36m", "\x1b[0m")
    } else {
        ("", "", "")
    };
    let code = diagnostic.code.name();
    let message = printable(&diagnostic.message);

    let mut text = format!("{red}{code}{plain}\n\n  {red}×{plain} {message}\n");
    if let Some(help) = &diagnostic.help {
        let _ = writeln!(text, "{cyan}  help: {plain}{}", printable(help));
    }
    text
}
