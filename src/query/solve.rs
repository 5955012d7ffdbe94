//! Decides whether each output can be 1, and whether it can be 0.

use std::borrow::Cow;

use super::constraints::conflicting_constraints;
use super::error::QueryError;
use super::explanation::Explanation;
use super::problem::{Problem, Time};
use super::strategy::Strategy;
use super::target::Target;
use super::time::decide_design_over_time;
use super::verdict::Verdict;
use super::witness_names::{Detail, WitnessNames};
use crate::circuit::{Answer, Arena, Assignment, Circuit, Goal, Node, NodeId, Run};
use crate::diagnostic::{Diagnostic, Severity};
use crate::engine::{Outcome, Stage};
use crate::support::budget::{Limit, Stop};
use crate::tabulate::Claim;

/// A target's first goal is to be 1, and its second to be 0.
const GOALS_PER_TARGET: usize = 2;

/// Each unsat core takes solving anew, and nobody reads many.
const MOST_EXPLAINED: usize = 8;

/// What `solve` found.
pub(crate) struct SolveResult<'a> {
    pub circuit: &'a Circuit,
    /// The circuit's arena, with any gates that the question added.
    arena: Cow<'a, Arena>,
    /// One result for each target. There is at least one.
    pub outputs: Vec<OutputResult>,
    /// Says that no input meets the constraints, if none does.
    pub warning: Option<Diagnostic>,
    pub trace: Option<String>,
}

/// The verdict on one target, with its evidence.
#[derive(Clone, Debug)]
pub(crate) struct OutputResult {
    pub target: Target,
    /// The witness and the falsifier may set any input that this node depends on.
    evidence_root: NodeId,
    pub verdict: Verdict,
    /// The stage that settled the verdict.
    pub stage: Option<Stage>,
    /// Inputs that make the target 1.
    pub witness: Option<Assignment>,
    /// Inputs that make it 0, if it is satisfiable.
    pub falsifier: Option<Assignment>,
    /// Over time, the witness and the falsifier are the last cycles of these runs.
    pub witness_run: Option<Run>,
    pub falsifier_run: Option<Run>,
    /// Why the verdict is unknown, or why a satisfiable output has no falsifier.
    pub limit: Option<Limit>,
    pub paper_claim: Option<Claim>,
    pub why: Option<Explanation>,
}

/// Gives a verdict on each target under the constraints. With constraints and no named output, the
/// one target is the constraints themselves.
pub(crate) fn solve<'a>(
    problem: &'a Problem,
    strategy: &Strategy,
) -> Result<SolveResult<'a>, QueryError> {
    if let Some(time) = &problem.time {
        return solve_over_time(problem, time, strategy);
    }

    let circuit = &problem.circuit;
    let mut arena = Cow::Borrowed(&circuit.arena);

    let mut assumption = None;
    let targets = if problem.asks_about_constraints() {
        vec![constraints_target(problem, arena.to_mut())]
    } else {
        if !problem.constraints.is_empty() {
            assumption = Some(problem.conjoin_constraints(arena.to_mut()));
        }
        problem.targets()?
    };
    let goals = match assumption {
        Some(assumption) => goals_under(assumption, &targets, arena.to_mut()),
        None => plain_goals(&targets),
    };

    let settings = &strategy.settings;
    settings.progress.begin(targets.len(), GOALS_PER_TARGET);
    let answers = strategy.decide(&arena, &goals, || circuit.node_names())?;

    let mut outputs = Vec::with_capacity(targets.len());
    for (index, target) in targets.into_iter().enumerate() {
        let first_goal = index * GOALS_PER_TARGET;
        outputs.push(OutputResult::new(
            target,
            goals[first_goal].node,
            &answers.outcomes[first_goal],
            &answers.outcomes[first_goal + 1],
            answers.paper_claims[first_goal],
        ));
    }

    // A target can be neither 1 nor 0 only if the assumption itself cannot hold.
    let constraints_conflict = assumption.is_some()
        && answers.outcomes[..GOALS_PER_TARGET]
            .iter()
            .all(|outcome| outcome.answer == Answer::Unsatisfiable);
    if strategy.explains {
        if constraints_conflict || problem.asks_about_constraints() {
            explain_conflict(problem, &mut outputs[0], &settings.stop);
        } else {
            explain_constants(problem, &mut outputs, &settings.stop);
        }
    }

    Ok(SolveResult {
        circuit,
        arena,
        outputs,
        warning: constraints_conflict
            .then(|| conflicting_constraints(problem).severity(Severity::Warning)),
        trace: answers.trace,
    })
}

