//! What is known of a document's present text.

use std::path::Path;

use serde_json::json;

use super::analysis::Analysis;
use super::connection::notify;
use super::documents::Documents;
use super::problems::{PlacedDiagnostic, problems_in};
use super::solver::{Job, SolverThread};
use super::uri::Uri;
use crate::diagnostic::{Error, Policy};

/// The result of checking one text. The default is that of a text of which nothing is known.
#[derive(Default)]
pub(super) struct Checked {
    /// This is `None` if the text could not be read at all.
    pub analysis: Option<Analysis>,
    /// The diagnostics, as the editor is to show them.
    pub problems: Vec<PlacedDiagnostic>,
    /// The solver's work on the text. There is none if the text has errors.
    pub job: Option<Job>,
    /// Whether the solver's warnings are among the problems yet.
    has_solver_warnings: bool,
}

impl Checked {
    /// Also starts the solver, if the text has no errors.
    pub fn new(analysis: Analysis, policy: &Policy, solver: &SolverThread) -> Self {
        let problems = problems_in(&analysis, policy);
        let job = match &analysis.modules {
            Some(modules) if !analysis.diagnostics.has_errors() => solver.start(modules),
            _ => None,
        };

        Self {
            analysis: Some(analysis),
            problems,
            job,
            has_solver_warnings: false,
        }
    }

    /// The result for a text that could not be analysed, because of this error.
    pub fn failed(error: &Error) -> Self {
        Self {
            problems: vec![PlacedDiagnostic::at_start(error.to_diagnostic())],
            ..Self::default()
        }
    }

    /// Takes in the solver's warnings, if they have just become ready. Returns whether there are
    /// more problems to show.
    pub fn add_solver_warnings(&mut self, policy: &Policy) -> bool {
        if self.has_solver_warnings {
            return false;
        }
        let Some(warnings) = self.job.as_ref().and_then(Job::warnings) else {
            return false;
        };
        let Some(analysis) = &mut self.analysis else {
            return false;
        };

        analysis.diagnostics.absorb(warnings.clone());
        self.has_solver_warnings = true;

        let count_before = self.problems.len();
        self.problems = problems_in(analysis, policy);
        self.problems.len() > count_before
    }

    /// Has the editor show these problems for the document, in place of any earlier ones.
    pub fn publish(&self, uri: &Uri, documents: &Documents) {
        let diagnostics: Vec<_> = self
            .problems
            .iter()
            .map(|problem| problem.to_json(self.analysis.as_ref(), documents))
            .collect();

        let mut params = json!({"uri": uri, "diagnostics": diagnostics});
        if let Some(version) = documents.get(uri).and_then(|document| document.version) {
            params["version"] = version.into();
        }
        notify("textDocument/publishDiagnostics", params);
    }

    /// Whether an edit of that other file could change the analysis.
    pub fn depends_on(&self, path: &Path) -> bool {
        let analysis = self.analysis.as_ref();
        analysis.is_some_and(|analysis| analysis.depends_on(path))
    }

    /// Whether the result is known to rest on the document's text alone.
    pub fn stands_alone(&self) -> bool {
        self.analysis.as_ref().is_some_and(Analysis::stands_alone)
    }
}
