//! Runs the paper's procedure as published, and reads its conclusions as answers to goals.
//!
//! The procedure takes nodes and not goals: one run says both whether a node can be 1 and whether
//! it can be 0.

use rustc_hash::FxHashMap;

use crate::circuit::{Answer, Arena, Goal, NodeId};
use crate::engine::{Outcome, Stage, check_answers};
use crate::support::budget::{Budget, Limit, Stop};
use crate::support::text::printable;
use crate::tabulate::{Claim, Trace, run_as_published};

/// The published procedure takes quadratic time, and only its claims would come of it. So without a
/// trace it is given some seconds.
const MOST_STEPS_FOR_CLAIMS: u64 = 1 << 28;

/// The verdicts of the paper's engine. The `published` procedure must be run after them, so that
/// they do not wait for it. It may add answers that its own choices happen to find.
pub(super) fn merge_outcomes(mut outcomes: Vec<Outcome>, published: Vec<Outcome>) -> Vec<Outcome> {
    for (own, published) in outcomes.iter_mut().zip(published) {
        match (&own.answer, &published.answer) {
            (Answer::Unknown(_), Answer::Satisfiable(_) | Answer::Unsatisfiable) => {
                *own = published;
            }
            (Answer::Unknown(Limit::Budget), _) => own.answer = Answer::Unknown(Limit::FreeChoice),
            // The paper credits the pre-processor with every constant, even one that needed no other.
            (Answer::Unsatisfiable, _) => own.stage = Some(Stage::PreProcessor),
            (Answer::Satisfiable(_), Answer::Satisfiable(_)) => *own = published,
            _ => {}
        }
    }
    outcomes
}

/// One run of the procedure on a list of goals.
pub(super) struct PaperRun {
    conclusions: Vec<GoalConclusion>,
    /// The tables and each step, as text.
    pub trace: Option<String>,
}

/// What the procedure concluded about one goal.
struct GoalConclusion {
    goal: Goal,
    /// What is justified. A witness has not yet been checked on the arena.
    answer: Answer,
    stage: Stage,
    /// What the published procedure says of the goal's node, rightly or not.
    claim: Option<Claim>,
}

impl PaperRun {
    /// Records a trace if it is given `trace_names`, which names the arena's first nodes.
    pub fn new(
        arena: &Arena,
        goals: &[Goal],
        trace_names: Option<impl FnOnce() -> Vec<String>>,
        stop: &Stop,
    ) -> Self {
        let mut nodes = Vec::new();
        let mut index_of: FxHashMap<NodeId, usize> = FxHashMap::default();
        for goal in goals {
            index_of.entry(goal.node).or_insert_with(|| {
                nodes.push(goal.node);
                nodes.len() - 1
            });
        }

        let is_traced = trace_names.is_some();
        let most_steps = if is_traced {
            u64::MAX
        } else {
            MOST_STEPS_FOR_CLAIMS
        };
        let mut budget = Budget::new(most_steps, stop);
        let (of_nodes, steps) = run_as_published(arena, &nodes, is_traced, &mut budget);

        let trace = trace_names.map(|names| {
            let names = names();
            Trace::new(arena, &nodes, steps, |node| name_in_trace(&names, node)).to_string()
        });

        let mut conclusions = Vec::with_capacity(goals.len());
        for &goal in goals {
            let of_node = &of_nodes[index_of[&goal.node]];
            let answer = if goal.value {
                &of_node.one
            } else {
                &of_node.zero
            };
            let stage = if of_node.is_constant {
                Stage::PreProcessor
            } else {
                Stage::Heuristic
            };
            conclusions.push(GoalConclusion {
                goal,
                answer: answer.clone(),
                stage,
                claim: of_node.claim,
            });
        }

        Self { conclusions, trace }
    }

    /// An outcome for each goal. An answer that does not stand up on the arena becomes unknown.
    pub fn checked_outcomes(&self, arena: &Arena, stop: &Stop) -> Vec<Outcome> {
        let goals = self.conclusions.iter().map(|conclusion| conclusion.goal);
        let mut answers: Vec<Answer> = self
            .conclusions
            .iter()
            .map(|conclusion| conclusion.answer.clone())
            .collect();
        check_answers(arena, goals.zip(&mut answers), stop);

        self.conclusions
            .iter()
            .zip(answers)
            .map(|(conclusion, answer)| {
                let is_settled = !matches!(answer, Answer::Unknown(_));
                Outcome {
                    answer,
                    stage: is_settled.then_some(conclusion.stage),
                }
            })
            .collect()
    }

    /// For each goal, the paper's claim about its node, unless the run was stopped.
    pub fn claims(&self) -> Vec<Option<Claim>> {
        self.conclusions
            .iter()
            .map(|conclusion| conclusion.claim)
            .collect()
    }
}

/// The gates that a question adds have no names, and go by their numbers.
fn name_in_trace(names: &[String], node: NodeId) -> String {
    match names.get(node.index()) {
        Some(name) => printable(name).into(),
        None => format!("#{}", node.index()),
    }
}
