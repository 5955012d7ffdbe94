//! Section 7 of the paper: the final procedure, and which of its conclusions can be kept.
//!
//! ```text
//! 1    Create the circuit truth table and the degree table.
//! 2    Run the pre-processor, to find the sub-circuits that are constant.
//! 3    Unless the output is one of them, run the heuristic for a 1 on it. The paper's steps 3.1,
//!      3.2, 3.3.1 and 3.3.2 here are the heuristic's steps 1, 2, 3.1 and 3.2.
//! 4    Read the values of the inputs.
//! ```
//!
//! The paper's circuit has one output. With several, steps 1 and 2 are shared, and steps 3 and 4
//! are done for each. The result is both the paper's own [`Claim`], which may be wrong, and the
//! answers that the run justifies.

use std::slice;

use super::basis::Halt;
use super::preprocess::Trust;
use super::step::Step;
use super::tables::Tables;
use crate::circuit::{Answer, Arena, Assignment, Goal, NodeId};
use crate::support::budget::{Budget, Limit};

/// What the published procedure concludes about an output. It may be wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Claim {
    /// It found inputs that make the output 1.
    Satisfiable,
    /// It takes the output to be always 1.
    Tautology,
    /// It takes the output to be always 0.
    Contradiction,
}

impl Claim {
    /// The word that results show.
    pub fn name(self) -> &'static str {
        match self {
            Self::Satisfiable => "satisfiable",
            Self::Tautology => "tautology",
            Self::Contradiction => "contradiction",
        }
    }
}

/// What the procedure found for one output. The caller must still check the witnesses.
pub(crate) struct Conclusion {
    /// Whether the pre-processor took the output for a constant.
    pub is_constant: bool,
    /// The paper's claim, or `None` if the procedure was stopped.
    pub claim: Option<Claim>,
    /// Whether the output can be 1, as far as that is justified.
    pub one: Answer,
    /// Whether the output can be 0, as far as that is justified.
    pub zero: Answer,
}

impl Conclusion {
    fn stopped(limit: Limit) -> Self {
        Self {
            is_constant: false,
            claim: None,
            one: Answer::Unknown(limit),
            zero: Answer::Unknown(limit),
        }
    }
}

/// Runs the final procedure. Returns a conclusion for each output, and the steps if `traced`.
pub(crate) fn run_as_published(
    arena: &Arena,
    outputs: &[NodeId],
    traced: bool,
    budget: &mut Budget,
) -> (Vec<Conclusion>, Vec<Step>) {
    // Step 1.
    let mut tables = Tables::new(arena, outputs.iter().copied(), traced);

    // Step 2.
    let preprocessed = tables
        .enter_literals(budget)
        .and_then(|()| tables.preprocess(Trust::AnyConflict, budget));

    // Steps 3 and 4.
    let mut conclusions = Vec::with_capacity(outputs.len());
    for &output in outputs {
        let concluded = preprocessed.and_then(|()| conclude(&mut tables, output, budget));
        conclusions.push(concluded.unwrap_or_else(Conclusion::stopped));
    }

    (conclusions, tables.into_trace())
}

/// Steps 3 and 4, for one output.
///
/// The heuristic is run on a constant output too. It then says so in the trace, and finds inputs
/// for the value that the output has.
fn conclude(tables: &mut Tables, node: NodeId, budget: &mut Budget) -> Result<Conclusion, Limit> {
    let constant = tables.binding(node);
    let wants_one = Goal { node, value: true };
    let wants_zero = Goal { node, value: false };

    let mut one = attempt(tables, wants_one, budget)?;
    let claim = if constant.is_some_and(|constant| constant.value) {
        Claim::Tautology
    } else if one.witness().is_some() {
        Claim::Satisfiable
    } else {
        Claim::Contradiction
    };

    // The paper stops here. The run for 0 only adds a falsifier, so the trace leaves it out.
    let zero = tables.untraced(|tables| attempt(tables, wants_zero, budget))?;

    if let Some(constant) = constant
        && let Some(doubt) = constant.basis.doubt()
    {
        one = Answer::Unknown(doubt);
    }
    Ok(Conclusion {
        is_constant: constant.is_some(),
        claim: Some(claim),
        one: discard_false_witness(tables, wants_one, one),
        zero: discard_false_witness(tables, wants_zero, zero),
    })
}

