//! Counting and listing the patterns that meet a goal.

use num_bigint::BigUint;

use super::cadical::Cadical;
use super::graph::Graph;
use super::simulate::{Patterns, Program, count_ones};
use super::{Effort, Settings, Stage, check_answers, decide};
use crate::circuit::{Answer, Arena, Assignment, Goal};
use crate::support::budget::Limit;

/// Operations on a block that a count may take: minutes on one core.
const MOST_WORK: u64 = 1 << 37;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Uncounted {
    /// This many inputs matter, which is too many to try.
    TooWide(usize),
    Stopped(Limit),
}

/// The exact number, over all the arena's inputs.
pub(crate) fn count(arena: &Arena, goal: Goal, settings: &Settings) -> Result<BigUint, Uncounted> {
    let (graph, roots) = Graph::derive(arena, &[goal], |_| None, None);
    let program = Program::compile(&graph, &roots);
    let (support, all) = (program.inputs.len(), arena.input_count());
    let work = Patterns::All.blocks(support).saturating_mul(program.cost());
    if work > 1 << 24 {
        // A constant needs no counting, however wide it is.
        let quick = Settings {
            effort: Effort::Bounded,
            ..settings.clone()
        };
        let outcomes = decide(
            arena,
            &[
                goal,
                Goal {
                    value: !goal.value,
                    ..goal
                },
            ],
            &quick,
        );
        match [0, 1].map(|at| outcomes[at].answer == Answer::Unsatisfiable) {
            [true, _] => return Ok(BigUint::ZERO),
            [_, true] => return Ok(BigUint::from(1_u8) << all),
            _ if work > MOST_WORK => return Err(Uncounted::TooWide(support)),
            _ => {}
        }
    }
    let _timer = settings.progress.enter(Stage::Simulation);
    Ok(
        BigUint::from(count_ones(&program, settings).map_err(Uncounted::Stopped)?)
            << (all - support),
    )
}

/// Up to `most` distinct patterns, each checked, and why there are fewer if that is not all there are.
pub(crate) fn enumerate(
    arena: &Arena,
    goal: Goal,
    most: usize,
    settings: &Settings,
) -> (Vec<Assignment>, Option<Limit>) {
    let (graph, roots) = Graph::derive(arena, &[goal], |_| None, None);
    let (mut solver, mut answers, mut limit) = (Cadical::new(&graph, settings), Vec::new(), None);
    let _timer = settings.progress.enter(Stage::Cadical);
    while answers.len() < most && limit.is_none() {
        let pattern = match settings
            .stop
            .check()
            .map_or_else(Answer::Unknown, |()| solver.solve(roots[0], None))
        {
            Answer::Satisfiable(pattern) => pattern,
            Answer::Unsatisfiable => break,
            Answer::Unknown(reason) => {
                limit = Some(reason);
                continue;
            }
        };
        solver.exclude(&pattern);
        // Each value of the inputs that do not matter gives another solution.
        let mut matters = vec![false; arena.input_count()];
        solver
            .loaded_inputs()
            .for_each(|position| matters[position] = true);
        let free: Vec<_> = (0..matters.len())
            .filter(|&position| !matters[position])
            .take(40)
            .collect();
        for number in (0..1_u64 << free.len()).take(most - answers.len()) {
            let extra = free
                .iter()
                .enumerate()
                .filter(|(bit, _)| number >> bit & 1 == 1)
                .map(|(_, &position)| position);
            let ones = solver
                .loaded_inputs()
                .filter(|&position| pattern.get(position))
                .chain(extra);
            answers.push(Answer::Satisfiable(Assignment::with_ones(
                matters.len(),
                ones,
            )));
        }
    }
    check_answers(
        arena,
        answers.iter_mut().map(|answer| (goal, answer)),
        &settings.stop,
    );
    let withdrawn = answers.iter().find_map(|answer| {
        if let Answer::Unknown(limit) = *answer {
            Some(limit)
        } else {
            None
        }
    });
    (
        answers
            .into_iter()
            .filter_map(Answer::into_witness)
            .collect(),
        limit.or(withdrawn),
    )
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::circuit::{NodeId, random};

    #[test]
    fn counts_and_lists_agree_with_trying_each_pattern() {
        for seed in 0..300 {
            let arena = random::arena(seed, if seed % 10 == 0 { 12 } else { 6 }, 40);
            let (goal, inputs) = (
                Goal {
                    node: NodeId::new(arena.len() - 1),
                    value: seed % 2 == 0,
                },
                arena.input_count(),
            );
            let meets = |&number: &usize| {
                random::values(&arena, |at| number >> at & 1 == 1)[goal.node.index()] == goal.value
            };
            let expected = (0..1_usize << inputs).filter(meets).count();
            let settings = Settings {
                threads: 2,
                ..Settings::default()
            };
            assert_eq!(
                count(&arena, goal, &settings),
                Ok(expected.into()),
                "seed {seed}"
            );
            let (listed, limit) = enumerate(&arena, goal, 70, &settings);
            let distinct: std::collections::HashSet<_> = listed.iter().collect();
            assert_eq!(
                (listed.len(), distinct.len(), limit),
                (expected.min(70), expected.min(70), None),
                "seed {seed}"
            );
        }
    }
}
