//! Hands goals to the engine that the user chose.

use rustc_hash::FxHashMap;

use super::Refusal;
use crate::circuit::{Answer, Arena, Goal, NodeId};
use crate::engine::{Outcome, Settings, Stage, check_answers, decide};
use crate::table::{Claim, Trace, run_as_published};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Engine {
    #[default]
    Auto,
    /// The published procedure alone.
    Paper,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Method {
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
    method: &Method,
    names: impl FnOnce() -> Vec<String>,
) -> Result<Answers, Refusal> {
    let mut answers = Answers { claims: vec![None; goals.len()], ..Answers::default() };
    if method.engine == Engine::Paper || method.traces {
        let (mut nodes, mut places) = (Vec::new(), FxHashMap::<NodeId, usize>::default());
        for goal in goals {
            places.entry(goal.node).or_insert_with(|| {
                nodes.push(goal.node);
                nodes.len() - 1
            });
        }
        let (conclusions, steps) = run_as_published(arena, &nodes, method.traces, &method.settings.stop);
        answers.trace = method.traces.then(|| {
            let names = names();
            let name = |node: NodeId| {
                names
                    .get(node.index())
                    .map_or_else(|| format!("#{}", node.index()), |name| crate::text::printable(name).into())
            };
            Trace::new(arena, &nodes, steps, name).to_string()
        });
        if method.engine == Engine::Paper {
            let of = |goal: &Goal| &conclusions[places[&goal.node]];
            let mut found: Vec<_> = goals
                .iter()
                .map(|goal| if goal.value { of(goal).one.clone() } else { of(goal).zero.clone() })
                .collect();
            check_answers(arena, goals.iter().copied().zip(&mut found));
            let outcome = |(goal, answer): (&Goal, Answer)| {
                let stage = if of(goal).is_constant { Stage::PreProcessor } else { Stage::Heuristic };
                Outcome { stage: (!matches!(answer, Answer::Unknown(_))).then_some(stage), answer }
            };
            answers.outcomes = goals.iter().zip(found).map(outcome).collect();
            answers.claims = goals.iter().map(|goal| of(goal).claim).collect();
            return Ok(answers);
        }
    }
    answers.outcomes = decide(arena, goals, &method.settings);
    Ok(answers)
}
