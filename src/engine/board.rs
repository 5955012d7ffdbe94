//! The goals, and what is known of each. Stages on several threads may settle them.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::{Outcome, Settings, Stage, check_answers};
use crate::circuit::{Answer, Arena, Goal};
use crate::support::budget::{Limit, Stop};

pub(super) struct Board<'a> {
    pub goals: &'a [Goal],
    /// The caller's, with a stop that also comes when nothing is left to do.
    pub settings: Settings,
    settled: Vec<OnceLock<(Answer, Stage)>>,
    open_count: AtomicUsize,
    outer: &'a Stop,
}

impl<'a> Board<'a> {
    pub fn new(goals: &'a [Goal], settings: &'a Settings) -> Self {
        let own = Settings {
            stop: settings.stop.child(),
            ..settings.clone()
        };
        Self {
            goals,
            settings: own,
            settled: vec![OnceLock::new(); goals.len()],
            open_count: goals.len().into(),
            outer: &settings.stop,
        }
    }

    pub fn is_open(&self, goal: usize) -> bool {
        self.settled[goal].get().is_none()
    }

    pub fn open(&self) -> Vec<usize> {
        (0..self.goals.len())
            .filter(|&goal| self.is_open(goal))
            .collect()
    }

    pub fn open_count(&self) -> usize {
        self.open_count.load(Ordering::Relaxed)
    }

    /// An unknown answer settles nothing.
    pub fn settle(&self, goal: usize, answer: Answer, stage: Stage) {
        let is_enough = self.settings.wants_one_witness && matches!(answer, Answer::Satisfiable(_));
        if !matches!(answer, Answer::Unknown(_)) && self.settled[goal].set((answer, stage)).is_ok()
        {
            self.settings.progress.settle(goal);
            if self.open_count.fetch_sub(1, Ordering::Relaxed) == 1 || is_enough {
                self.settings.stop.cancel();
            }
        }
    }

    /// An outcome for each goal, with every witness checked on the arena.
    pub fn finish(self, arena: &Arena) -> Vec<Outcome> {
        let unknown = Answer::Unknown(self.outer.check().err().unwrap_or(Limit::Budget));
        let each = self.settled.into_iter().map(|settled| {
            settled
                .into_inner()
                .map_or((unknown.clone(), None), |(answer, stage)| {
                    (answer, Some(stage))
                })
        });
        let (mut answers, stages): (Vec<_>, Vec<_>) = each.unzip();
        check_answers(
            arena,
            self.goals.iter().copied().zip(&mut answers),
            self.outer,
        );
        let outcome = |(answer, stage): (Answer, Option<Stage>)| Outcome {
            stage: stage.filter(|_| !matches!(answer, Answer::Unknown(_))),
            answer,
        };
        answers.into_iter().zip(stages).map(outcome).collect()
    }
}
