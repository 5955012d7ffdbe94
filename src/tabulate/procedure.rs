//! The final procedure of the paper's section 7, and what of its conclusions can be kept.

use super::basis::Halt;
use super::preprocess::Trust;
use super::step::Step;
use super::tables::Tables;
use crate::circuit::{Answer, Arena, Goal, NodeId};
use crate::support::budget::{Budget, Limit, Stop};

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

pub(crate) struct Conclusion {
    /// Whether the pre-processor took the output for a constant.
    pub is_constant: bool,
    /// `None` if the procedure was stopped.
    pub claim: Option<Claim>,
    /// Whether the output can be 1, as far as that is justified. Witnesses are not yet checked.
    pub one: Answer,
    pub zero: Answer,
}

pub(crate) fn run_as_published(
    arena: &Arena,
    outputs: &[NodeId],
    traced: bool,
    stop: &Stop,
) -> (Vec<Conclusion>, Vec<Step>) {
    let budget = &mut Budget::new(u64::MAX, stop);
    let mut tables = Tables::new(arena, outputs.iter().copied(), traced);
    let prepared = tables
        .enter_literals(budget)
        .and_then(|()| tables.preprocess(Trust::AnyConflict, budget));
    let conclusions = outputs.iter().map(|&output| {
        prepared
            .and_then(|()| conclude(&mut tables, output, budget))
            .unwrap_or_else(|limit| Conclusion {
                is_constant: false,
                claim: None,
                one: Answer::Unknown(limit),
                zero: Answer::Unknown(limit),
            })
    });
    (conclusions.collect(), tables.take_trace())
}

fn conclude(tables: &mut Tables, node: NodeId, budget: &mut Budget) -> Result<Conclusion, Limit> {
    let constant = tables.entry(node);
    let one = answer(tables, Goal { node, value: true }, budget)?;
    // The paper stops here. The run for 0 only adds a falsifier, so the trace leaves it out.
    let trace = tables.trace.take();
    let zero = answer(tables, Goal { node, value: false }, budget);
    tables.trace = trace;

    let claim = match (constant, &one) {
        (Some((true, _)), _) => Claim::Tautology,
        (_, Answer::Satisfiable(_)) => Claim::Satisfiable,
        _ => Claim::Contradiction,
    };
    let one = constant
        .and_then(|(_, basis)| basis.doubt())
        .map_or(one, Answer::Unknown);
    let [one, zero] = [(true, one), (false, zero?)]
        .map(|(value, answer)| vetted(tables, Goal { node, value }, answer));
    Ok(Conclusion {
        is_constant: constant.is_some(),
        claim: Some(claim),
        one,
        zero,
    })
}

/// With a false constant in the tables, a run can end without conflict on inputs that miss the goal.
fn vetted(tables: &Tables, goal: Goal, answer: Answer) -> Answer {
    let misses =
        |pattern| goal.met_by(&tables.arena.evaluate(std::slice::from_ref(pattern))) & 1 == 0;
    match &answer {
        Answer::Satisfiable(pattern) if tables.has_unproved_constant && misses(pattern) => {
            Answer::Unknown(Limit::UnprovedConstant)
        }
        _ => answer,
    }
}

fn answer(tables: &mut Tables, goal: Goal, budget: &mut Budget) -> Result<Answer, Limit> {
    match tables.solve(goal, budget) {
        Ok(pattern) => Ok(Answer::Satisfiable(pattern)),
        Err(Halt::Conflict(basis)) => {
            Ok(basis.doubt().map_or(Answer::Unsatisfiable, Answer::Unknown))
        }
        Err(Halt::Limit(limit)) => Err(limit),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::circuit::random::{self, Truth};

    #[test]
    fn justified_answers_agree_with_truth_tables_though_claims_do_not() {
        let (mut proofs, mut witnesses, mut wrong_claims) = (0, 0, 0);
        for seed in 0..4000 {
            let arena = random::arena(seed, 7, 60);
            let truth = Truth::of(&arena);
            let outputs: Vec<_> = arena.iter().rev().take(6).map(|(node, _)| node).collect();
            let (conclusions, _) = run_as_published(&arena, &outputs, false, &Stop::default());
            for (&node, conclusion) in outputs.iter().zip(&conclusions) {
                for (value, answer) in [(true, &conclusion.one), (false, &conclusion.zero)] {
                    let goal = Goal { node, value };
                    match answer {
                        Answer::Satisfiable(pattern) => {
                            assert!(
                                random::meets(&arena, goal, pattern),
                                "seed {seed}, {goal:?}"
                            );
                            witnesses += 1;
                        }
                        Answer::Unsatisfiable => {
                            assert!(!truth.allows(goal), "seed {seed}, {goal:?}");
                            proofs += 1;
                        }
                        Answer::Unknown(_) => {}
                    }
                }
                let denied = conclusion.claim == Some(Claim::Contradiction);
                wrong_claims += usize::from(denied && truth.allows(Goal { node, value: true }));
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
            let output = [NodeId::new(arena.len() - 1)];
            let [plain, traced] = [false, true].map(|traced| {
                let found = run_as_published(&arena, &output, traced, &Stop::default())
                    .0
                    .remove(0);
                (found.claim, found.one, found.zero)
            });
            assert_eq!(plain, traced, "seed {seed}");
        }
    }
}
