//! The verdict on each pair of outputs, as JSON. The entries are made one at a time as they are
//! written, since all their counterexamples together can be very large.

use serde::{Serialize, Serializer};

use super::report::VERDICTS;
use crate::circuit::{Circuit, NodeId, PortBit};
use crate::cli::output::decision::Decision;
use crate::query::{Comparison, Coverage, Detail, Values, WitnessNames};

pub(super) struct PairsJson<'a> {
    /// A counterexample is given in this design's names.
    pub left: &'a Circuit,
    pub comparison: &'a Comparison,
}

#[derive(Serialize)]
struct PairJson<'a> {
    name: &'a str,
    #[serde(flatten)]
    decision: Decision,
    #[serde(skip_serializing_if = "Option::is_none")]
    counterexample: Option<Values>,
}

impl Serialize for PairsJson<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self { left, comparison } = *self;
        let differing = comparison.outputs.iter();
        let differing = differing.filter(|pair| pair.outcome.answer.witness().is_some());

        // Over time there is no miter, and a pattern is the last cycle of a run of the left design.
        let (arena, roots): (_, Vec<NodeId>) = if comparison.coverage == Coverage::AnyState {
            (&comparison.arena, differing.map(|pair| pair.goal).collect())
        } else {
            let node =
                |bit: Option<PortBit>| bit.map_or(NodeId::FALSE, |bit| bit.node(&left.outputs));
            (
                &left.arena,
                differing.map(|pair| node(pair.bits.left)).collect(),
            )
        };
        let names = WitnessNames::new(left, arena, &roots, Detail::EveryPort);
        let mut supports = arena.supports(roots);

        serializer.collect_seq(comparison.outputs.iter().map(|pair| {
            let pattern = pair.outcome.answer.witness();
            PairJson {
                name: &pair.name,
                decision: Decision::new(&pair.outcome, &VERDICTS),
                counterexample: pattern.and_then(|it| Some(names.values(it, &supports.next()?))),
            }
        }))
    }
}
