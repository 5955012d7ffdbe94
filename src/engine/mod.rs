//! The complete engines and their schedule. They see gates and goals, never names or spans.

mod bdd;
mod board;
mod cadical;
mod cadical_proof;
mod check;
mod core;
mod count;
mod external;
mod graph;
mod progress;
mod proof;
mod schedule;
mod search;
mod simulate;
mod stages;
mod sweep;

pub(crate) use check::check_answers;
pub(crate) use core::minimal_core;
pub(crate) use count::{Uncounted, count, enumerate};
pub(crate) use external::External;
pub(crate) use progress::Progress;
pub(crate) use proof::Proof;
pub(crate) use schedule::{decide, decide_externally};

use crate::circuit::Answer;
use crate::support::budget::Stop;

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
    /// The heuristic with learning, on one goal.
    Search,
    /// Merging gates that are proved equal.
    Sweeping,
    /// Binary decision diagrams.
    Diagrams,
    /// The SAT solver CaDiCaL.
    Cadical,
    /// The user's own SAT solver.
    External,
}

impl Stage {
    /// The name that results show.
    pub fn name(self) -> &'static str {
        match self {
            Self::Heuristic => "heuristic",
            Self::PreProcessor => "pre-processor",
            Self::Hashing => "hashing",
            Self::Simulation => "simulation",
            Self::Search => "search",
            Self::Sweeping => "sweeping",
            Self::Diagrams => "bdd",
            Self::Cadical => "cadical",
            Self::External => "external",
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
    /// Where to write down why goals are impossible. Stages that cannot say step aside.
    pub proof: Option<Proof>,
}

impl Settings {
    pub fn all_cores() -> usize {
        std::thread::available_parallelism().map_or(1, usize::from)
    }
}
