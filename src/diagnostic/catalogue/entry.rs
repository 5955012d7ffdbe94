//! The shape of what the catalogue says about one code.

use crate::diagnostic::Severity;

/// The description of one code.
pub(crate) struct Entry {
    /// The name that users see. Scripts rely on it, so it never changes.
    pub name: &'static str,
    /// The severity that a diagnostic has unless it is given another.
    pub severity: Severity,
    /// A short paragraph of Markdown. Its first sentence must serve alone as the summary.
    pub meaning: &'static str,
    pub example: Example,
}

/// The text of a file, line by line.
///
/// Verilog that does not start with `module` or `primitive` is the body of
/// `module top(input a, input b, output y)`.
pub(super) type Lines = &'static [&'static str];

/// Something that raises a code, and the same thing mended.
pub(crate) enum Example {
    /// A mistake in a Verilog file.
    Verilog { mistake: Lines, mended: Lines },
    /// A mistake in a file of the format that has this extension.
    OtherFormat {
        extension: &'static str,
        mistake: Lines,
        mended: Lines,
    },
    /// A mistake in the arguments of `gatesat`, when `design.v` holds this design.
    Command {
        design: Lines,
        mistake: &'static str,
        mended: &'static str,
    },
}
