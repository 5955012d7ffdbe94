//! Counts the patterns that meet a goal, exactly.
//!
//! The goal is split into `parts` that share no input. Each is counted by simulating every value
//! of its inputs or by a decision diagram, whichever turns out to be quicker.

mod parts;
mod share;
#[cfg(test)]
mod tests;

use num_bigint::BigUint;

use self::parts::{Function, Junction, Split};
pub(super) use self::share::Share;
use super::bdd::{Subject, count_by_diagram};
use super::outcome::Stage;
use super::schedule::decide;
use super::settings::{Effort, Settings};
use super::simulate::{Patterns, Program, count_ones};
use crate::circuit::{Answer, Arena, Goal};
use crate::support::budget::{Budget, Limit};

/// A count of up to this many operations on a block is simply made, without looking for a shortcut.
const LITTLE_WORK: u64 = 1 << 20;
/// A count of more is worth a search for a proof that the goal is constant.
const MUCH_WORK: u64 = 1 << 24;
/// How many operations on a block a count may take: minutes on one core.
const MOST_WORK: u64 = 1 << 37;

/// How many steps the diagrams of a count may take: ten or twenty seconds.
const MOST_DIAGRAM_STEPS: u64 = 1 << 26;
/// A step for this many operations gives the diagram a part of the time that a simulation takes.
const WORK_PER_DIAGRAM_STEP: u64 = 256;

/// Parts are split again, but not as deep as a circuit may be.
const MOST_LEVELS_OF_PARTS: usize = 16;

/// Why there is no count.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Uncounted {
    /// A part has this many inputs, which is too many to try, and its diagram is too large.
    TooWide(usize),
    Stopped(Limit),
}

/// The exact number of patterns that meet the goal, over all the arena's inputs. `significance`
/// says which bit of its word each input is, which bears only on the time.
pub(crate) fn count(
    arena: &Arena,
    goal: Goal,
    significance: &[usize],
    settings: &Settings,
) -> Result<BigUint, Uncounted> {
    let function = Function::of(arena, goal);

    if simulation_work(&function.compile()) > MUCH_WORK
        && let Some(value) = constant_value(arena, goal, settings)
    {
        return Ok(Share::of_constant(value).count_over(arena.input_count()));
    }

    let share = Counter::new(significance, settings).share(&function, MOST_LEVELS_OF_PARTS)?;
    Ok(share.count_over(arena.input_count()))
}

/// Whether the goal is met, if a bounded effort shows that to be the same for every pattern. Such a
/// goal needs no counting, however wide it is.
fn constant_value(arena: &Arena, goal: Goal, settings: &Settings) -> Option<bool> {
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
    (is_never_met || is_always_met).then_some(is_always_met)
}

fn simulation_work(program: &Program) -> u64 {
    let blocks = Patterns::All.blocks(program.inputs.len());
    blocks.saturating_mul(program.cost())
}

/// The budgets that all the parts of one count share.
struct Counter<'a> {
    significance: &'a [usize],
    settings: &'a Settings,
    work_left: u64,
    diagram_steps_left: u64,
}

impl<'a> Counter<'a> {
    fn new(significance: &'a [usize], settings: &'a Settings) -> Self {
        Self {
            significance,
            settings,
            work_left: MOST_WORK,
            diagram_steps_left: MOST_DIAGRAM_STEPS,
        }
    }

    fn share(&mut self, function: &Function, levels: usize) -> Result<Share, Uncounted> {
        self.settings.stop.check().map_err(Uncounted::Stopped)?;

        let program = function.compile();
        let work = simulation_work(&program);
        if work <= LITTLE_WORK {
            return self.simulate(&program);
        }

        if levels > 0
            && let Some(split) = function.split()
        {
            drop(program);
            let share = self.share_of_parts(split, levels - 1)?;
            return Ok(if function.root.is_negated() {
                !share
            } else {
                share
            });
        }

        match self.by_diagram(function, work / WORK_PER_DIAGRAM_STEP) {
            Ok(share) => Ok(share),
            Err(Limit::Budget) if work <= self.work_left => {
                self.work_left -= work;
                self.simulate(&program)
            }
            Err(Limit::Budget) => Err(Uncounted::TooWide(program.inputs.len())),
            Err(limit) => Err(Uncounted::Stopped(limit)),
        }
    }

    fn share_of_parts(&mut self, split: Split, levels: usize) -> Result<Share, Uncounted> {
        let mut total = Share::of_constant(split.junction == Junction::And);
        for part in split.parts {
            let share = self.share(&part, levels)?;
            total = match split.junction {
                Junction::And => total.and(share),
                Junction::Xor => total.xor(share),
            };
        }
        Ok(total)
    }

    fn by_diagram(&mut self, function: &Function, most_steps: u64) -> Result<Share, Limit> {
        let _timer = self.settings.progress.enter(Stage::Diagrams);
        let steps = most_steps.min(self.diagram_steps_left);
        let mut budget = Budget::new(steps, &self.settings.stop);

        let subject = Subject {
            graph: &function.graph,
            root: function.root,
            significance: self.significance,
        };
        let share = count_by_diagram(subject, &mut budget);
        self.diagram_steps_left -= steps - budget.steps_left();
        share
    }

    fn simulate(&self, program: &Program) -> Result<Share, Uncounted> {
        let _timer = self.settings.progress.enter(Stage::Simulation);
        let ones = count_ones(program, self.settings).map_err(Uncounted::Stopped)?;
        Ok(Share {
            ones: ones.into(),
            inputs: program.inputs.len(),
        })
    }
}
