//! Do two designs compute the same?

use super::constraints::{Feasibility, check_constraints};
use super::explanation::Explanation;
use super::pairing::{Matching, pair};
use super::strategy::Strategy;
use super::{DesignMap, Problem, QueryError, Sides, check_outputs_known};
use crate::circuit::{Answer, Arena, Assignment, Circuit, Goal, Node, NodeId, PortBit};
use crate::engine::{Outcome, Settings};

/// One pair of output bits.
pub(crate) struct Compared {
    /// The left design's name for it, if it has the bit.
    pub name: String,
    pub bits: [Option<PortBit>; 2],
    /// In the comparison's arena.
    pub nodes: [NodeId; 2],
    /// Of the search for a difference.
    pub outcome: Outcome,
}

pub(crate) struct Difference {
    /// The same inputs, for the left design and for the right one.
    pub patterns: [Assignment; 2],
    /// The pairs that differ under them.
    pub differing: Vec<usize>,
}

pub(crate) struct Comparison {
    /// Both designs, as [`DesignMap`] has them.
    pub arena: Arena,
    pub outputs: Vec<Compared>,
    /// Of all the pairs together.
    pub outcome: Outcome,
    pub difference: Option<Difference>,
    pub why: Option<Explanation>,
    pub trace: Option<String>,
}

/// Ends at the first difference, unless it `settles_all`.
pub(crate) fn equiv(
    problem: &Problem,
    right: &Circuit,
    matching: Matching,
    settles_all: bool,
    method: &Strategy,
) -> Result<Comparison, QueryError> {
    let left = &problem.circuit;
    let pairing = pair([left, right], matching)?;
    problem.targets()?;
    check_outputs_known(right)?;
    let doubt = check_constraints(problem, method)?;

    let mut arena = left.arena.clone();
    let inputs: Vec<_> = pairing
        .inputs
        .iter()
        .map(|bit| bit.map_or(NodeId::FALSE, |bit| bit.node(&left.inputs)))
        .collect();
    let copies = arena.append(&right.arena, &inputs);
    let allowed = arena.all(problem.constraints.iter().map(|constraint| constraint.node));
    let nodes = |[one, other]: [Option<PortBit>; 2]| {
        [
            one.map(|bit| bit.node(&left.outputs)),
            other.map(|bit| copies[bit.node(&right.outputs).index()]),
        ]
        .map(|node| node.unwrap_or(NodeId::FALSE))
    };
    let mut goal = |[one, other]: [NodeId; 2]| {
        let differs = arena.xor(one, other);
        Goal {
            node: arena.all([allowed, differs]),
            value: true,
        }
    };
    let goals: Vec<_> = pairing
        .outputs
        .iter()
        .map(|&bits| goal(nodes(bits)))
        .collect();
    let method = Strategy {
        settings: Settings {
            wants_one_witness: !settles_all,
            ..method.settings.clone()
        },
        ..method.clone()
    };
    method.settings.progress.begin(goals.len(), 1);
    let answers = method.decide(&arena, &goals, || left.node_names())?;

    let outcomes = || answers.outcomes.iter();
    let decisive = outcomes()
        .find(|outcome| matches!(outcome.answer, Answer::Satisfiable(_)))
        .or_else(|| outcomes().find(|outcome| outcome.stage.is_none()));
    let outcome = decisive.cloned().unwrap_or_else(|| match doubt {
        Feasibility::Unknown(limit) => Outcome {
            answer: Answer::Unknown(limit),
            stage: None,
        },
        Feasibility::Shown => Outcome {
            answer: Answer::Unsatisfiable,
            stage: outcomes().filter_map(|outcome| outcome.stage).max(),
        },
    });
    let difference = outcome.answer.clone().into_witness().map(|pattern| {
        let values = arena.evaluate(std::slice::from_ref(&pattern));
        let for_right = Assignment::from_fn(inputs.len(), |position| {
            values[inputs[position].index()] & 1 == 1
        });
        Difference {
            patterns: [pattern, for_right],
            differing: (0..goals.len())
                .filter(|&at| goals[at].met_by(&values) & 1 == 1)
                .collect(),
        }
    });
    let why = (method.explains && outcome.answer == Answer::Unsatisfiable).then(|| {
        let agree = |&bits| {
            let [one, other] = nodes(bits);
            let differs = arena.xor(one, other);
            arena.push(Node::Not(differs))
        };
        let agreements: Vec<_> = pairing.outputs.iter().map(agree).collect();
        let goal = Goal {
            node: arena.all(agreements),
            value: false,
        };
        let (designs, headline) = (
            DesignMap::of_miter(&arena, Sides { left, right }),
            "the outputs always agree",
        );
        Explanation::of_goal(
            designs,
            &problem.constraints,
            Some(goal),
            headline,
            &method.settings.stop,
        )
    });
    let compared = |(bits, outcome): ([Option<PortBit>; 2], Outcome)| {
        let name = bits[0]
            .map(|bit| bit.name(&left.outputs))
            .or(bits[1].map(|bit| bit.name(&right.outputs)))
            .unwrap_or_default();
        Compared {
            name,
            bits,
            nodes: nodes(bits),
            outcome,
        }
    };
    Ok(Comparison {
        outputs: pairing
            .outputs
            .into_iter()
            .zip(answers.outcomes)
            .map(compared)
            .collect(),
        outcome,
        difference,
        arena,
        why,
        trace: answers.trace,
    })
}
