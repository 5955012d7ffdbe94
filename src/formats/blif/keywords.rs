//! The commands that BLIF has, sorted by what gatesat does with them.

use super::lines::Line;
use crate::diagnostic::{Code, Diagnostic};
use crate::formats::reading::{FileText, malformed};
use crate::support::typo::nearest_name;

/// Commands that are read. A misspelled command is compared with these.
const SUPPORTED: &[&str] = &[
    ".model",
    ".inputs",
    ".outputs",
    ".clock",
    ".names",
    ".latch",
    ".subckt",
    ".gate",
    ".param",
    ".conn",
    ".barbuf",
    ".blackbox",
    ".exdc",
    ".end",
];

/// Commands about timing, area and annotation, which do not change what a model computes.
const IGNORED: &[&str] = &[
    ".area",
    ".delay",
    ".wire_load_slope",
    ".wire",
    ".input_arrival",
    ".default_input_arrival",
    ".output_required",
    ".default_output_required",
    ".input_drive",
    ".default_input_drive",
    ".output_load",
    ".default_output_load",
    ".max_input_load",
    ".default_max_input_load",
    ".and_gate_delay",
    ".cycle",
    ".clock_event",
    ".latch_order",
    ".attr",
    ".attrib",
    ".cname",
];

/// Commands that are not read, and that cannot be passed over, since they bear on the logic.
const UNSUPPORTED: &[&str] = &[".search", ".mlatch", ".start_kiss", ".mv", ".table"];

pub(super) fn is_ignored(keyword: &str) -> bool {
    IGNORED.contains(&keyword)
}

/// The error for a line that is neither read nor ignored.
pub(super) fn unreadable_command(line: &Line, text: &FileText) -> Box<Diagnostic> {
    let keyword = line.keyword();

    if SUPPORTED.contains(&keyword) {
        return malformed(
            line.span,
            format!("`{keyword}` is not followed by the names that it needs"),
            "see the BLIF specification",
        );
    }

    if UNSUPPORTED.contains(&keyword) {
        let refusal = Diagnostic::new(Code::Unsupported, format!("`{keyword}` is not supported"))
            .label(line.span, "gatesat cannot read this")
            .help(if keyword == ".search" {
                "remove the line, and name that file on the command line"
            } else {
                "write this logic as `.names`, `.latch` and `.subckt`"
            });
        return Box::new(refusal);
    }

    let span = text.span(keyword);
    let unknown = malformed(
        span,
        format!("`{keyword}` is not a BLIF command"),
        "a command starts with a dot, as `.names` does",
    );
    let nearest = nearest_name(keyword, SUPPORTED.iter().copied());
    Box::new(unknown.suggest(span, nearest))
}
