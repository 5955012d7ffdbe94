//! The error of a question that cannot be asked.

use crate::diagnostic::{Diagnostic, Error};

/// Why a question cannot be asked. Unlike an [`Error`], it may point into the source.
pub(crate) type QueryError = Box<Diagnostic>;

impl From<Error> for QueryError {
    fn from(error: Error) -> Self {
        Box::new(error.to_diagnostic())
    }
}
