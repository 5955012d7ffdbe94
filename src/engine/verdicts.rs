//! The goals of one run, and the verdict on each so far.
//!
//! Engines on several threads may settle goals at once. The first verdict on a goal stands.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use super::outcome::{Outcome, Stage};
use super::settings::Settings;
use super::witness_check::check_answers;
use crate::circuit::{Answer, Arena, Goal};
use crate::support::budget::{Limit, Stop};

/// Where the engines record their answers. They refer to a goal by its index in `goals`.
pub(super) struct Verdicts<'a> {
    pub arena: &'a Arena,
    pub goals: &'a [Goal],
    /// The caller's settings, but with a stop that also comes when nothing is left to do.
    pub settings: Settings,
    /// The stop that comes only with a timeout or an interruption.
    callers_stop: &'a Stop,
    /// The outcome of each goal, once it is known.
    settled: Vec<OnceLock<Outcome>>,
    open_count: AtomicUsize,
    lacks_memory: AtomicBool,
}

impl<'a> Verdicts<'a> {
    pub fn new(arena: &'a Arena, goals: &'a [Goal], settings: &'a Settings) -> Self {
        Self {
            arena,
            goals,
            settings: Settings {
                stop: settings.stop.child(),
                ..settings.clone()
            },
            callers_stop: &settings.stop,
            settled: vec![OnceLock::new(); goals.len()],
            open_count: AtomicUsize::new(goals.len()),
            lacks_memory: AtomicBool::new(false),
        }
    }

    pub fn is_open(&self, goal: usize) -> bool {
        self.settled[goal].get().is_none()
    }

    pub fn open_goals(&self) -> Vec<usize> {
        (0..self.goals.len())
            .filter(|&goal| self.is_open(goal))
            .collect()
    }

    pub fn open_count(&self) -> usize {
        self.open_count.load(Ordering::Relaxed)
    }

    /// Records an answer, and stops the engines if no more are needed. An unknown answer settles
    /// nothing.
    pub fn settle(&self, goal: usize, answer: Answer, stage: Stage) {
        let is_enough = match answer {
            Answer::Satisfiable(_) => self.settings.wants_one_witness,
            Answer::Unsatisfiable => false,
            Answer::Unknown(_) => return,
        };

        let outcome = Outcome {
            answer,
            stage: Some(stage),
        };
        if self.settled[goal].set(outcome).is_err() {
            return;
        }

        self.settings.progress.settle(goal);
        let was_last = self.open_count.fetch_sub(1, Ordering::Relaxed) == 1;
        if was_last || is_enough {
            self.settings.stop.cancel();
        }
    }

    /// Gives that as the reason for the goals that stay open.
    pub fn note_lack_of_memory(&self) {
        self.lacks_memory.store(true, Ordering::Relaxed);
    }

    /// An outcome for each goal, with every witness checked on the arena.
    pub fn into_outcomes(self) -> Vec<Outcome> {
        let limit = match self.callers_stop.check() {
            Err(limit) => limit,
            Ok(()) if self.lacks_memory.into_inner() => Limit::Memory,
            Ok(()) => Limit::Budget,
        };
        let unknown = || Outcome {
            answer: Answer::Unknown(limit),
            stage: None,
        };
        let mut outcomes: Vec<_> = self
            .settled
            .into_iter()
            .map(|settled| settled.into_inner().unwrap_or_else(unknown))
            .collect();

        let goals = self.goals.iter().copied();
        let answers = outcomes.iter_mut().map(|outcome| &mut outcome.answer);
        check_answers(self.arena, goals.zip(answers), self.callers_stop);

        // The check may have withdrawn some answers.
        for outcome in &mut outcomes {
            if matches!(outcome.answer, Answer::Unknown(_)) {
                outcome.stage = None;
            }
        }
        outcomes
    }
}
