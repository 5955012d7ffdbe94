//! The directives that are known, by name.

use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;

/// The result of carrying out a directive.
pub(super) type Outcome<T = ()> = Result<T, Box<Diagnostic>>;

#[derive(Clone, Copy)]
pub(super) enum DirectiveKind {
    Define,
    Undef,
    Conditional(Branch),
    Include,
    DefaultNettype,
    Timescale,
    ResetAll,
    /// Refused, since it would change values.
    UnconnectedDrive,
    /// Means nothing to a netlist's logic.
    Ignored,
    /// Ignored with the rest of its line, unless the user has a macro of this name.
    IgnoredWithLine,
}

/// The directives of conditional text.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Branch {
    Ifdef,
    Ifndef,
    Elsif,
    Else,
    Endif,
}

const DIRECTIVES: &[(&str, DirectiveKind)] = &[
    ("define", DirectiveKind::Define),
    ("undef", DirectiveKind::Undef),
    ("ifdef", DirectiveKind::Conditional(Branch::Ifdef)),
    ("ifndef", DirectiveKind::Conditional(Branch::Ifndef)),
    ("elsif", DirectiveKind::Conditional(Branch::Elsif)),
    ("else", DirectiveKind::Conditional(Branch::Else)),
    ("endif", DirectiveKind::Conditional(Branch::Endif)),
    ("include", DirectiveKind::Include),
    ("default_nettype", DirectiveKind::DefaultNettype),
    ("timescale", DirectiveKind::Timescale),
    ("resetall", DirectiveKind::ResetAll),
    ("unconnected_drive", DirectiveKind::UnconnectedDrive),
    ("celldefine", DirectiveKind::Ignored),
    ("endcelldefine", DirectiveKind::Ignored),
    ("nounconnected_drive", DirectiveKind::Ignored),
    ("end_keywords", DirectiveKind::Ignored),
    ("suppress_faults", DirectiveKind::Ignored),
    ("nosuppress_faults", DirectiveKind::Ignored),
    ("enable_portfaults", DirectiveKind::Ignored),
    ("disable_portfaults", DirectiveKind::Ignored),
    ("delay_mode_path", DirectiveKind::Ignored),
    ("delay_mode_unit", DirectiveKind::Ignored),
    ("delay_mode_zero", DirectiveKind::Ignored),
    ("delay_mode_distributed", DirectiveKind::Ignored),
    ("line", DirectiveKind::IgnoredWithLine),
    ("pragma", DirectiveKind::IgnoredWithLine),
    ("begin_keywords", DirectiveKind::IgnoredWithLine),
    ("default_decay_time", DirectiveKind::IgnoredWithLine),
    ("default_trireg_strength", DirectiveKind::IgnoredWithLine),
];

impl DirectiveKind {
    /// `None` for any other name, which is then a macro's.
    pub fn of(name: &str) -> Option<Self> {
        let &(_, kind) = DIRECTIVES.iter().find(|(known, _)| *known == name)?;
        Some(kind)
    }
}

/// The directives that are not refused, which are those worth suggesting for a typo.
pub(super) fn accepted_directives<'a>() -> impl Iterator<Item = &'a str> {
    DIRECTIVES
        .iter()
        .filter(|(_, kind)| !matches!(kind, DirectiveKind::UnconnectedDrive))
        .map(|&(name, _)| name)
}

pub(super) fn bad_directive(span: Span, message: impl Into<String>, help: &str) -> Box<Diagnostic> {
    let diagnostic = Diagnostic::new(Code::BadDirective, message)
        .label(span, "in this directive")
        .help(help);
    Box::new(diagnostic)
}
