//! Decides whether claims hold for every input that meets the constraints, by searching for a
//! counterexample.

use super::constraints::check_constraints;
use super::error::QueryError;
use super::explanation::Explanation;
use super::problem::{Problem, Time};
use super::strategy::Strategy;
use super::target::Target;
use super::time::{TimedAnswer, decide_design_over_time};
use super::values::NodeValues;
use crate::circuit::{Answer, Arena, Assignment, Goal, Node, Run};
use crate::engine::Outcome;

/// What `prove` found.
pub(crate) struct ProveResult {
    /// The outcome of the search for a counterexample: unsatisfiable if the claims hold.
    pub outcome: Outcome,
    /// The text of each claim that the counterexample makes false.
    pub failed_claims: Vec<String>,
    /// Why each claim holds, if they all do and that was asked for.
    pub why: Vec<Explanation>,
    pub trace: Option<String>,
    /// The run that ends in the counterexample, if the question is over time.
    pub run: Option<Run>,
}

pub(crate) fn prove(problem: &Problem, strategy: &Strategy) -> Result<ProveResult, QueryError> {
    if let Some(time) = &problem.time {
        return prove_over_time(problem, time, strategy);
    }
    let feasibility = check_constraints(problem, strategy)?;

    let mut arena = problem.circuit.arena.clone();
    let goal = counterexample_goal(problem, &mut arena);

    strategy.settings.progress.begin(1, 1);
    let mut answers = strategy.decide(&arena, &[goal], || problem.circuit.node_names())?;
    let outcome = feasibility.qualify(answers.outcomes.remove(0));

    let failed_claims = match outcome.answer.witness() {
        Some(pattern) => failed_claims(problem, &arena, pattern),
        None => Vec::new(),
    };

    let mut why = Vec::new();
    if strategy.explains && outcome.answer == Answer::Unsatisfiable {
        let stop = &strategy.settings.stop;
        for claim in &problem.claims {
            why.push(Explanation::of_constant(problem, claim, true, stop));
        }
    }

    Ok(ProveResult {
        outcome,
        failed_claims,
        why,
        trace: answers.trace,
        run: None,
    })
}

fn prove_over_time(
    problem: &Problem,
    time: &Time<Target>,
    strategy: &Strategy,
) -> Result<ProveResult, QueryError> {
    let claims = &problem.claims;
    let failures = claims.iter().map(|claim| Goal {
        node: claim.node,
        value: false,
    });

    let mut strategy = strategy.clone();
    strategy.settings.wants_one_witness = true;
    strategy.settings.progress.begin(1, 1);
    let TimedAnswer { outcome, run } =
        decide_design_over_time(problem, time, claims, &[failures.collect()], &strategy)?.remove(0);

    let failed_claims = match outcome.answer.witness() {
        Some(pattern) => failed_claims(problem, &problem.circuit.arena, pattern),
        None => Vec::new(),
    };
    Ok(ProveResult {
        outcome,
        failed_claims,
        why: Vec::new(),
        trace: None,
        run,
    })
}

/// Adds the gates for "every constraint is met, and some claim is false".
fn counterexample_goal(problem: &Problem, arena: &mut Arena) -> Goal {
    let all_hold = arena.all(problem.claims.iter().map(|claim| claim.node));
    let some_fails = arena.push(Node::Not(all_hold));

    let constraints = problem.constraints.iter().map(|constraint| constraint.node);
    Goal {
        node: arena.all(constraints.chain([some_fails])),
        value: true,
    }
}

fn failed_claims(problem: &Problem, arena: &Arena, counterexample: &Assignment) -> Vec<String> {
    let values = NodeValues::evaluate(arena, counterexample);
    problem
        .claims
        .iter()
        .filter(|claim| !values.get(claim.node))
        .map(|claim| claim.name.clone())
        .collect()
}
