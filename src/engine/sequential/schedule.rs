//! The engines for questions over time in their order, with budgets that rise in rounds.

use std::slice;

use super::ic3::run_ic3;
use super::reached::{Reached, TimedOutcome};
use super::reduction::Reduction;
use super::retime::retimed;
use super::simulate::simulate_from_start;
use super::system::System;
use super::unroll::unroll;
use crate::circuit::{Machine, NodeId};
use crate::engine::outcome::Stage;
use crate::engine::settings::{Effort, Settings};
use crate::support::budget::{Budget, Limit};

/// The steps of each engine in round 0, which take some hundredths of a second.
const FIRST_BUDGET: u64 = 500_000;
/// Each round has this many times the budget of the one before.
const GROWTH: u64 = 4;
/// Budgets stop growing with this round.
const LARGEST_ROUND: u32 = 16;
/// Induction on gates either ends with a result or loses all its work, so it gets more.
const INDUCTION_SHARE: u64 = 16;

const ROUNDS_OF_LIMITED_EFFORT: u32 = 3;
/// With a limit on frames, a proof is tried for at least this many rounds.
const ROUNDS_WITH_A_LIMIT: u32 = 2;
/// In this round the combinational engines get all the time that they need.
const ROUND_OF_HARD_LOGIC: u32 = 4;

const FEWEST_SIMULATED_FRAMES: u64 = 64;
const MOST_SIMULATED_FRAMES: u64 = 1 << 19;
/// Simulating this many vertices takes as long as one step of the other engines.
const SIMULATED_VERTICES_PER_STEP: u64 = 8;
const DEEPEST_INDUCTION: usize = 8;
/// The steps that may go on making the runs that simulation found shorter.
const SHORTENING_BUDGET: u64 = 8_000_000;

/// For each goal, whether some run of the machine makes that node 1. Only runs of up to
/// `most_frames` frames are looked for, if a number is given. With a bounded effort, no proof is.
/// The machine must be able to start.
pub(crate) fn decide_over_time(
    machine: &Machine,
    goals: &[NodeId],
    most_frames: Option<usize>,
    settings: &Settings,
) -> Vec<TimedOutcome> {
    let mut reached = Reached::new(goals.len(), most_frames.unwrap_or(usize::MAX), settings);

    let ending = System::derive(machine, goals, &[], settings).and_then(|(whole, _)| {
        let mut schedule = Schedule {
            plain: Reduction::new(whole.narrowed_to(&whole.targets)),
            retimed: None,
            reached: &mut reached,
        };
        let ending = schedule.run();
        shorten_runs(&whole, &mut reached);
        ending
    });
    reached.into_outcomes(machine, goals, ending.err().unwrap_or(Limit::Budget))
}

struct Schedule<'r, 'a> {
    plain: Reduction,
    /// The same with its flops moved forward. That helps induction, and often hinders IC3.
    retimed: Option<Reduction>,
    reached: &'r mut Reached<'a>,
}

impl Schedule<'_, '_> {
    /// Succeeds once no target is open, and otherwise fails with the reason why some are.
    fn run(&mut self) -> Result<(), Limit> {
        let settings = self.reached.settings;
        let seeks_proofs = settings.effort != Effort::Bounded;
        let mut is_clear_within_limit = false;
        self.reached
            .refute_constants(&self.plain.system, Stage::Hashing);

        for round in 0.. {
            let scale = GROWTH.pow(round.min(LARGEST_ROUND));
            let steps = FIRST_BUDGET * scale;

            let frames = simulated_frames(round, steps, &self.plain.system);
            let seed = settings.seed.wrapping_add(round.into());
            self.turn(|plain, reached| simulate_from_start(&plain.system, frames, seed, reached))?;

            if seeks_proofs {
                self.use_induction(round, steps * INDUCTION_SHARE)?;
            }
            if !is_clear_within_limit {
                is_clear_within_limit = self.turn(|plain, reached| {
                    unroll(
                        &plain.system,
                        reached,
                        &mut Budget::new(steps, &settings.stop),
                    )
                })?;
            }
            if seeks_proofs {
                self.turn(|plain, reached| find_invariants(&plain.system, steps, reached))?;
            }

            if self.plain.is_finished() {
                break;
            } else if is_clear_within_limit && round + 1 >= ROUNDS_WITH_A_LIMIT {
                return Err(Limit::Cycles);
            } else if settings.effort != Effort::Complete && round + 1 >= ROUNDS_OF_LIMITED_EFFORT {
                return Err(Limit::Budget);
            }
        }
        Ok(())
    }