/// The constraints hold in every cycle, so they are never the target here.
fn solve_over_time<'a>(
    problem: &'a Problem,
    time: &Time<Target>,
    strategy: &Strategy,
) -> Result<SolveResult<'a>, QueryError> {
    let targets = problem.targets()?;
    let goals = plain_goals(&targets).into_iter();
    let conditions: Vec<Vec<Goal>> = goals.map(|goal| vec![goal]).collect();

    strategy
        .settings
        .progress
        .begin(targets.len(), GOALS_PER_TARGET);
    let answers = decide_design_over_time(problem, time, &targets, &conditions, strategy)?;

    let mut outputs = Vec::new();
    for (target, [one, zero]) in targets.into_iter().zip(answers.as_chunks().0) {
        let node = target.node;
        let mut result = OutputResult::new(target, node, &one.outcome, &zero.outcome, None);
        result.witness_run = one.run.clone();
        result.falsifier_run = zero.run.clone().filter(|_| result.falsifier.is_some());
        outputs.push(result);
    }

    Ok(SolveResult {
        circuit: &problem.circuit,
        arena: Cow::Borrowed(&problem.circuit.arena),
        outputs,
        warning: None,
        trace: None,
    })
}

/// All the constraints together, as one target named `require`.
fn constraints_target(problem: &Problem, arena: &mut Arena) -> Target {
    Target {
        name: "require".into(),
        node: problem.conjoin_constraints(arena),
        ..problem.constraints[0].clone()
    }
}

fn plain_goals(targets: &[Target]) -> Vec<Goal> {
    targets
        .iter()
        .flat_map(|&Target { node, .. }| [true, false].map(|value| Goal { node, value }))
        .collect()
}

/// Adds the gates of each target's goals, which also need `assumption` to be 1.
fn goals_under(assumption: NodeId, targets: &[Target], arena: &mut Arena) -> Vec<Goal> {
    let mut goals = Vec::new();
    for target in targets {
        let complement = arena.push(Node::Not(target.node));
        for wanted in [target.node, complement] {
            goals.push(Goal {
                node: arena.push(Node::And(assumption, wanted)),
                value: true,
            });
        }
    }
    goals
}

/// Where the constraints alone rule everything out, one explanation serves for all outputs.
fn explain_conflict(problem: &Problem, first: &mut OutputResult, stop: &Stop) {
    if first.verdict == Verdict::Contradiction {
        first.why = Some(Explanation::of_conflict(problem, stop));
    }
}

fn explain_constants(problem: &Problem, outputs: &mut [OutputResult], stop: &Stop) {
    let constants = outputs
        .iter_mut()
        .filter(|output| matches!(output.verdict, Verdict::Contradiction | Verdict::Tautology));
    for output in constants.take(MOST_EXPLAINED) {
        let value = output.verdict == Verdict::Tautology;
        let why = Explanation::of_constant(problem, &output.target, value, stop);
        output.why = Some(why);
    }
}

impl OutputResult {
    /// `one` and `zero` are the outcomes of the target's two goals.
    fn new(
        target: Target,
        evidence_root: NodeId,
        one: &Outcome,
        zero: &Outcome,
        paper_claim: Option<Claim>,
    ) -> Self {
        let mut result = Self {
            target,
            evidence_root,
            verdict: Verdict::Satisfiable,
            stage: one.stage,
            witness: one.answer.witness().cloned(),
            falsifier: None,
            witness_run: None,
            falsifier_run: None,
            limit: None,
            paper_claim,
            why: None,
        };

        match (&one.answer, &zero.answer) {
            (Answer::Satisfiable(_), Answer::Satisfiable(pattern)) => {
                result.falsifier = Some(pattern.clone());
            }
            (Answer::Satisfiable(_), Answer::Unknown(limit)) => result.limit = Some(*limit),
            (Answer::Satisfiable(_), Answer::Unsatisfiable) => {
                result.verdict = Verdict::Tautology;
                result.stage = zero.stage;
            }
            (Answer::Unsatisfiable, _) => result.verdict = Verdict::Contradiction,
            (Answer::Unknown(limit), _) => {
                result.verdict = Verdict::Unknown;
                result.stage = None;
                result.limit = Some(*limit);
            }
        }
        result
    }
}

impl SolveResult<'_> {
    /// Each output with its support: the positions of the inputs that its evidence depends on.
    pub fn outputs_with_supports(&self) -> impl Iterator<Item = (&OutputResult, Vec<usize>)> {
        std::iter::zip(&self.outputs, self.arena.supports(self.evidence_roots()))
    }

    pub fn witness_names(&self) -> WitnessNames<'_> {
        WitnessNames::new(
            self.circuit,
            &self.arena,
            &self.evidence_roots(),
            Detail::PortsInSupport,
        )
    }

    fn evidence_roots(&self) -> Vec<NodeId> {
        self.outputs
            .iter()
            .map(|output| output.evidence_root)
            .collect()
    }
}
