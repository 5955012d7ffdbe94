//! What the engines are doing, for another thread to show, and where their time went.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use super::Stage;

#[derive(Debug, Default)]
struct State {
    stage: Option<Stage>,
    /// For each output, how many of its goals are open.
    open: Vec<usize>,
    goals_each: usize,
    times: BTreeMap<Stage, Duration>,
    gate_evaluations: u64,
}

/// Adds the time until it is dropped to its stage's.
pub(super) struct Timer<'a>(&'a Progress, Stage, Instant);

impl Drop for Timer<'_> {
    fn drop(&mut self) {
        *self.0.state().times.entry(self.1).or_default() += self.2.elapsed();
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Progress(Arc<Mutex<State>>);

impl Progress {
    fn state(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The goals to come belong to `outputs` outputs, `goals_each` in a row to each.
    pub fn begin(&self, outputs: usize, goals_each: usize) {
        let mut state = self.state();
        (state.open, state.goals_each) = (vec![goals_each; outputs], goals_each);
    }

    pub(super) fn enter(&self, stage: Stage) -> Timer<'_> {
        self.state().stage = Some(stage);
        Timer(self, stage, Instant::now())
    }

    pub(super) fn count_evaluations(&self, count: u64) {
        self.state().gate_evaluations += count;
    }

    /// The time in each stage, and how often simulation has evaluated a gate under one pattern.
    pub fn totals(&self) -> (BTreeMap<Stage, Duration>, u64) {
        let state = self.state();
        (state.times.clone(), state.gate_evaluations)
    }

    pub(super) fn settle(&self, goal: usize) {
        let mut state = self.state();
        if let Some(open) = goal
            .checked_div(state.goals_each)
            .and_then(|output| state.open.get_mut(output))
        {
            *open = open.saturating_sub(1);
        }
    }

    /// The stage at work, and how many outputs are settled, of how many.
    pub fn snapshot(&self) -> (Option<Stage>, usize, usize) {
        let state = self.state();
        (
            state.stage,
            state.open.iter().filter(|&&open| open == 0).count(),
            state.open.len(),
        )
    }
}
