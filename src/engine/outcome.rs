//! What the engines report about a goal.

use crate::circuit::Answer;

/// The answer to one goal, and the stage that found it.
#[derive(Clone, Debug)]
pub(crate) struct Outcome {
    pub answer: Answer,
    /// `None` while the answer is unknown.
    pub stage: Option<Stage>,
}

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
    /// Rewriting words as polynomials.
    Algebra,
    /// Binary decision diagrams.
    Diagrams,
    /// The SAT solver CaDiCaL.
    Cadical,
    /// The user's own SAT solver.
    External,
    /// Induction on equalities between flip-flops or gates.
    Induction,
    /// Bounded model checking, which searches one cycle further at a time.
    Unrolling,
    /// The search for an invariant that Bradley called IC3.
    Ic3,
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
            Self::Algebra => "algebra",
            Self::Diagrams => "bdd",
            Self::Cadical => "cadical",
            Self::External => "external",
            Self::Induction => "induction",
            Self::Unrolling => "unrolling",
            Self::Ic3 => "ic3",
        }
    }
}
