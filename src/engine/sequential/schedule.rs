//! The engines for questions over time in their order, with budgets that rise in rounds.

use std::slice;

use super::correspondence::{prove_registers, refute_targets};
use super::ic3::run_ic3;
use super::induction::Candidates;
use super::reached::{Reached, TimedOutcome};
use super::signals::SignalProver;
use super::simulate::simulate_from_start;
use super::system::System;
use super::unroll::unroll;
use crate::circuit::{Machine, NodeId};
use crate::engine::graph::Lit;
use crate::engine::outcome::Stage;
use crate::engine::partition::Partition;
use crate::engine::settings::{Effort, Settings};
use crate::support::budget::{Budget, Limit};

/// The steps of each engine in round 0, which take some hundredths of a second.
const FIRST_BUDGET: u64 = 500_000;
/// Each round has this many times the budget of the one before.
const GROWTH: u64 = 4;
/// Budgets stop growing with this round.
const LARGEST_ROUND: u32 = 16;
/// Induction on gates either ends with a result or loses all its work, so it gets more.
const INDUCTION_SHARE: u64 = 64;

const ROUNDS_OF_LIMITED_EFFORT: u32 = 3;
/// With a limit on frames, a proof is tried for at least this many rounds.
const ROUNDS_WITH_A_LIMIT: u32 = 2;
/// In this round the combinational engines get all the time that they need.
const ROUND_OF_HARD_LOGIC: u32 = 4;

const FIRST_SIMULATED_FRAMES: u64 = 64;
const MOST_SIMULATED_FRAMES: u64 = 1 << 16;
const DEEPEST_INDUCTION: usize = 16;
/// The steps that may go on making the runs that simulation found shorter.
const SHORTENING_BUDGET: u64 = 8_000_000;

/// For each goal, whether some run of the machine makes that node 1. Only runs of up to
/// `most_frames` frames are looked for, if a number is given. The machine must be able to start.
pub(crate) fn decide_over_time(
    machine: &Machine,
    goals: &[NodeId],
    most_frames: Option<usize>,
    settings: &Settings,
) -> Vec<TimedOutcome> {
    let mut reached = Reached::new(goals.len(), most_frames.unwrap_or(usize::MAX), settings);

    let ending = System::derive(machine, goals, &[], settings).and_then(|(whole, _)| {
        let mut schedule = Schedule {
            system: whole.narrowed_to(&whole.targets),
            reached: &mut reached,
            induction_depth: 1,
        };
        let ending = schedule.run();
        shorten_runs(&whole, &mut reached);
        ending
    });
    reached.into_outcomes(machine, goals, ending.err().unwrap_or(Limit::Budget))
}

struct Schedule<'r, 'a> {
    /// What the open targets need, in the simplest form found so far.
    system: System,
    reached: &'r mut Reached<'a>,
    /// Induction on gates over fewer frames than this has been completed.
    induction_depth: usize,
}

impl Schedule<'_, '_> {
    /// Succeeds once no target is open, and otherwise fails with the reason why some are.
    fn run(&mut self) -> Result<(), Limit> {
        let settings = self.reached.settings;
        let mut is_clear_within_limit = false;
        self.reached.refute_constants(&self.system, Stage::Hashing);

        for round in 0.. {
            let scale = GROWTH.pow(round.min(LARGEST_ROUND));
            let steps = FIRST_BUDGET * scale;

            let frames = (FIRST_SIMULATED_FRAMES * scale).min(MOST_SIMULATED_FRAMES) as usize;
            let seed = settings.seed.wrapping_add(round.into());
            self.turn(|this| simulate_from_start(&this.system, frames, seed, this.reached))?;

            if round == 0 {
                self.turn(|this| this.merge_registers(Effort::Limited))?;
            } else if round == ROUND_OF_HARD_LOGIC && self.reached.most_frames == usize::MAX {
                self.turn(|this| this.merge_registers(settings.effort))?;
            }

            let deepest = DEEPEST_INDUCTION.min(2 << round.min(LARGEST_ROUND));
            self.turn(|this| this.merge_signals(deepest, steps * INDUCTION_SHARE))?;

            if !is_clear_within_limit {
                is_clear_within_limit = self.turn(|this| {
                    let mut budget = Budget::new(steps, &settings.stop);
                    unroll(&this.system, this.reached, &mut budget)
                })?;
            }
            self.turn(|this| this.find_invariants(steps))?;

            if self.system.targets.is_empty() {
                break;
            } else if is_clear_within_limit && round + 1 >= ROUNDS_WITH_A_LIMIT {
                return Err(Limit::Cycles);
            } else if settings.effort != Effort::Complete && round + 1 >= ROUNDS_OF_LIMITED_EFFORT {
                return Err(Limit::Budget);
            }
        }
        Ok(())
    }