/// Runs the heuristic. A conflict gives `Unsatisfiable` only if it is a proof.
fn attempt(tables: &mut Tables, goal: Goal, budget: &mut Budget) -> Result<Answer, Limit> {
    match tables.solve(goal, budget) {
        Ok(pattern) => Ok(Answer::Satisfiable(pattern)),
        Err(Halt::Conflict(basis)) => match basis.doubt() {
            Some(doubt) => Ok(Answer::Unknown(doubt)),
            None => Ok(Answer::Unsatisfiable),
        },
        Err(Halt::Limit(limit)) => Err(limit),
    }
}

/// With a false constant in the tables, a run can end without a conflict on inputs that miss the
/// goal. Such an answer becomes `Unknown`.
fn discard_false_witness(tables: &Tables, goal: Goal, answer: Answer) -> Answer {
    if let Some(pattern) = answer.witness()
        && tables.has_unproved_constant()
        && !is_witness(tables.arena(), goal, pattern)
    {
        return Answer::Unknown(Limit::UnprovedConstant);
    }
    answer
}

fn is_witness(arena: &Arena, goal: Goal, pattern: &Assignment) -> bool {
    let values = arena.evaluate(slice::from_ref(pattern));
    goal.met_by(&values) & 1 == 1
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::circuit::random::{self, Truth};
    use crate::support::budget::Stop;

    fn conclusions(arena: &Arena, outputs: &[NodeId], traced: bool) -> Vec<Conclusion> {
        let stop = Stop::default();
        run_as_published(arena, outputs, traced, &mut Budget::new(u64::MAX, &stop)).0
    }

    #[test]
    fn justified_answers_agree_with_truth_tables_though_claims_do_not() {
        let mut proofs = 0;
        let mut witnesses = 0;
        let mut wrong_claims = 0;

        for seed in 0..4000 {
            let arena = random::arena(seed, 7, 60);
            let truth = Truth::of(&arena);
            let outputs: Vec<_> = arena.iter().rev().take(6).map(|(node, _)| node).collect();
            let conclusions = conclusions(&arena, &outputs, false);

            for (&node, conclusion) in outputs.iter().zip(&conclusions) {
                for (value, answer) in [(true, &conclusion.one), (false, &conclusion.zero)] {
                    let goal = Goal { node, value };
                    match answer {
                        Answer::Satisfiable(pattern) => {
                            let is_met = random::meets(&arena, goal, pattern);
                            assert!(is_met, "seed {seed}, {goal:?}");
                            witnesses += 1;
                        }
                        Answer::Unsatisfiable => {
                            assert!(!truth.allows(goal), "seed {seed}, {goal:?}");
                            proofs += 1;
                        }
                        Answer::Unknown(_) => {}
                    }
                }

                let can_be_one = truth.allows(Goal { node, value: true });
                if can_be_one && conclusion.claim == Some(Claim::Contradiction) {
                    wrong_claims += 1;
                }
            }
        }

        assert!(
            proofs > 1000 && witnesses > 1000 && wrong_claims > 0,
            "{proofs} {witnesses} {wrong_claims}"
        );
    }

    #[test]
    fn tracing_changes_no_conclusion() {
        for seed in 0..1000 {
            let arena = random::arena(seed, 6, 40);
            let outputs = [NodeId::new(arena.len() - 1)];

            let plain = conclusions(&arena, &outputs, false);
            let traced = conclusions(&arena, &outputs, true);

            assert_eq!(plain[0].claim, traced[0].claim, "seed {seed}");
            assert_eq!(plain[0].one, traced[0].one, "seed {seed}");
            assert_eq!(plain[0].zero, traced[0].zero, "seed {seed}");
        }
    }
}
