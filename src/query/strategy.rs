//! Hands goals to the engine that the user chose.

use std::path::{Path, PathBuf};

use super::error::QueryError;
use super::paper::{PaperRun, merge_outcomes};
use crate::circuit::{Answer, Arena, Goal};
use crate::engine::{
    Effort, External, Outcome, Proof, Settings, decide, decide_by_the_paper, decide_externally,
};
use crate::tabulate::Claim;

/// What decides the goals.
#[derive(Clone, Debug, Default)]
pub(crate) enum EngineChoice {
    /// The built-in stages.
    #[default]
    Auto,
    /// The paper's heuristic and pre-processor alone.
    Paper,
    /// The built-in stages, with a proof written to this folder.
    WithProof(PathBuf),
    /// The user's own SAT solver.
    External {
        solver: External,
        /// Whether it gets every goal, and not just those that the first rounds leave.
        alone: bool,
    },
}

/// How a question is to be decided, and what is wanted beside the verdict.
#[derive(Clone, Debug, Default)]
pub(crate) struct Strategy {
    pub engine: EngineChoice,
    /// Whether to record the paper's tables and steps, whichever engine decides (`--trace`).
    pub traces: bool,
    /// Whether to find an unsat core for what is impossible (`--why`).
    pub explains: bool,
    /// Whether the answer is to be drawn (`--draw`).
    pub draws: bool,
    pub settings: Settings,
}

/// What became of a list of goals.
pub(super) struct Answers {
    /// One for each goal.
    pub outcomes: Vec<Outcome>,
    /// For each goal, what the paper claims of its node, if the paper's engine decided.
    pub paper_claims: Vec<Option<Claim>>,
    pub trace: Option<String>,
}

impl Strategy {
    /// An option that was given and works only on one combinational formula, if there is one.
    pub(super) fn combinational_option(&self) -> Option<&'static str> {
        match self.engine {
            EngineChoice::Paper => Some("--engine paper"),
            EngineChoice::WithProof(_) => Some("--proof"),
            EngineChoice::External { .. } => Some("--external-solver"),
            EngineChoice::Auto if self.traces => Some("--trace"),
            EngineChoice::Auto if self.explains => Some("--why"),
            EngineChoice::Auto => self.draws.then_some("--draw"),
        }
    }

    /// `node_names` gives the names of the arena's first nodes, and is called only for a trace.
    pub(super) fn decide(
        &self,
        arena: &Arena,
        goals: &[Goal],
        node_names: impl FnOnce() -> Vec<String>,
    ) -> Result<Answers, QueryError> {
        let settings = &self.settings;
        let trace_names = self.traces.then_some(node_names);

        if matches!(self.engine, EngineChoice::Paper) {
            let outcomes = decide_by_the_paper(arena, goals, settings);
            let run = PaperRun::new(arena, goals, trace_names, &settings.stop);
            return Ok(Answers {
                outcomes: merge_outcomes(outcomes, run.checked_outcomes(arena, &settings.stop)),
                paper_claims: run.claims(),
                trace: run.trace,
            });
        }

        let trace = if self.traces {
            PaperRun::new(arena, goals, trace_names, &settings.stop).trace
        } else {
            None
        };
        let outcomes = match &self.engine {
            EngineChoice::External { solver, alone } => {
                decide_externally(arena, goals, settings, solver, *alone)?
            }
            EngineChoice::WithProof(folder) => decide_with_proof(arena, goals, settings, folder)?,
            EngineChoice::Auto | EngineChoice::Paper => decide(arena, goals, settings),
        };

        Ok(Answers {
            outcomes,
            paper_claims: vec![None; goals.len()],
            trace,
        })
    }
}

/// For goals that the user did not ask about. The work must end, and end alike on every machine.
pub(super) fn decide_with_limited_effort(arena: &Arena, goals: &[Goal]) -> Vec<Answer> {
    let settings = Settings {
        effort: Effort::Limited,
        ..Settings::default()
    };

    let outcomes = decide(arena, goals, &settings).into_iter();
    outcomes.map(|outcome| outcome.answer).collect()
}

/// Leaves a proof in `folder` only if every goal is settled, and at least one is impossible.
fn decide_with_proof(
    arena: &Arena,
    goals: &[Goal],
    settings: &Settings,
    folder: &Path,
) -> Result<Vec<Outcome>, QueryError> {
    let proof = Proof::begin(folder, arena, goals)?;
    let with_proof = Settings {
        proof: Some(proof.clone()),
        ..settings.clone()
    };
    let outcomes = decide(arena, goals, &with_proof);

    let refuted: Vec<Goal> = goals
        .iter()
        .zip(&outcomes)
        .filter(|(_, outcome)| outcome.answer == Answer::Unsatisfiable)
        .map(|(&goal, _)| goal)
        .collect();
    let all_settled = outcomes.iter().all(|outcome| outcome.stage.is_some());
    // Where one witness answers the question, refuting only some of the goals proves nothing.
    let is_moot = settings.wants_one_witness && refuted.len() < goals.len();

    if all_settled && !refuted.is_empty() && !is_moot {
        proof.finish(arena, goals, &refuted)?;
    }
    Ok(outcomes)
}
