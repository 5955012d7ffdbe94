//! The hover of a macro: its `` `define ``, and whether that is in force.

use crate::lsp::analysis::Analysis;
use crate::lsp::requests::directives::{MacroReference, Standing};
use crate::support::text::{counted, shortened};

/// The most lines of a definition that are shown.
const MOST_LINES: usize = 12;
/// A line of more bytes than this loses its middle.
const LONGEST_LINE: usize = 120;

pub(super) fn describe_macro(analysis: &Analysis, used: &MacroReference) -> Option<Vec<String>> {
    let text = analysis.sources.text(used.definition);
    let mut written = text.split(['\r', '\n']).filter(|line| !line.is_empty());

    let mut lines = Vec::new();
    for line in written.by_ref().take(MOST_LINES) {
        // A tab would be shown as an escape.
        lines.push(shortened(line, LONGEST_LINE).replace('\t', "  "));
    }
    let hidden = written.count();
    if hidden > 0 {
        lines.push(format!("… and {}", counted(hidden, "more line")));
    }

    let file = &analysis.sources[analysis.file_of(used.defined_name)?];
    let origin = match file.path {
        Some(_) => format!("at {}", analysis.line_name(used.defined_name)?),
        None => format!("by `{}`", file.name),
    };
    lines.push(match used.standing {
        Standing::InForce => format!("Defined {origin}."),
        Standing::Later => format!("Defined only later, {origin}."),
        Standing::Removed(undef) => {
            let line = analysis.line_name(undef)?;
            format!("Defined {origin}, and undefined at {line}.")
        }
    });
    Some(lines)
}
