//! The caller's choices about how the engines work on a question.

use super::progress::Progress;
use super::proof::Proof;
use crate::support::budget::Stop;

/// How long the engines keep trying.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Effort {
    /// Go on until every goal is settled or the run is stopped.
    #[default]
    Complete,
    /// Give up after the first rounds, which take some seconds at most.
    Limited,
    /// Give up after a fixed amount of work, as a lint must.
    Bounded,
}

/// What every engine is told, beside its goals and its budget.
#[derive(Clone, Debug, Default)]
pub(crate) struct Settings {
    /// How many threads may work at once. Zero counts as one.
    pub threads: usize,
    /// The seed of all random patterns.
    pub seed: u64,
    pub effort: Effort,
    /// Whether to end at the first goal that can be met, and leave the others unknown.
    pub wants_one_witness: bool,
    pub stop: Stop,
    pub progress: Progress,
    /// Where to write down why goals are impossible. Engines that cannot say why step aside.
    pub proof: Option<Proof>,
}

impl Settings {
    /// For a question that is not the user's, and so stays out of the progress line and any proof.
    pub fn aside(&self) -> Self {
        Self {
            threads: self.threads,
            seed: self.seed,
            effort: self.effort,
            stop: self.stop.clone(),
            ..Self::default()
        }
    }

    pub fn with_effort(self, effort: Effort) -> Self {
        Self { effort, ..self }
    }

    /// The number of threads that this machine can run at once.
    pub fn all_cores() -> usize {
        std::thread::available_parallelism().map_or(1, usize::from)
    }
}
