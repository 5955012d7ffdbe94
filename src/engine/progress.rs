//! What the engines are doing, for another thread to show, and where their time went.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use super::outcome::Stage;

/// The counters of one run. Clones share them.
#[derive(Clone, Debug, Default)]
pub(crate) struct Progress {
    state: Arc<Mutex<State>>,
}

#[derive(Debug, Default)]
struct State {
    /// The stage that was entered last.
    stage: Option<Stage>,
    /// For each output, how many of its goals are open.
    open_goals: Vec<usize>,
    goals_per_output: usize,
    times: BTreeMap<Stage, Duration>,
    counts: Counts,
}

/// The work that has been done, in each engine's own units.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Counts {
    /// How often simulation has evaluated a gate under one pattern.
    pub gate_evaluations: u64,
    /// The runs of the paper's heuristic on its own tables, each for one goal.
    pub single_runs: Runs,
    pub lane_runs: Runs,
}

/// Some runs of the paper's heuristic, and the time that they took.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Runs {
    pub count: usize,
    pub time: Duration,
}

impl Runs {
    fn add(&mut self, count: usize, started: Instant) {
        self.count += count;
        self.time += started.elapsed();
    }
}

impl Progress {
    /// Announces that the goals to come belong to `outputs` outputs, and that each output has
    /// `goals_per_output` consecutive goals.
    pub fn begin(&self, outputs: usize, goals_per_output: usize) {
        let mut state = self.state();
        state.open_goals = vec![goals_per_output; outputs];
        state.goals_per_output = goals_per_output;
    }

    /// The stage at work, how many outputs are settled, and how many outputs there are.
    pub fn snapshot(&self) -> (Option<Stage>, usize, usize) {
        let state = self.state();
        let settled = state.open_goals.iter().filter(|&&open| open == 0).count();
        (state.stage, settled, state.open_goals.len())
    }

    /// The time in each stage, and the work.
    pub fn totals(&self) -> (BTreeMap<Stage, Duration>, Counts) {
        let state = self.state();
        (state.times.clone(), state.counts)
    }

    /// Shows the stage as the one at work, and times it until the result is dropped.
    pub(super) fn enter(&self, stage: Stage) -> Timer<'_> {
        self.state().stage = Some(stage);
        Timer {
            progress: self,
            stage,
            started: Instant::now(),
        }
    }

    pub(super) fn count_evaluations(&self, count: u64) {
        self.state().counts.gate_evaluations += count;
    }

    pub(super) fn count_single_runs(&self, count: usize, started: Instant) {
        self.state().counts.single_runs.add(count, started);
    }

    pub(super) fn count_lane_runs(&self, count: usize, started: Instant) {
        self.state().counts.lane_runs.add(count, started);
    }

    /// Counts the goal with this index as settled, if it belongs to an announced output.
    pub(super) fn settle(&self, goal: usize) {
        let mut state = self.state();
        if let Some(output) = goal.checked_div(state.goals_per_output)
            && let Some(open) = state.open_goals.get_mut(output)
        {
            *open = open.saturating_sub(1);
        }
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Adds its own lifetime to the time of a stage.
pub(super) struct Timer<'a> {
    progress: &'a Progress,
    stage: Stage,
    started: Instant,
}

impl Drop for Timer<'_> {
    fn drop(&mut self) {
        let elapsed = self.started.elapsed();
        *self.progress.state().times.entry(self.stage).or_default() += elapsed;
    }
}
