//! The miter: both designs in one arena on shared inputs, with an XOR on each pair of outputs.

use rustc_hash::FxHashMap;

use super::pairing::Pairing;
use crate::circuit::{Arena, Circuit, Goal, Node, NodeId, PortBit, Register, Role};
use crate::query::design_map::DesignMap;
use crate::query::error::QueryError;
use crate::query::explanation::Explanation;
use crate::query::problem::Problem;
use crate::query::sides::{Side, Sides};
use crate::query::target::Target;
use crate::query::unknown::{Embedding, Observation, UnknownRail};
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
    /// For each pair of outputs: the constraints are met, the left bit is known, and the two differ.
    pub goals: Vec<Goal>,
}

/// A pair of output bits, and their nodes in the miter.
pub(super) struct MiterOutput {
    pub bits: Sides<Option<PortBit>>,
    /// The left design's name for the bit, or the right one's if only that has it.
    pub name: String,
    /// A bit that a design does not have is the constant 0.
    pub nodes: Sides<NodeId>,
    /// It is 0 where the left bit is `x`, which leaves the right one free.
    pub care: NodeId,
    /// It is 0 where the pair is the next value of a register that is being reset or set.
    is_in_use: NodeId,
}

impl<'a> Miter<'a> {
    /// The left design and the constraints are the problem's. `registers` are the pairs that hold
    /// the same value.
    pub fn build(
        problem: &'a Problem,
        right: &'a Circuit,
        pairing: &Pairing,
        registers: &[Sides<usize>],
    ) -> Self {
        let left = &problem.circuit;
        let right_inputs: Vec<NodeId> = pairing
            .inputs
            .iter()
            .map(|bit| bit.map_or(NodeId::FALSE, |bit| bit.node(&left.inputs)))
            .collect();

        let mut arena = left.arena.clone();
        let copies = arena.append(&right.arena, &right_inputs);
        let allowed = problem.conjoin_constraints(&mut arena);
        let cares = add_cares(&mut arena, left, pairing);

        let left_node = |bit: PortBit| bit.node(&left.outputs);
        let right_node = |bit: PortBit| copies[bit.node(&right.outputs).index()];
        let designs = Sides { left, right };
        let controlled = controlled_next_values(left);

        let mut outputs = Vec::with_capacity(pairing.outputs.len());
        for (&bits, care) in pairing.outputs.iter().zip(cares) {
            let register = bits.left.and_then(|bit| controlled.get(&bit.port));
            let is_overridden =
                arena.any(register.into_iter().flat_map(|it| [it.clear, it.preset]));
            outputs.push(MiterOutput {
                bits,
                name: pair_name(designs, bits),
                nodes: Sides {
                    left: bits.left.map_or(NodeId::FALSE, left_node),
                    right: bits.right.map_or(NodeId::FALSE, right_node),
                },
                care,
                is_in_use: arena.not(is_overridden),
            });
        }
        outputs.extend(
            registers
                .iter()
                .filter_map(|&pair| initial_conflict(designs, pair)),
        );

        let mut goals = Vec::with_capacity(outputs.len());
        for output in &outputs {
            let differs = arena.xor(output.nodes.left, output.nodes.right);
            goals.push(Goal::one(arena.all([
                allowed,
                output.care,
                output.is_in_use,
                differs,
            ])));
        }

        Self {
            designs,
            constraints: &problem.constraints,
            arena,
            right_inputs,
            right_nodes: copies,
            outputs,
            goals,
        }
    }

    /// Fails if some input that meets the constraints makes a compared output of this side unknown,
    /// other than where the left design says that it does not care.
    pub fn check_known(&self, side: Side) -> Result<(), QueryError> {
        let design = self.designs[side];
        if design.unknowns.suspects.is_empty() {
            return Ok(());
        }

        let embedding = Embedding {
            arena: &self.arena,
            copies: (side == Side::Right).then_some(&self.right_nodes),
            allows_x: side == Side::Left,
            ..Embedding::alone(design, self.constraints)
        };

        let mut compared = Vec::new();
        for output in &self.outputs {
            let Some(bit) = output.bits[side] else {
                continue;
            };
            compared.push(Observation {
                target: Target::of_output(design, bit),
                condition: match side {
                    Side::Left => NodeId::TRUE,
                    Side::Right => output.care,
                },
            });
        }
        embedding.check_observed(compared)
    }

    /// Why no pair of outputs can differ. A core is found for one goal, so this adds the gates of a
    /// goal that covers all pairs.
    pub fn explain_agreement(&mut self, stop: &Stop) -> Explanation {
        let mut agreements = Vec::new();
        for output in &self.outputs {
            let differs = self.arena.xor(output.nodes.left, output.nodes.right);
            let differs = self.arena.all([output.care, output.is_in_use, differs]);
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

/// The registers that have an asynchronous control, by the index of the port of their next value.
fn controlled_next_values(design: &Circuit) -> FxHashMap<usize, &Register> {
    let controlled = design.registers.iter().filter(|it| it.has_controls());
    let by_state: FxHashMap<usize, &Register> = controlled.map(|it| (it.port, it)).collect();

    let ports = design.outputs.iter().enumerate();
    ports
        .filter(|(_, port)| port.role == Role::Next)
        .filter_map(|(index, port)| Some((index, *by_state.get(&port.state?)?)))
        .collect()
}

/// Declared initial values that conflict are compared as two constants, which no design has as bits.
fn initial_conflict(designs: Sides<&Circuit>, pair: Sides<usize>) -> Option<MiterOutput> {
    let registers = Sides::from_fn(|side| &designs[side].registers[pair[side]]);
    let values = Sides {
        left: registers.left.initial.value()?,
        right: registers.right.initial.value()?,
    };

    (values.left != values.right).then(|| MiterOutput {
        bits: Sides::default(),
        name: format!("{}$initial", designs.left.register_name(registers.left)),
        nodes: values.map(NodeId::constant),
        care: NodeId::TRUE,
        is_in_use: NodeId::TRUE,
    })
}

pub(super) fn pair_name(designs: Sides<&Circuit>, bits: Sides<Option<PortBit>>) -> String {
    Side::BOTH
        .into_iter()
        .find_map(|side| Some(bits[side]?.name(&designs[side].outputs)))
        .unwrap_or_default()
}

/// For each pair of outputs, adds a node that is 1 where the left bit is known.
fn add_cares(arena: &mut Arena, left: &Circuit, pairing: &Pairing) -> Vec<NodeId> {
    let mut cares = vec![NodeId::TRUE; pairing.outputs.len()];
    if left.unknowns.suspects.is_empty() {
        return cares;
    }

    let sources = left.unknowns.sources.iter().map(|source| source.node);
    let mut rail = UnknownRail::new(arena, sources);
    for (bits, care) in pairing.outputs.iter().zip(&mut cares) {
        if let Some(node) = bits.left.map(|bit| bit.node(&left.outputs))
            && !left.unknowns.is_known(node)
        {
            *care = rail.arena.push(Node::Not(rail.is_unknown(node)));
        }
    }

    *arena = rail.arena;
    cares
}
