//! Counts the patterns that meet a goal, by simulating every value of the inputs that matter.

use num_bigint::BigUint;

use super::graph::Cones;
use super::outcome::Stage;
use super::schedule::decide;
use super::settings::{Effort, Settings};
use super::simulate::{Patterns, Program, count_ones};
use crate::circuit::{Answer, Arena, Goal};
use crate::support::budget::Limit;

/// A count of up to this many operations on a block is simply made, without looking for a shortcut.
const LITTLE_WORK: u64 = 1 << 24;

/// How many operations on a block a count may take: minutes on one core.
const MOST_WORK: u64 = 1 << 37;

/// Why there is no count.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Uncounted {
    /// This many inputs matter, which is too many to try.
    TooWide(usize),
    Stopped(Limit),
}

/// The exact number of patterns that meet the goal, over all the arena's inputs.
pub(crate) fn count(arena: &Arena, goal: Goal, settings: &Settings) -> Result<BigUint, Uncounted> {
    let cones = Cones::derive(arena, &[goal], &[], None);
    let program = Program::compile(&cones.graph, &cones.roots);
    let support = program.inputs.len();
    let work = Patterns::All.blocks(support).saturating_mul(program.cost());

    if work > LITTLE_WORK
        && let Some(count) = count_if_constant(arena, goal, settings)
    {
        return Ok(count);
    }
    if work > MOST_WORK {
        return Err(Uncounted::TooWide(support));
    }

    let _timer = settings.progress.enter(Stage::Simulation);
    let ones = count_ones(&program, settings).map_err(Uncounted::Stopped)?;
    let free_inputs = arena.input_count() - support;
    Ok(BigUint::from(ones) << free_inputs)
}

/// The count of a goal that a bounded effort shows to be met never or always. Such a goal needs no
/// counting, however wide it is.
fn count_if_constant(arena: &Arena, goal: Goal, settings: &Settings) -> Option<BigUint> {
    let opposite = Goal {
        value: !goal.value,
        ..goal
    };
    let bounded = Settings {
        effort: Effort::Bounded,
        ..settings.clone()
    };

    let outcomes = decide(arena, &[goal, opposite], &bounded);
    let is_never_met = outcomes[0].answer == Answer::Unsatisfiable;
    let is_always_met = outcomes[1].answer == Answer::Unsatisfiable;

    if is_never_met {
        Some(BigUint::ZERO)
    } else if is_always_met {
        Some(BigUint::from(1_u8) << arena.input_count())
    } else {
        None
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;
    use crate::circuit::{NodeId, random};
    use crate::engine::enumerate::enumerate;

    fn count_one_by_one(arena: &Arena, goal: Goal) -> usize {
        let meets_goal = |&pattern: &usize| {
            let values = random::values(arena, |position| pattern >> position & 1 == 1);
            values[goal.node.index()] == goal.value
        };
        (0..1_usize << arena.input_count())
            .filter(meets_goal)
            .count()
    }

    #[test]
    fn counts_and_lists_agree_with_trying_each_pattern() {
        for seed in 0..300 {
            let arena = random::arena(seed, if seed % 10 == 0 { 12 } else { 6 }, 40);
            let goal = Goal {
                node: NodeId::new(arena.len() - 1),
                value: seed % 2 == 0,
            };
            let settings = Settings {
                threads: 2,
                ..Settings::default()
            };
            let expected = count_one_by_one(&arena, goal);

            let counted = count(&arena, goal, &settings);
            assert_eq!(counted, Ok(expected.into()), "seed {seed}");

            let (listed, limit) = enumerate(&arena, goal, 70, &settings);
            let distinct: HashSet<_> = listed.iter().collect();
            assert_eq!(listed.len(), expected.min(70), "seed {seed}");
            assert_eq!(distinct.len(), expected.min(70), "seed {seed}");
            assert_eq!(limit, None, "seed {seed}");
        }
    }
}
