//! The complete engines and their schedule. They see gates and goals, never names or spans.

mod cadical;
mod check;
mod core;
mod count;
mod graph;
mod progress;
mod schedule;
mod simulate;
mod stages;

pub(crate) use check::check_answers;
pub(crate) use core::minimal_core;
pub(crate) use count::{Uncounted, count, enumerate};
pub(crate) use progress::Progress;
pub(crate) use schedule::decide;

use crate::circuit::Answer;
use crate::limit::Stop;

/// The part of gatesat that settled a question.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Stage {
    /// The paper's heuristic.
    Heuristic,
    /// The paper's pre-processor.
    PreProcessor,
    /// Merging equal gates and folding constants.
    Hashing,
    /// Simulation of random patterns, or of all patterns.
    Simulation,
    /// The SAT solver CaDiCaL.
    Cadical,
}

impl Stage {
    /// The name that results show.
    pub fn name(self) -> &'static str {
        match self {
            Self::Heuristic => "heuristic",
            Self::PreProcessor => "pre-processor",
            Self::Hashing => "hashing",
            Self::Simulation => "simulation",
            Self::Cadical => "cadical",
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Outcome {
    pub answer: Answer,
    /// `None` while the answer is unknown.
    pub stage: Option<Stage>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Effort {
    /// Go on until every goal is settled or the run is stopped.
    #[default]
    Complete,
    /// Give up after a fixed amount of work, as a lint must.
    Bounded,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Settings {
    pub threads: usize,
    pub seed: u64,
    pub effort: Effort,
    /// End at the first goal that can be met, and leave the others unknown.
    pub wants_one_witness: bool,
    pub stop: Stop,
    pub progress: Progress,
}

impl Settings {
    pub fn all_cores() -> usize {
        std::thread::available_parallelism().map_or(1, usize::from)
    }
}
