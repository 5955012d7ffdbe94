//! Hands goals to the engine that the user chose.

use std::path::PathBuf;

use rustc_hash::FxHashMap;

use super::QueryError;
use crate::circuit::{Answer, Arena, Goal, NodeId};
use crate::engine::{
    External, Outcome, Proof, Settings, Stage, check_answers, decide, decide_externally,
};
use crate::tabulate::{Claim, Trace, run_as_published};

#[derive(Clone, Debug, Default)]
pub(crate) enum Engine {
    #[default]
    Auto,
    /// The published procedure alone.
    Paper,
    /// The built-in stages, with a proof written to this folder.
    WithProof(PathBuf),
    /// The user's solver, on what the first rounds leave or else `alone`.
    External { solver: External, alone: bool },
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Strategy {
    pub engine: Engine,
    pub traces: bool,
    pub explains: bool,
    pub settings: Settings,
}

#[derive(Default)]
pub(super) struct Answers {
    pub outcomes: Vec<Outcome>,
    /// With the paper's engine, its claim about each goal's node.
    pub claims: Vec<Option<Claim>>,
    pub trace: Option<String>,
}

/// `names` gives those of the arena's first nodes, and is called only for a trace.
pub(super) fn ask(
    arena: &Arena,
    goals: &[Goal],
    method: &Strategy,
    names: impl FnOnce() -> Vec<String>,
) -> Result<Answers, QueryError> {
    let mut answers = Answers {
        claims: vec![None; goals.len()],
        ..Answers::default()
    };
    if matches!(method.engine, Engine::Paper) || method.traces {
        let (mut nodes, mut places) = (Vec::new(), FxHashMap::<NodeId, usize>::default());
        for goal in goals {
            places.entry(goal.node).or_insert_with(|| {
                nodes.push(goal.node);
                nodes.len() - 1
            });
        }
        let (conclusions, steps) =
            run_as_published(arena, &nodes, method.traces, &method.settings.stop);
        answers.trace = method.traces.then(|| {
            let names = names();
            let name = |node: NodeId| {
                names.get(node.index()).map_or_else(
                    || format!("#{}", node.index()),
                    |name| crate::support::text::printable(name).into(),
                )
            };
            Trace::new(arena, &nodes, steps, name).to_string()
        });
        if matches!(method.engine, Engine::Paper) {
            let of = |goal: &Goal| &conclusions[places[&goal.node]];
            let mut found: Vec<_> = goals
                .iter()
                .map(|goal| {
                    if goal.value {
                        of(goal).one.clone()
                    } else {
                        of(goal).zero.clone()
                    }
                })
                .collect();
            check_answers(
                arena,
                goals.iter().copied().zip(&mut found),
                &method.settings.stop,
            );
            let outcome = |(goal, answer): (&Goal, Answer)| {
                let stage = if of(goal).is_constant {
                    Stage::PreProcessor
                } else {
                    Stage::Heuristic
                };
                Outcome {
                    stage: (!matches!(answer, Answer::Unknown(_))).then_some(stage),
                    answer,
                }
            };
            answers.outcomes = goals.iter().zip(found).map(outcome).collect();
            answers.claims = goals.iter().map(|goal| of(goal).claim).collect();
            return Ok(answers);
        }
    }
    answers.outcomes = match &method.engine {
        Engine::External { solver, alone } => {
            decide_externally(arena, goals, &method.settings, solver, *alone)?
        }
        Engine::WithProof(folder) => decide_with_proof(arena, goals, &method.settings, folder)?,
        Engine::Auto | Engine::Paper => decide(arena, goals, &method.settings),
    };
    Ok(answers)
}

/// There is a proof only if every goal is settled, and some is impossible.
fn decide_with_proof(
    arena: &Arena,
    goals: &[Goal],
    settings: &Settings,
    folder: &std::path::Path,
) -> Result<Vec<Outcome>, QueryError> {
    let proof = Proof::begin(folder, arena, goals)?;
    let outcomes = decide(
        arena,
        goals,
        &Settings {
            proof: Some(proof.clone()),
            ..settings.clone()
        },
    );
    let refuted: Vec<_> = goals
        .iter()
        .zip(&outcomes)
        .filter(|(_, outcome)| outcome.answer == Answer::Unsatisfiable)
        .map(|found| *found.0)
        .collect();
    let is_moot = settings.wants_one_witness && refuted.len() < goals.len();
    if !refuted.is_empty() && !is_moot && outcomes.iter().all(|outcome| outcome.stage.is_some()) {
        proof.finish(arena, goals, &refuted)?;
    }
    Ok(outcomes)
}
