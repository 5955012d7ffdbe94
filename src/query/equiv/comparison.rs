//! The result of comparing two designs, read from the outcomes of their miter's goals.

use super::assumptions::Assumption;
use super::miter::Miter;
use super::pairing::Pairing;
use crate::circuit::{Answer, Arena, Assignment, NodeId, PortBit, Run};
use crate::engine::Outcome;
use crate::query::explanation::Explanation;
use crate::query::sides::Sides;
use crate::query::strategy::Answers;
use crate::query::values::NodeValues;

/// What `equiv` found.
pub(crate) struct Comparison {
    pub coverage: Coverage,
    /// The miter's arena, which a picture draws. It is empty unless the coverage is any state.
    pub arena: Arena,
    pub outputs: Vec<ComparedPair>,
    pub black_boxes: Vec<PairedBoxes>,
    /// What the verdict takes for granted of the registers.
    pub assumptions: Vec<Assumption>,
    /// The registers that found no partner, if that is why the verdict is unknown.
    pub unpaired: Sides<Vec<String>>,
    /// Whether a pairing would prove it, but for the declared initial values or the constraints.
    pub needs_another_start: bool,
    /// The outcome of the search for any difference: unsatisfiable if the designs are equivalent.
    pub outcome: Outcome,
    pub difference: Option<Difference>,
    /// Why the designs are equivalent, if they are and that was asked for.
    pub why: Option<Explanation>,
    pub trace: Option<String>,
}

/// The states of the two designs that a verdict speaks of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Coverage {
    /// Any state in which paired registers hold the same, reachable or not.
    AnyState,
    /// Those that follow from a start that meets the assumptions.
    AssumedStart,
    /// Those that follow from the declared initial values, whatever the other registers start with.
    EveryStart,
    /// Those of a question over time.
    Reachable,
}

/// One pair of output bits.
pub(crate) struct ComparedPair {
    /// The left design's name for the bit, or the right one's if only that has it.
    pub name: String,
    /// A reset or set that only one design has is compared with 0. Initial values are no bits of
    /// either design.
    pub bits: Sides<Option<PortBit>>,
    /// The nodes of the bits in the comparison's arena.
    pub nodes: Sides<NodeId>,
    /// The node there that is 1 where they differ and that counts.
    pub goal: NodeId,
    /// Whether the left bit may be `x`, and was not compared there.
    pub has_dont_cares: bool,
    /// The outcome of the search for a difference in this pair.
    pub outcome: Outcome,
}

/// Two black boxes that are taken to do the same.
pub(crate) struct PairedBoxes {
    pub module: String,
    pub names: Sides<String>,
}

/// A counterexample to equivalence.
pub(crate) struct Difference {
    /// The same inputs, in each design's own order.
    pub patterns: Sides<Assignment>,
    /// The indices of the pairs that differ under them.
    pub(super) differing: Vec<usize>,
    /// The runs that end in those patterns, unless the coverage is any state.
    pub runs: Option<Sides<Run>>,
}

impl Comparison {
    /// `answers` are those to the miter's goals, and `outcome` is what they amount to.
    pub(super) fn new(
        miter: Miter,
        pairing: &Pairing,
        answers: Answers,
        outcome: Outcome,
        why: Option<Explanation>,
    ) -> Self {
        let counterexample = outcome.answer.witness();
        let difference = counterexample.map(|pattern| Difference::new(&miter, pattern));

        let outputs = miter
            .outputs
            .iter()
            .zip(&miter.goals)
            .zip(answers.outcomes)
            .map(|((output, goal), outcome)| ComparedPair {
                goal: goal.node,
                name: output.name.clone(),
                bits: output.bits,
                nodes: output.nodes,
                has_dont_cares: output.care != NodeId::TRUE,
                outcome,
            })
            .collect();

        Self {
            coverage: Coverage::AnyState,
            arena: miter.arena,
            outputs,
            black_boxes: PairedBoxes::all(pairing),
            assumptions: Vec::new(),
            unpaired: Sides::default(),
            needs_another_start: false,
            outcome,
            difference,
            why,
            trace: answers.trace,
        }
    }

    /// The runs that show the difference, if it takes any.
    pub fn runs(&self) -> Option<&Sides<Run>> {
        self.difference.as_ref()?.runs.as_ref()
    }

    pub fn is_different(&self) -> bool {
        self.difference.is_some()
    }

    pub fn is_equivalent(&self) -> bool {
        self.outcome.answer == Answer::Unsatisfiable
    }

    /// The pairs that differ under the counterexample, if there is one.
    pub fn differing_pairs(&self) -> impl Iterator<Item = &ComparedPair> {
        self.difference
            .iter()
            .flat_map(|difference| &difference.differing)
            .map(|&index| &self.outputs[index])
    }
}

impl ComparedPair {
    pub fn is_of_initial_values(&self) -> bool {
        self.bits == Sides::default()
    }
}

impl PairedBoxes {
    pub(super) fn all(pairing: &Pairing) -> Vec<Self> {
        let pairs = pairing.black_boxes.iter().map(|pair| Self {
            module: pair.left.module.clone(),
            names: pair.map(|instance| instance.name.clone()),
        });
        pairs.collect()
    }
}

impl Difference {
    fn new(miter: &Miter, pattern: &Assignment) -> Self {
        let values = NodeValues::evaluate(&miter.arena, pattern);

        let patterns = Sides {
            left: pattern.clone(),
            right: Assignment::from_fn(miter.right_inputs.len(), |position| {
                values.get(miter.right_inputs[position])
            }),
        };
        let differing = miter
            .goals
            .iter()
            .enumerate()
            .filter(|(_, goal)| values.get(goal.node) == goal.value)
            .map(|(index, _)| index)
            .collect();

        Self {
            patterns,
            differing,
            runs: None,
        }
    }
}

/// Sums up the outcomes of all pairs. Any difference decides, and otherwise any open pair does.
/// Equivalence is credited to the latest stage that some pair needed.
pub(super) fn overall_outcome(outcomes: &[Outcome]) -> Outcome {
    let differs = |outcome: &&Outcome| matches!(outcome.answer, Answer::Satisfiable(_));
    if let Some(difference) = outcomes.iter().find(differs) {
        return difference.clone();
    }

    if let Some(open) = outcomes.iter().find(|outcome| outcome.stage.is_none()) {
        return open.clone();
    }

    Outcome {
        answer: Answer::Unsatisfiable,
        stage: outcomes.iter().filter_map(|outcome| outcome.stage).max(),
    }
}
