//! How a command ends: with an exit status, or with a reason why it has no result.

use std::process::ExitCode;

use crate::circuit::Answer;
use crate::diagnostic::Error;
use crate::query::QueryError;
use crate::source::FileError;

/// The program's exit status.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Status {
    Yes = 0,
    No = 1,
    /// The question could not be asked, or its answer could not be written.
    NotAsked = 2,
    /// A limit left the question open.
    Undecided = 3,
}

impl Status {
    /// The status of a question that was decided by searching for a counterexample.
    pub fn of_counterexample_search(answer: &Answer) -> Self {
        match answer {
            Answer::Unsatisfiable => Self::Yes,
            Answer::Satisfiable(_) => Self::No,
            Answer::Unknown(_) => Self::Undecided,
        }
    }
}

impl From<Status> for ExitCode {
    fn from(status: Status) -> Self {
        (status as u8).into()
    }
}

/// Why a command has no result.
pub(crate) enum Failure {
    /// An error that is yet to be reported.
    Error(QueryError),
    /// The reason is among the console's diagnostics already.
    Reported,
}

impl From<QueryError> for Failure {
    fn from(error: QueryError) -> Self {
        Self::Error(error)
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Error(error.into())
    }
}

impl From<FileError> for Failure {
    fn from(error: FileError) -> Self {
        Error::from(error).into()
    }
}
