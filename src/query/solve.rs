//! Can each output be 1, and can it be 0?

use std::borrow::Cow;

use super::constraints::conflicting_constraints;
use super::explanation::{Explanation, explain};
use super::strategy::{Answers, Strategy};
use super::{Problem, QueryError, Target};
use crate::circuit::{Answer, Arena, Assignment, Goal, Node, NodeId};
use crate::diagnostic::{Diagnostic, Severity};
use crate::engine::{Outcome, Stage};
use crate::support::budget::Limit;
use crate::tabulate::Claim;

/// What one output bit can be.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Verdict {
    /// It can be 1. It can be 0 too, unless a limit left that open.
    Satisfiable,
    /// It is always 1.
    Tautology,
    /// It is always 0.
    Contradiction,
    /// It was not settled.
    Unknown,
}

impl Verdict {
    /// The word that results show.
    pub fn name(self) -> &'static str {
        match self {
            Self::Satisfiable => "satisfiable",
            Self::Tautology => "tautology",
            Self::Contradiction => "contradiction",
            Self::Unknown => "unknown",
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct OutputResult {
    pub target: Target,
    /// The witness and falsifier may set any input that this depends on.
    pub evidence_root: NodeId,
    pub verdict: Verdict,
    pub stage: Option<Stage>,
    pub witness: Option<Assignment>,
    pub falsifier: Option<Assignment>,
    /// Why the verdict is unknown, or why a satisfiable output has no falsifier.
    pub limit: Option<Limit>,
    pub claim: Option<Claim>,
    pub why: Option<Explanation>,
}

pub(crate) struct SolveResult<'a> {
    /// The circuit's, with the gates of the question.
    pub arena: Cow<'a, Arena>,
    pub findings: Vec<OutputResult>,
    pub warning: Option<Diagnostic>,
    pub trace: Option<String>,
}

/// Each core takes solving anew, and nobody reads many.
const MOST_EXPLAINED: usize = 8;

pub(crate) fn solve<'a>(
    problem: &'a Problem,
    method: &Strategy,
) -> Result<SolveResult<'a>, QueryError> {
    let mut arena = Cow::Borrowed(&problem.circuit.arena);
    let allowed = (!problem.constraints.is_empty()).then(|| {
        arena
            .to_mut()
            .all(problem.constraints.iter().map(|constraint| constraint.node))
    });
    let (targets, given) = match allowed {
        Some(node) if problem.selected.is_empty() => (
            vec![Target {
                name: "require".into(),
                node,
                ..problem.constraints[0].clone()
            }],
            None,
        ),
        _ => (problem.targets()?, allowed),
    };
    let mut goals = Vec::new();
    for &Target { node, .. } in &targets {
        goals.extend(match given {
            None => [true, false].map(|value| Goal { node, value }),
            Some(given) => [node, arena.to_mut().push(Node::Not(node))].map(|node| Goal {
                node: arena.to_mut().push(Node::And(given, node)),
                value: true,
            }),
        });
    }
    method.settings.progress.begin(targets.len(), 2);
    let Answers {
        outcomes,
        paper_claims: claims,
        trace,
    } = method.decide(&arena, &goals, || problem.circuit.node_names())?;
    let conflicts = given.is_some()
        && outcomes[..2]
            .iter()
            .all(|outcome| outcome.answer == Answer::Unsatisfiable);
    let each = targets.into_iter().zip(outcomes.chunks(2)).enumerate();
    let mut findings: Vec<_> = each
        .map(|(at, (target, pair))| {
            OutputResult::new(
                target,
                goals[2 * at].node,
                &pair[0],
                &pair[1],
                claims[2 * at],
            )
        })
        .collect();
    let constants = findings.iter_mut().filter(|finding| {
        method.explains && matches!(finding.verdict, Verdict::Contradiction | Verdict::Tautology)
    });
    for finding in constants.take(if conflicts { 1 } else { MOST_EXPLAINED }) {
        let impossible = finding.verdict == Verdict::Contradiction;
        let stop = &method.settings.stop;
        finding.why = match given {
            None if allowed.is_some() => impossible.then(|| explain(problem, None, stop)),
            _ => Some(explain(
                problem,
                (!conflicts).then_some((&finding.target, impossible)),
                stop,
            )),
        };
    }
    Ok(SolveResult {
        arena,
        findings,
        warning: conflicts.then(|| conflicting_constraints(problem).severity(Severity::Warning)),
        trace,
    })
}

impl OutputResult {
    fn new(
        target: Target,
        evidence_root: NodeId,
        one: &Outcome,
        zero: &Outcome,
        claim: Option<Claim>,
    ) -> Self {
        let (verdict, stage, limit) = match (&one.answer, &zero.answer) {
            (Answer::Satisfiable(_), Answer::Satisfiable(_)) => {
                (Verdict::Satisfiable, one.stage, None)
            }
            (Answer::Satisfiable(_), Answer::Unknown(limit)) => {
                (Verdict::Satisfiable, one.stage, Some(*limit))
            }
            (Answer::Satisfiable(_), Answer::Unsatisfiable) => {
                (Verdict::Tautology, zero.stage, None)
            }
            (Answer::Unsatisfiable, _) => (Verdict::Contradiction, one.stage, None),
            (Answer::Unknown(limit), _) => (Verdict::Unknown, None, Some(*limit)),
        };
        let falsifier = zero
            .answer
            .clone()
            .into_witness()
            .filter(|_| verdict == Verdict::Satisfiable);
        Self {
            target,
            evidence_root,
            verdict,
            stage,
            witness: one.answer.clone().into_witness(),
            falsifier,
            limit,
            claim,
            why: None,
        }
    }
}