    fn use_induction(&mut self, round: u32, steps: u64) -> Result<(), Limit> {
        let effort = self.reached.settings.effort;
        if round == 0 {
            self.turn(|plain, reached| plain.merge_registers(Effort::Limited, reached))?;
        } else if round == ROUND_OF_HARD_LOGIC && self.reached.most_frames == usize::MAX {
            self.turn(|plain, reached| plain.merge_registers(effort, reached))?;
        }

        let deepest = DEEPEST_INDUCTION.min(1 << round.min(LARGEST_ROUND));
        self.turn(|plain, reached| plain.merge_signals(deepest, steps, reached))?;

        if round == 0 {
            self.retimed = retimed(&self.plain.system).map(Reduction::new);
            self.retimed_turn(|retimed, reached| {
                retimed.merge_registers(Effort::Limited, reached)
            })?;
        }
        self.retimed_turn(|retimed, reached| retimed.merge_signals(4 * deepest, steps, reached))
    }

    fn turn(&mut self, engine: impl Turn) -> Result<bool, Limit> {
        take_turn(&mut self.plain, self.reached, engine)
    }

    fn retimed_turn(&mut self, engine: impl Turn) -> Result<(), Limit> {
        if let Some(retimed) = &mut self.retimed {
            take_turn(retimed, self.reached, engine)?;
        }
        Ok(())
    }
}

/// The first round is kept short, since induction settles most questions.
fn simulated_frames(round: u32, steps: u64, system: &System) -> usize {
    let affordable = match round {
        0 => 0,
        _ => steps * SIMULATED_VERTICES_PER_STEP / system.graph.len() as u64,
    };
    affordable.clamp(FEWEST_SIMULATED_FRAMES, MOST_SIMULATED_FRAMES) as usize
}

/// One engine's work in one round.
trait Turn: FnOnce(&mut Reduction, &mut Reached) -> Result<(), Limit> {}

impl<F: FnOnce(&mut Reduction, &mut Reached) -> Result<(), Limit>> Turn for F {}

/// Runs an engine on the open targets, if there are any. Returns whether it finished within its
/// budget.
fn take_turn(
    reduction: &mut Reduction,
    reached: &mut Reached,
    engine: impl Turn,
) -> Result<bool, Limit> {
    reduction.drop_settled(reached);
    if reduction.is_finished() {
        return Ok(true);
    }

    let ending = engine(reduction, reached);
    reduction.drop_settled(reached);
    match ending {
        Ok(()) => Ok(true),
        Err(Limit::Budget) => Ok(false),
        Err(limit) => Err(limit),
    }
}

/// Where one witness is enough, the targets share one search and its invariant.
fn find_invariants(system: &System, steps: u64, reached: &mut Reached) -> Result<(), Limit> {
    let stop = &reached.settings.stop;
    if reached.settings.wants_one_witness {
        return run_ic3(system, reached, &mut Budget::new(steps, stop));
    }

    let share = steps / (system.targets.len() as u64).isqrt();
    for target in &system.targets {
        let system = system.narrowed_to(slice::from_ref(target));
        match run_ic3(&system, reached, &mut Budget::new(share, stop)) {
            Ok(()) | Err(Limit::Budget) => {}
            Err(limit) => return Err(limit),
        }
    }
    Ok(())
}

/// A random run is long and full of noise, so unrolling replaces those that it soon can.
fn shorten_runs(whole: &System, reached: &mut Reached) {
    let mut targets = whole.targets.clone();
    targets.retain(|target| reached.run_length(target).is_some());

    let stop = &reached.settings.stop;
    let mut budget = Budget::new(SHORTENING_BUDGET, stop);
    // Whatever ends this early, the runs that were found stand.
    let _ = unroll(&whole.narrowed_to(&targets), reached, &mut budget);
}
