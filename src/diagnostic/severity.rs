//! How much a diagnostic matters.

/// The weight of a diagnostic. The gravest comes first in the order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Severity {
    /// The design has no meaning, or the question cannot be asked.
    Error,
    /// The design has a meaning, but probably not the one intended.
    Warning,
    /// It is no fault, but a count of folded messages, or a remark on a result.
    Note,
}

impl Severity {
    /// The word that messages show.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Error => "error",
            Self::Warning => "warning",
            Self::Note => "note",
        }
    }
}
