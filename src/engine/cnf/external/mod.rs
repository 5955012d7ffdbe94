//! Any solver that takes a DIMACS file and answers in the format of the SAT competition.

mod complaint;
mod dimacs;
mod process;

use std::sync::{Arc, Mutex, PoisonError};

use crate::circuit::Answer;
use crate::diagnostic::{Code, Error};
use crate::engine::graph::{Graph, Lit};
use crate::engine::outcome::Stage;
use crate::engine::problem::{Problem, literals};
use crate::engine::simulate::{Patterns, try_patterns};
use crate::support::budget::Stop;
use complaint::complaint;
use process::{Ending, FORMULA_PLACEHOLDER, Files, Process};

/// The command that runs the user's solver.
#[derive(Clone, Debug)]
pub(crate) struct External {
    program: String,
    arguments: Vec<String>,
    /// The solvers that were stopped. Dropping the last clone waits for them to end, so the result
    /// can be printed first.
    dismissed: Arc<Mutex<Vec<Process>>>,
}

impl External {
    /// The command is split as a shell would split it, but is never run by one. A `{}` in it
    /// stands for the formula's file, which otherwise goes last.
    pub fn new(command: &str) -> Result<Self, Error> {
        let mut words = shlex::split(command).unwrap_or_default();
        if words.is_empty() {
            let message = "the external solver's command is empty, or has an open quote";
            return Err(Error::new(Code::BadArgument, message)
                .with_help("write it as in `--external-solver 'cadical -q {}'`"));
        }

        if !words.iter().any(|word| word.contains(FORMULA_PLACEHOLDER)) {
            words.push(FORMULA_PLACEHOLDER.into());
        }
        Ok(Self {
            program: words.remove(0),
            arguments: words,
            dismissed: Arc::default(),
        })
    }

    /// Asks whether any open goal can be met, again and again, until none can.
    ///
    /// This is the `run` of an engine but for its error. Another program has no budget of ours,
    /// and can fail in ways that the user must be told of.
    pub(in crate::engine) fn run(&self, problem: &mut Problem) -> Result<(), Error> {
        let verdicts = problem.verdicts;
        let stop = &verdicts.settings.stop;
        let _timer = verdicts.settings.progress.enter(Stage::External);

        while stop.check().is_ok() && verdicts.open_count() > 0 {
            problem.trim();
            let targets = problem.targets();

            match self.solve(problem.graph(), &literals(targets), stop)? {
                Answer::Unknown(_) => break,
                Answer::Unsatisfiable => {
                    for &target in targets {
                        problem.settle(target, Answer::Unsatisfiable, Stage::External);
                    }
                }
                Answer::Satisfiable(model) => {
                    let patterns = Patterns::Given(&[model]);
                    let tried = try_patterns(problem, targets, patterns, Stage::External);
                    if tried.is_ok() && verdicts.open_count() == targets.len() {
                        return Err(self.failure("gave a model that does not satisfy the formula"));
                    }
                }
            }
        }
        Ok(())
    }

    /// Runs the solver once, on whether any of the targets can be true. A model is not yet checked.
    fn solve(&self, graph: &Graph, targets: &[Lit], stop: &Stop) -> Result<Answer, Error> {
        let folder = tempfile::Builder::new()
            .prefix("gatesat-")
            .tempdir()
            .map_err(|cause| Error::writing(&std::env::temp_dir(), &cause))?;
        let files = Files::in_folder(folder.path());
        dimacs::write_formula(graph, targets, &files.formula)
            .map_err(|cause| Error::writing(&files.formula, &cause))?;

        let mut process = Process::start(&self.program, &self.arguments, &files)
            .map_err(|cause| self.failure(&format!("cannot be started: {cause}")))?;
        let status = match process.wait(stop) {
            Ending::Exited(status) => status,
            Ending::Stopped(limit) => {
                process.dismiss();
                let mut dismissed = self
                    .dismissed
                    .lock()
                    .unwrap_or_else(PoisonError::into_inner);
                dismissed.push(process);
                return Ok(Answer::Unknown(limit));
            }
            Ending::Lost(cause) => return Err(self.failure(&format!("was lost: {cause}"))),
        };

        dimacs::read_answer(graph, &files.output, status).map_err(|mut fault| {
            if let Some(complaint) = complaint(&files) {
                fault += &format!("; it said: {complaint}");
            }
            self.failure(&fault)
        })
    }

    /// `fault` completes a sentence of which the solver is the subject.
    fn failure(&self, fault: &str) -> Error {
        let message = format!("the external solver `{}` {fault}", self.program);
        Error::new(Code::SolverFailed, message).with_help(
            "it must print `s UNSATISFIABLE`, or `s SATISFIABLE` and the model on `v` lines; \
             `{}` stands for the file",
        )
    }
}
