//! Which diagnostics the user wants to hear about.

use super::{Code, Severity};

/// What the user wants to hear about.
#[derive(Clone, Debug, Default)]
pub(crate) struct Policy {
    pub allowed: Vec<Code>,
    pub denied: Vec<Code>,
    pub deny_warnings: bool,
    pub unfolded: bool,
}

impl Policy {
    /// Only a warning can be changed: a design with an error has no meaning to report on.
    pub(super) fn judge(&self, code: Code, severity: Severity) -> Option<Severity> {
        match severity {
            Severity::Warning if self.denied.contains(&code) => Some(Severity::Error),
            Severity::Warning if self.allowed.contains(&code) => None,
            Severity::Warning if self.deny_warnings => Some(Severity::Error),
            _ => Some(severity),
        }
    }
}
