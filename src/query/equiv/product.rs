//! The product: both designs in one machine on shared inputs, with a goal for each pair of outputs.

use super::comparison::{ComparedPair, Comparison, Coverage, PairedBoxes, overall_outcome};
use super::miter::pair_name;
use super::names::RegisterPair;
use super::pairing::Pairing;
use super::{EquivError, Task, on_side};
use crate::circuit::{Arena, Machine, NodeId};
use crate::engine::Outcome;
use crate::query::sides::{Side, Sides};
use crate::query::target::Target;
use crate::query::time::{Donor, MachineBuilder, Placed, TimedRail, judged_inputs};

pub(super) struct Product<'a> {
    pub machine: Machine,
    pub placed: Sides<Placed<'a>>,
    pub rail: TimedRail<'a>,
    /// It is 1 in the frames that meet the constraints.
    pub allowed: NodeId,
    pub outputs: Vec<ProductOutput>,
}

/// A pair of output bits. Both goals need the constraints to be met, and the left bit to be known.
pub(super) struct ProductOutput {
    pub nodes: Sides<NodeId>,
    /// The right bit is known too, and has the other value.
    pub differs: NodeId,
    /// The right bit is unknown.
    pub is_undefined: NodeId,
}

/// How a product starts, and what becomes of unknown values in it.
pub(super) struct Setup<'s> {
    /// What each register holds in the prologue.
    pub first_values: Sides<Vec<NodeId>>,
    pub reset: Option<&'s Target>,
    /// The inputs among the first values that count as `x`.
    pub undefined: &'s [NodeId],
    /// In these pairs, an `x` in the left register is settled as the right one has it.
    pub donors: &'s [RegisterPair],
}

impl<'a> Product<'a> {
    pub fn build(
        task: &Task<'a>,
        pairing: &Pairing,
        mut builder: MachineBuilder<'a>,
        setup: Setup,
    ) -> Result<Self, EquivError> {
        let mut placed = place_designs(task, pairing, &mut builder, setup.first_values)?;
        if let Some(reset) = setup.reset {
            let inputs = both_inputs(task, pairing, task.designs.left.arena.inputs());
            for side in Side::BOTH {
                let added = builder.add_reset(&mut placed[side], &inputs[side]);
                added.map_err(on_side(side))?;
            }
            let holds = placed.left.node_in_reset(reset.node);
            builder.machine.may_start = holds.unwrap_or(NodeId::TRUE);
        }

        let rail = builder.add_rail(setup.undefined, &donors(setup.donors, &placed));
        let arena = builder.arena();
        let constraints = task.problem.constraints.iter();
        let allowed = arena.all(constraints.map(|target| placed.left.node(target.node)));

        let mut outputs = Vec::new();
        for bits in &pairing.outputs {
            let nodes = Sides::from_fn(|side| {
                let node = bits[side].map(|bit| bit.node(&task.designs[side].outputs));
                placed[side].node(node.unwrap_or(NodeId::FALSE))
            });
            outputs.push(ProductOutput::new(nodes, allowed, &rail, arena));
        }

        builder.stall_unless(allowed);
        Ok(Self {
            machine: builder.machine,
            placed,
            rail,
            allowed,
            outputs,
        })
    }

    /// For each pair of outputs, the goal that it differs.
    pub fn differences(&self) -> Vec<NodeId> {
        self.outputs.iter().map(|output| output.differs).collect()
    }

    /// For each pair of outputs, adds the goal that it is not shown to agree.
    pub fn add_disagreements(&mut self) -> Vec<NodeId> {
        let arena = &mut self.machine.arena;
        let outputs = self.outputs.iter();
        outputs
            .map(|output| arena.any([output.differs, output.is_undefined]))
            .collect()
    }

    /// A comparison with these outcomes for the pairs of outputs, and nothing else in it yet.
    pub fn comparison(
        &self,
        pairing: &Pairing,
        coverage: Coverage,
        outcomes: Vec<Outcome>,
    ) -> Comparison {
        let designs = Sides::from_fn(|side| self.placed[side].design);
        let outcome = overall_outcome(&outcomes);
        let meets_x = designs.left.reached_by_unknowns();

        let mut outputs = Vec::new();
        for (&bits, outcome) in pairing.outputs.iter().zip(outcomes) {
            let left_node = bits.left.map(|bit| bit.node(&designs.left.outputs));
            outputs.push(ComparedPair {
                name: pair_name(designs, bits),
                bits,
                nodes: Sides::from_fn(|_| NodeId::FALSE),
                goal: NodeId::FALSE,
                has_dont_cares: left_node.is_some_and(|node| meets_x[node.index()]),
                outcome,
            });
        }

        Comparison {
            coverage,
            arena: Arena::new(0),
            outputs,
            black_boxes: PairedBoxes::all(pairing),
            assumptions: Vec::new(),
            unpaired: Sides::default(),
            needs_another_start: false,
            outcome,
            difference: None,
            why: None,
            trace: None,
        }
    }
}

impl ProductOutput {
    fn new(nodes: Sides<NodeId>, allowed: NodeId, rail: &TimedRail, arena: &mut Arena) -> Self {
        let is_unknown = nodes.map(|node| rail.is_unknown(node));
        let is_known = is_unknown.map(|node| arena.not(node));
        let matters = arena.all([allowed, is_known.left]);
        let unequal = arena.xor(nodes.left, nodes.right);

        Self {
            nodes,
            differs: arena.all([matters, is_known.right, unequal]),
            is_undefined: match is_unknown.right {
                NodeId::FALSE => NodeId::FALSE,
                node => arena.all([matters, node]),
            },
        }
    }
}

fn place_designs<'a>(
    task: &Task<'a>,
    pairing: &Pairing,
    builder: &mut MachineBuilder<'a>,
    first_values: Sides<Vec<NodeId>>,
) -> Result<Sides<Placed<'a>>, EquivError> {
    let inputs = both_inputs(task, pairing, judged_inputs(task.problem));
    let mut place = |side: Side, first_values| {
        let placed = builder.place(task.designs[side], &inputs[side], first_values);
        placed.map_err(on_side(side))
    };

    Ok(Sides {
        left: place(Side::Left, first_values.left)?,
        right: place(Side::Right, first_values.right)?,
    })
}

/// Feeds the right design what the left one gets. An input without a partner is 0.
fn both_inputs(task: &Task, pairing: &Pairing, left: Vec<NodeId>) -> Sides<Vec<NodeId>> {
    let design = task.designs.left;
    let right = pairing.inputs.iter().map(|partner| match partner {
        Some(bit) => left[design.position(bit.node(&design.inputs))],
        None => NodeId::FALSE,
    });

    Sides {
        right: right.collect(),
        left,
    }
}

/// A left register takes the first partner that it has.
fn donors(pairs: &[RegisterPair], placed: &Sides<Placed>) -> Vec<Donor> {
    let mut has_donor = vec![false; placed.left.bits.len()];
    let mut donors = Vec::new();

    for pair in pairs {
        if !std::mem::replace(&mut has_donor[pair.registers.left], true) {
            donors.push(Donor {
                bit: placed.left.bits[pair.registers.left],
                from: placed.right.bits[pair.registers.right],
                is_inverted: pair.is_inverted,
            });
        }
    }
    donors
}
