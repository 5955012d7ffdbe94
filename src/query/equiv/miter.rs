//! The miter: both designs in one arena on shared inputs, with an XOR on each pair of outputs.

use super::pairing::Pairing;
use crate::circuit::{Arena, Circuit, Goal, Node, NodeId, PortBit};
use crate::query::design_map::DesignMap;
use crate::query::error::QueryError;
use crate::query::explanation::Explanation;
use crate::query::problem::Problem;
use crate::query::sides::{Side, Sides};
use crate::query::target::Target;
use crate::query::unknown::Embedding;
use crate::support::budget::Stop;

/// Two designs are equivalent if none of their miter's goals can be met.
pub(super) struct Miter<'a> {
    pub designs: Sides<&'a Circuit>,
    constraints: &'a [Target],
    /// It is laid out as a [`DesignMap`] expects, and its inputs are the left design's.
    pub arena: Arena,
    /// For each input bit of the right design, the node that feeds it.
    pub right_inputs: Vec<NodeId>,
    /// For each node of the right design, its copy.
    right_nodes: Vec<NodeId>,
    pub outputs: Vec<MiterOutput>,
    /// For each pair of outputs: the constraints are met, and the two bits differ.
    pub goals: Vec<Goal>,
}

/// A pair of output bits, and their nodes in the miter.
pub(super) struct MiterOutput {
    pub bits: Sides<Option<PortBit>>,
    /// A bit that a design does not have is the constant 0.
    pub nodes: Sides<NodeId>,
}

impl<'a> Miter<'a> {
    /// The left design and the constraints are the problem's.
    pub fn build(problem: &'a Problem, right: &'a Circuit, pairing: &Pairing) -> Self {
        let left = &problem.circuit;
        let right_inputs: Vec<NodeId> = pairing
            .inputs
            .iter()
            .map(|bit| bit.map_or(NodeId::FALSE, |bit| bit.node(&left.inputs)))
            .collect();

        let mut arena = left.arena.clone();
        let copies = arena.append(&right.arena, &right_inputs);
        let allowed = problem.conjoin_constraints(&mut arena);

        let left_node = |bit: PortBit| bit.node(&left.outputs);
        let right_node = |bit: PortBit| copies[bit.node(&right.outputs).index()];
        let mut outputs = Vec::with_capacity(pairing.outputs.len());
        let mut goals = Vec::with_capacity(pairing.outputs.len());
        for &bits in &pairing.outputs {
            let nodes = Sides {
                left: bits.left.map_or(NodeId::FALSE, left_node),
                right: bits.right.map_or(NodeId::FALSE, right_node),
            };
            outputs.push(MiterOutput { bits, nodes });

            let differs = arena.xor(nodes.left, nodes.right);
            goals.push(Goal {
                node: arena.all([allowed, differs]),
                value: true,
            });
        }

        Self {
            designs: Sides { left, right },
            constraints: &problem.constraints,
            arena,
            right_inputs,
            right_nodes: copies,
            outputs,
            goals,
        }
    }

    /// Fails if some input that meets the constraints makes a compared output of this side unknown.
    pub fn check_known(&self, side: Side) -> Result<(), QueryError> {
        let design = self.designs[side];
        if design.unknowns.suspects.is_empty() {
            return Ok(());
        }

        let embedding = Embedding {
            arena: &self.arena,
            copies: (side == Side::Right).then_some(&self.right_nodes),
            ..Embedding::alone(design, self.constraints)
        };
        let bits = self.outputs.iter().filter_map(|output| output.bits[side]);
        let compared: Vec<_> = bits.map(|bit| Target::of_output(design, bit)).collect();
        embedding.check_known(&compared)
    }

    /// Why no pair of outputs can differ. A core is found for one goal, so this adds the gates of a
    /// goal that covers all pairs.
    pub fn explain_agreement(&mut self, stop: &Stop) -> Explanation {
        let mut agreements = Vec::new();
        for output in &self.outputs {
            let differs = self.arena.xor(output.nodes.left, output.nodes.right);
            agreements.push(self.arena.push(Node::Not(differs)));
        }
        let some_differ = Goal {
            node: self.arena.all(agreements),
            value: false,
        };

        let designs = DesignMap::of_miter(&self.arena, self.designs);
        let headline = "the outputs always agree";
        Explanation::of_goal(designs, self.constraints, Some(some_differ), headline, stop)
    }
}
