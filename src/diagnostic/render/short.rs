//! A diagnostic on one line, in the form that editors read into their lists of errors.

use std::fmt::Write;

use super::located::Located;
use crate::diagnostic::Diagnostic;
use crate::source::Sources;
use crate::support::text::printable;

/// Gives `file:line:column: severity[code]: message (help)`, and the end of the line. The name of
/// the program stands in for a place that is missing.
pub(crate) fn render_short(diagnostic: &Diagnostic, sources: &Sources) -> String {
    let located = Located::new(diagnostic, sources);
    let place = match located.labels.first() {
        Some(primary) => primary.range.to_string(),
        None => "gatesat".into(),
    };

    let severity = located.severity.name();
    let mut line = format!("{place}: {severity}[{}]: {}", located.code, located.message);
    if let Some(help) = &located.help {
        let _ = write!(line, " ({help})");
    }

    // The file's name has not been made printable yet.
    format!("{}\n", printable(&line))
}
