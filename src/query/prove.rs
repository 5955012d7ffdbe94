//! Does a claim hold for every input that meets the constraints?

use super::constraints::conflicting_constraints;
use super::explanation::{Explanation, explain};
use super::strategy::Strategy;
use super::{Problem, QueryError, Target};
use crate::circuit::{Answer, Goal, Node, NodeId};
use crate::diagnostic::Diagnostic;
use crate::engine::{Outcome, Settings, decide};
use crate::support::budget::Limit;

pub(crate) struct ProveResult {
    /// Of the search for a counterexample.
    pub outcome: Outcome,
    /// The claims that the counterexample makes false.
    pub failed_claims: Vec<String>,
    pub why: Vec<Explanation>,
    pub trace: Option<String>,
}

/// Refuses constraints that cannot hold together, under which anything would pass. Returns the
/// limit that left this open, if one did.
pub(super) fn check_constraints(
    problem: &Problem,
    method: &Strategy,
) -> Result<Option<Limit>, QueryError> {
    if problem.constraints.is_empty() {
        return Ok(None);
    }
    let mut arena = problem.circuit.arena.clone();
    let goal = Goal {
        node: arena.all(problem.constraints.iter().map(|constraint| constraint.node)),
        value: true,
    };
    let Settings {
        threads,
        seed,
        ref stop,
        ..
    } = method.settings;
    match decide(
        &arena,
        &[goal],
        &Settings {
            threads,
            seed,
            stop: stop.clone(),
            ..Settings::default()
        },
    )
    .remove(0)
    .answer
    {
        Answer::Satisfiable(_) => Ok(None),
        Answer::Unknown(limit) => Ok(Some(limit)),
        Answer::Unsatisfiable if method.explains => {
            let (core, conflict) = (
                explain(problem, None, stop).note,
                conflicting_constraints(problem),
            );
            Err(Diagnostic {
                labels: core.labels,
                notes: core.notes,
                ..conflict
            }
            .help("drop or weaken one of these constraints")
            .into())
        }
        Answer::Unsatisfiable => Err(conflicting_constraints(problem).into()),
    }
}

pub(crate) fn prove(problem: &Problem, method: &Strategy) -> Result<ProveResult, QueryError> {
    let doubt = check_constraints(problem, method)?;
    let mut arena = problem.circuit.arena.clone();
    let nodes = |targets: &[Target]| {
        targets
            .iter()
            .map(|target| target.node)
            .collect::<Vec<NodeId>>()
    };
    let claimed = arena.all(nodes(&problem.claims));
    let refuted = arena.push(Node::Not(claimed));
    let goal = Goal {
        node: arena.all([nodes(&problem.constraints), vec![refuted]].concat()),
        value: true,
    };
    method.settings.progress.begin(1, 1);
    let mut answers = method.decide(&arena, &[goal], || problem.circuit.node_names())?;
    let mut proving = ProveResult {
        outcome: answers.outcomes.remove(0),
        failed_claims: Vec::new(),
        why: Vec::new(),
        trace: answers.trace,
    };
    match (&proving.outcome.answer, doubt) {
        (Answer::Satisfiable(pattern), _) => {
            let values = arena.evaluate(std::slice::from_ref(pattern));
            proving.failed_claims.extend(
                problem
                    .claims
                    .iter()
                    .filter(|claim| values[claim.node.index()] & 1 == 0)
                    .map(|claim| claim.name.clone()),
            );
        }
        (Answer::Unsatisfiable, Some(limit)) => {
            proving.outcome = Outcome {
                answer: Answer::Unknown(limit),
                stage: None,
            }
        }
        (Answer::Unsatisfiable, None) if method.explains => {
            proving.why.extend(
                problem
                    .claims
                    .iter()
                    .map(|claim| explain(problem, Some((claim, false)), &method.settings.stop)),
            );
        }
        _ => {}
    }
    Ok(proving)
}
