//! Which diagnostics the user wants to hear about.

use super::{Code, Severity};

/// The user's options for silencing warnings, failing on them, and folding long lists.
#[derive(Clone, Debug, Default)]
pub(crate) struct Policy {
    /// Warnings with these codes are dropped, unless the code is denied too.
    pub allowed: Vec<Code>,
    /// Warnings with these codes become errors.
    pub denied: Vec<Code>,
    /// Whether every warning that is not allowed becomes an error.
    pub deny_warnings: bool,
    /// Whether to show all the diagnostics of a kind, and not just the first few.
    pub unfolded: bool,
    /// Whether to show the warnings that correct designs often get.
    pub pedantic: bool,
}

impl Policy {
    /// The severity with which a diagnostic is shown, or `None` if it is dropped.
    ///
    /// Only a warning can be changed, since a design with an error has no meaning to report on.
    pub(super) fn judge(
        &self,
        code: Code,
        severity: Severity,
        is_pedantic: bool,
    ) -> Option<Severity> {
        match severity {
            Severity::Warning if self.denied.contains(&code) => Some(Severity::Error),
            Severity::Warning if self.allowed.contains(&code) => None,
            Severity::Warning if is_pedantic && !self.pedantic => None,
            Severity::Warning if self.deny_warnings => Some(Severity::Error),
            _ => Some(severity),
        }
    }
}
