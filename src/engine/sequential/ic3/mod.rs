//! IC3 (Bradley, 2011), in the form of Eén, Mishchenko and Brayton.
//!
//! Level `k` is a set of clauses that every state within `k` frames of the start satisfies. A state
//! of the last level that meets a target is traced back, level by level. Either that reaches the
//! start, which gives a run, or some state on the way has no predecessor. That state is widened to
//! a cube and ruled out. Once two neighbouring levels are the same, they are an invariant.
//!
//! `transition` has the logic and the cubes, `levels` the clauses and the questions to the solver,
//! and this file the search.

mod levels;
mod transition;

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use self::levels::{Levels, Predecessor};
use self::transition::{Cube, Step, Transition};
use super::reached::Reached;
use super::system::System;
use crate::circuit::{Assignment, Trace};
use crate::engine::outcome::Stage;
use crate::engine::problem::Target;
use crate::support::budget::{Budget, Limit};

/// Refutes all the system's targets, or finds a run to one of them.
pub(super) fn run_ic3(
    system: &System,
    reached: &mut Reached,
    budget: &mut Budget,
) -> Result<(), Limit> {
    let settings = reached.settings;
    let _timer = settings.progress.enter(Stage::Ic3);

    let transition = Transition::new(system);
    budget.spend(transition.graph().len())?;
    let mut search = Search {
        levels: Levels::new(&transition, settings, budget),
        activity: vec![0; transition.graph().len()],
    };

    match search.run()? {
        Some((target, trace)) if trace.frames.len() <= reached.most_frames => {
            reached.reach(&target, trace, Stage::Ic3);
        }
        // A shorter run may exist, which is for unrolling to say.
        Some(_) => {}
        None => {
            for target in &system.targets {
                reached.refute(target, Stage::Ic3);
            }
        }
    }
    Ok(())
}

struct Search<'a, 'b> {
    levels: Levels<'a, 'b>,
    /// For each flop's vertex, in how many cubes it has been ruled out.
    activity: Vec<u32>,
}

/// States that lead to a target.
struct Obligation {
    step: Step,
    /// The index of the obligation that the step leads into. The one that meets the target has none.
    successor: Option<usize>,
}

impl Search<'_, '_> {
    /// Returns a run to some target, or `None` if it has found and checked an invariant.
    fn run(&mut self) -> Result<Option<(Target, Trace)>, Limit> {
        loop {
            while let Some((target, step)) = self.levels.find_target()? {
                if let Some(trace) = self.block(step)? {
                    return Ok(Some((target, trace)));
                }
            }

            if let Some(invariant) = self.levels.advance()? {
                return self.levels.check(&invariant).map(|()| None);
            }
        }
    }

    /// Rules these states out of the last level, or else returns a run through them.
    fn block(&mut self, step: Step) -> Result<Option<Trace>, Limit> {
        let successor = None;
        let mut obligations = vec![Obligation { step, successor }];
        if let Some(prologue) = self.levels.start_in(&obligations[0].step.cube)? {
            return Ok(Some(run_through(&obligations, prologue)));
        }

        // The lowest level goes first, and within a level the newest obligation.
        let mut queue = BinaryHeap::from([(Reverse(self.levels.last()), 0)]);
        while let Some((Reverse(level), index)) = queue.pop() {
            let cube = &obligations[index].step.cube;
            let blocked_level = if self.levels.rules_out(cube, level) {
                level
            } else {
                match self.levels.predecessor(cube, level)? {
                    Predecessor::None { core } => self.learn(core, level)?,
                    Predecessor::Exists => {
                        let step = self.levels.step_into(cube, level)?;
                        let prologue = self.levels.start_in(&step.cube)?;

                        let successor = Some(index);
                        obligations.push(Obligation { step, successor });
                        if let Some(prologue) = prologue {
                            return Ok(Some(run_through(&obligations, prologue)));
                        }

                        queue.push((Reverse(level), index));
                        queue.push((Reverse(level - 1), obligations.len() - 1));
                        continue;
                    }
                }
            };

            // The same states must be ruled out of every later level too.
            if blocked_level < self.levels.last() {
                queue.push((Reverse(blocked_level + 1), index));
            }
        }
        Ok(None)
    }

    /// Widens a cube that has no predecessor, and rules it out of as many levels as it can. Returns
    /// the last of those.
    fn learn(&mut self, mut cube: Cube, mut level: usize) -> Result<usize, Limit> {
        let mut candidates = cube.clone();
        candidates.sort_by_key(|lit| self.activity[lit.var().index()]);

        for dropped in candidates {
            let mut wider = cube.clone();
            wider.retain(|&lit| lit != dropped);

            if wider.len() < cube.len()
                && self.levels.start_in(&wider)?.is_none()
                && let Predecessor::None { core } = self.levels.predecessor(&wider, level)?
            {
                cube = core;
            }
        }

        while level < self.levels.last()
            && let Predecessor::None { core } = self.levels.predecessor(&cube, level + 1)?
        {
            cube = core;
            level += 1;
        }

        for lit in &cube {
            self.activity[lit.var().index()] += 1;
        }
        self.levels.rule_out(cube, 1..=level);
        Ok(level)
    }
}

/// The run from the newest obligation, which has a start among its states, to the target.
fn run_through(obligations: &[Obligation], prologue: Assignment) -> Trace {
    let chain = std::iter::successors(obligations.last(), |obligation| {
        obligation.successor.map(|index| &obligations[index])
    });

    Trace {
        prologue,
        frames: chain.map(|link| link.step.inputs.clone()).collect(),
    }
}
