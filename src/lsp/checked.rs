//! What is known of a document's present text.

use super::analysis::Analysis;
use super::problems::{Problem, problems_in};
use super::solver::{Job, SolverThread};
use crate::diagnostic::{Error, Policy};

#[derive(Default)]
pub(super) struct Checked {
    /// `None` if the text could not be read at all.
    pub analysis: Option<Analysis>,
    pub problems: Vec<Problem>,
    /// `None` if there are errors.
    pub job: Option<Job>,
    has_solver_warnings: bool,
}

impl Checked {
    /// Starts the solver on a text without errors.
    pub fn new(
        analysed: Result<Analysis, Error>,
        policy: &Policy,
        background: &SolverThread,
    ) -> Self {
        let analysis = match analysed {
            Ok(analysis) => analysis,
            Err(error) => {
                return Self {
                    problems: vec![Problem::at_start(error.to_diagnostic())],
                    ..Self::default()
                };
            }
        };
        let sound = analysis
            .modules
            .as_ref()
            .filter(|_| !analysis.diagnostics.has_errors());
        let (problems, job) = (
            problems_in(&analysis, policy),
            sound.and_then(|modules| background.start(modules)),
        );
        Self {
            analysis: Some(analysis),
            problems,
            job,
            has_solver_warnings: false,
        }
    }

    /// Returns whether there is more to show.
    pub fn add_solver_warnings(&mut self, policy: &Policy) -> bool {
        let warnings = self
            .job
            .as_ref()
            .and_then(Job::warnings)
            .filter(|_| !self.has_solver_warnings);
        let (Some(warnings), Some(analysis)) = (warnings, &mut self.analysis) else {
            return false;
        };
        let known = self.problems.len();
        analysis.diagnostics.absorb(warnings.clone());
        (self.problems, self.has_solver_warnings) = (problems_in(analysis, policy), true);
        self.problems.len() > known
    }
}
