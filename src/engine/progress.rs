//! What the engines are doing, for another thread to show.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::Stage;

#[derive(Debug, Default)]
struct State {
    stage: Option<Stage>,
    /// For each output, how many of its goals are open.
    open: Vec<usize>,
    goals_each: usize,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Progress(Arc<Mutex<State>>);

impl Progress {
    fn state(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The goals to come belong to `outputs` outputs, `goals_each` in a row to each.
    pub fn begin(&self, outputs: usize, goals_each: usize) {
        *self.state() = State { stage: None, open: vec![goals_each; outputs], goals_each };
    }

    pub(super) fn enter(&self, stage: Stage) {
        self.state().stage = Some(stage);
    }

    pub(super) fn settle(&self, goal: usize) {
        let mut state = self.state();
        if let Some(open) = goal.checked_div(state.goals_each).and_then(|output| state.open.get_mut(output)) {
            *open = open.saturating_sub(1);
        }
    }

    /// The stage at work, and how many outputs are settled, of how many.
    pub fn snapshot(&self) -> (Option<Stage>, usize, usize) {
        let state = self.state();
        (state.stage, state.open.iter().filter(|&&open| open == 0).count(), state.open.len())
    }
}