    /// Runs an engine if any target is open, and drops those that it settles. Returns whether it
    /// finished within its budget.
    fn turn(&mut self, engine: impl FnOnce(&mut Self) -> Result<(), Limit>) -> Result<bool, Limit> {
        if self.system.targets.is_empty() {
            return Ok(true);
        }

        let has_finished = match engine(self) {
            Ok(()) => true,
            Err(Limit::Budget) => false,
            Err(limit) => return Err(limit),
        };
        self.drop_settled();
        Ok(has_finished)
    }

    fn drop_settled(&mut self) {
        let open = self.reached.open_targets(&self.system);
        self.system = self.system.narrowed_to(&open);
    }

    fn merge_registers(&mut self, effort: Effort) -> Result<(), Limit> {
        let _timer = self.reached.settings.progress.enter(Stage::Induction);
        let settings = self.reached.settings.aside().with_effort(effort);
        let system = &self.system;

        let flops: Vec<Lit> = system.flops.iter().map(|flop| Lit::of(flop.held)).collect();
        let partition = prove_registers(system, &flops, &settings)?;

        let refuted = refute_targets(system, &partition, &settings)?;
        for (target, is_refuted) in system.targets.iter().zip(refuted) {
            if is_refuted {
                self.reached.refute(target, Stage::Induction);
            }
        }
        self.system = system.merged(&partition);
        Ok(())
    }

    fn merge_signals(&mut self, deepest: usize, steps: u64) -> Result<(), Limit> {
        let settings = self.reached.settings;
        let _timer = settings.progress.enter(Stage::Induction);
        let mut prover = SignalProver {
            settings,
            budget: Budget::new(steps, &settings.stop),
        };

        while self.induction_depth <= deepest && !self.system.targets.is_empty() {
            let system = &self.system;
            let partition = Partition::of_all(&system.graph);
            let candidates = Candidates::new(system, partition, settings.seed, &settings.stop)?;

            self.system = system.merged(&candidates.prove(self.induction_depth, &mut prover)?);
            self.reached
                .refute_constants(&self.system, Stage::Induction);
            self.drop_settled();
            self.induction_depth *= 2;
        }
        Ok(())
    }

    /// Where one witness is enough, the targets share one search and its invariant.
    fn find_invariants(&mut self, steps: u64) -> Result<(), Limit> {
        let settings = self.reached.settings;
        if settings.wants_one_witness {
            let mut budget = Budget::new(steps, &settings.stop);
            return run_ic3(&self.system, self.reached, &mut budget);
        }

        let share = steps / (self.system.targets.len() as u64).isqrt();
        for target in &self.system.targets {
            let system = self.system.narrowed_to(slice::from_ref(target));
            match run_ic3(
                &system,
                self.reached,
                &mut Budget::new(share, &settings.stop),
            ) {
                Ok(()) | Err(Limit::Budget) => {}
                Err(limit) => return Err(limit),
            }
        }
        Ok(())
    }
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
