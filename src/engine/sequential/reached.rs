//! The goals of one question over time, and the verdict on each so far.

use super::system::System;
use crate::circuit::{Machine, NodeId, Trace};
use crate::engine::graph::Lit;
use crate::engine::outcome::Stage;
use crate::engine::problem::Target;
use crate::engine::settings::Settings;
use crate::support::budget::Limit;

/// What is known about a goal of a machine.
#[derive(Clone, Debug)]
pub(crate) enum Reach {
    /// It is met in the last frame of this run.
    Reached(Trace),
    /// It is proved that no run meets it.
    Never,
    Unknown(Limit),
}

/// The answer to one goal, and the stage that found it.
#[derive(Clone, Debug)]
pub(crate) struct TimedOutcome {
    pub answer: Reach,
    /// `None` while the answer is unknown.
    pub stage: Option<Stage>,
}

impl TimedOutcome {
    pub fn unknown(limit: Limit) -> Self {
        Self {
            answer: Reach::Unknown(limit),
            stage: None,
        }
    }
}

/// Where the engines record their answers.
pub(super) struct Reached<'a> {
    pub settings: &'a Settings,
    /// A run counts only if it has no more frames than this.
    pub most_frames: usize,
    settled: Vec<Option<TimedOutcome>>,
    has_a_run: bool,
}

impl<'a> Reached<'a> {
    pub fn new(goal_count: usize, most_frames: usize, settings: &'a Settings) -> Self {
        Self {
            settings,
            most_frames,
            settled: vec![None; goal_count],
            has_a_run: false,
        }
    }

    /// Where one witness answers the question, no goal is open after it.
    pub fn is_open(&self, target: &Target) -> bool {
        self.settled[target.goal].is_none() && !(self.has_a_run && self.settings.wants_one_witness)
    }

    pub fn open_targets(&self, system: &System) -> Vec<Target> {
        let targets = system.targets.iter().copied();
        targets.filter(|target| self.is_open(target)).collect()
    }

    /// The number of frames in the target's run, if it has one.
    pub fn run_length(&self, target: &Target) -> Option<usize> {
        match &self.settled[target.goal].as_ref()?.answer {
            Reach::Reached(trace) => Some(trace.frames.len()),
            Reach::Never | Reach::Unknown(_) => None,
        }
    }

    /// A run may replace an earlier one.
    pub fn reach(&mut self, target: &Target, trace: Trace, stage: Stage) {
        self.has_a_run = true;
        self.settle(target, Reach::Reached(trace), Some(stage));
    }

    pub fn refute(&mut self, target: &Target, stage: Stage) {
        self.settle(target, Reach::Never, Some(stage));
    }

    /// Settles the open targets that have become the constant false.
    pub fn refute_constants(&mut self, system: &System, stage: Stage) {
        for target in self.open_targets(system) {
            if target.lit == Lit::FALSE {
                self.refute(&target, stage);
            }
        }
    }

    fn settle(&mut self, target: &Target, answer: Reach, stage: Option<Stage>) {
        let earlier = self.settled[target.goal].replace(TimedOutcome { answer, stage });
        if earlier.is_none() {
            self.settings.progress.settle(target.goal);
        }
    }

    /// An outcome for each goal, with every run replayed on the machine. `limit` is the reason for
    /// those that are still open.
    pub fn into_outcomes(
        self,
        machine: &Machine,
        goals: &[NodeId],
        limit: Limit,
    ) -> Vec<TimedOutcome> {
        let mut outcomes = Vec::new();
        for (settled, &goal) in self.settled.into_iter().zip(goals) {
            let outcome = settled.unwrap_or_else(|| TimedOutcome::unknown(limit));
            outcomes.push(match &outcome.answer {
                Reach::Reached(trace) if !machine.is_witness(trace, goal) => {
                    TimedOutcome::unknown(Limit::FailedCheck)
                }
                _ => outcome,
            });
        }
        outcomes
    }
}
