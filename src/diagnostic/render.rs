//! A diagnostic in each of its three forms: for people, for editors' error lists, and for programs.

use std::fmt::Write;

use codespan_reporting::diagnostic as codespan;
use codespan_reporting::term::{self, termcolor::Buffer};
use serde::Serialize;

use super::excerpt::Excerpts;
use super::{Diagnostic, Severity};
use crate::source::{Place, Sources};
use crate::support::text::{printable, shortened};

/// Each label's place and message, then the macro or `include` that the first comes through.
fn placed_labels(diagnostic: &Diagnostic, sources: &Sources) -> Vec<(Place, String)> {
    let mut labels: Vec<_> = diagnostic
        .labels
        .iter()
        .map(|label| (label.span, label.message.as_str()))
        .collect();
    labels.extend(
        sources
            .macro_text(diagnostic.span())
            .map(|text| (text, "in this text of the macro")),
    );
    let including = |span| {
        sources
            .place(span)
            .and_then(|place| sources[place.file].included_from)
    };
    let includes = std::iter::successors(including(diagnostic.span()), |&span| including(span));
    labels.extend(
        includes
            .take(3)
            .map(|span| (span, "the file is included here")),
    );
    labels
        .into_iter()
        .filter_map(|(span, message)| Some((sources.place(span)?, tidy(message))))
        .collect()
}

fn tidy(message: &str) -> String {
    printable(&shortened(message, 600)).into()
}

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

pub(crate) fn render_short(diagnostic: &Diagnostic, sources: &Sources) -> String {
    let Located {
        code,
        severity,
        message,
        help,
        labels,
        ..
    } = Located::new(diagnostic, sources);
    let mut line = labels
        .first()
        .map_or("gatesat".into(), |label| label.range.to_string());
    let _ = write!(line, ": {}[{code}]: {message}", severity.name());
    line.extend(help.map(|help| format!(" ({help})")));
    printable(&line).into_owned() + "\n"
}

impl Severity {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Error => "error",
            Self::Warning => "warning",
            Self::Note => "note",
        }
    }
}

/// Lines and columns count from 1, columns in characters. The end is just past the last character.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct TextRange {
    pub file: String,
    pub line: usize,
    pub column: usize,
    pub end_line: usize,
    pub end_column: usize,
}

impl TextRange {
    pub fn new(place: &Place, sources: &Sources) -> Self {
        let file = &sources[place.file];
        let ((line, column), (end_line, end_column)) = (
            file.position(place.range.start),
            file.position(place.range.end),
        );
        Self {
            file: file.name.clone(),
            line,
            column,
            end_line,
            end_column,
        }
    }
}

impl std::fmt::Display for TextRange {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}:{}:{}", self.file, self.line, self.column)
    }
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct LocatedLabel {
    #[serde(flatten)]
    pub range: TextRange,
    pub primary: bool,
    pub message: String,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct LocatedReplacement {
    #[serde(flatten)]
    pub range: TextRange,
    pub text: String,
    pub certain: bool,
}

/// A diagnostic that stands without its sources, in the shape of its JSON.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Located {
    pub code: &'static str,
    pub severity: Severity,
    pub message: String,
    pub help: Option<String>,
    pub notes: Vec<String>,
    pub labels: Vec<LocatedLabel>,
    pub replacements: Vec<LocatedReplacement>,
}

impl Located {
    pub fn new(diagnostic: &Diagnostic, sources: &Sources) -> Self {
        let labels = placed_labels(diagnostic, sources)
            .into_iter()
            .enumerate()
            .map(|(index, (place, message))| LocatedLabel {
                range: TextRange::new(&place, sources),
                primary: index == 0,
                message,
            });
        let replacements = diagnostic.replacements.iter().filter_map(|replacement| {
            let range = TextRange::new(&sources.place(replacement.span)?, sources);
            Some(LocatedReplacement {
                range,
                text: replacement.text.clone(),
                certain: replacement.certain,
            })
        });
        Self {
            code: diagnostic.code.name(),
            severity: diagnostic.severity,
            message: tidy(&diagnostic.message),
            help: diagnostic.help.as_deref().map(tidy),
            notes: diagnostic.notes.iter().map(|note| tidy(note)).collect(),
            labels: labels.collect(),
            replacements: replacements.collect(),
        }
    }
}
