//! A diagnostic on one line.

use std::fmt::Write;

use super::Located;
use crate::diagnostic::Diagnostic;
use crate::source::Sources;
use crate::support::text::printable;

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
