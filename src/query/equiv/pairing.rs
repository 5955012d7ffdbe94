//! Finds which port bits of two designs correspond.
//!
//! Pairing by name is a series of steps, each of which takes the bits that it can account for out
//! of the unpaired ones. Any bit that is left at the end is an error.

use rustc_hash::FxHashMap;

use super::mismatch::{count_mismatch, name_mismatch};
use super::registers::{PairedRegisters, register_aliases};
use super::unpaired::{Unpaired, take_pairs};
use crate::circuit::{Circuit, PortBit, Role};
use crate::query::error::QueryError;
use crate::query::sides::{Side, Sides};

/// How ports are paired.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Matching {
    #[default]
    Name,
    /// Bit by bit, in the order of the headers.
    Position,
}

/// Two output bits to compare. A register without a reset or set counts as having one that is never
/// asserted, which is `None` here.
type OutputPair = Sides<Option<PortBit>>;

/// The correspondence between the ports of two designs.
pub(super) struct Pairing {
    /// For each input bit of the right design, the left one's. `None` is a clock that only the
    /// right design has.
    pub inputs: Vec<Option<PortBit>>,
    pub outputs: Vec<OutputPair>,
}

impl Pairing {
    pub fn find(designs: Sides<&Circuit>, matching: Matching) -> Result<Self, QueryError> {
        match matching {
            Matching::Name => Self::by_name(designs),
            Matching::Position => Self::by_position(designs),
        }
    }

    fn by_position(designs: Sides<&Circuit>) -> Result<Self, QueryError> {
        let Unpaired { inputs, outputs } = Unpaired::all(designs);
        for (noun, bits) in [("input bit", &inputs), ("output bit", &outputs)] {
            let counts = Sides::from_fn(|side| bits[side].len());
            if counts.left != counts.right {
                return Err(count_mismatch(noun, counts));
            }
        }

        let in_order = outputs.left.into_iter().zip(outputs.right);
        Ok(Self {
            inputs: inputs.left.into_iter().map(Some).collect(),
            outputs: in_order
                .map(|(left, right)| Sides { left, right }.map(Some))
                .collect(),
        })
    }

    fn by_name(designs: Sides<&Circuit>) -> Result<Self, QueryError> {
        let mut unpaired = Unpaired::all(designs);

        let inputs = pair_inputs(designs, &mut unpaired);
        let registers = PairedRegisters::among(&inputs, designs);
        let mut outputs = pair_outputs(designs, &registers, &mut unpaired);

        for side in Side::BOTH {
            outputs.extend(pair_lone_resets(side, &registers, &mut unpaired));
            drop_lone_clocks(side, designs[side], &registers, &outputs, &mut unpaired);
        }
        if !unpaired.is_empty() {
            return Err(name_mismatch(designs, &unpaired));
        }

        let left_of: FxHashMap<PortBit, PortBit> =
            inputs.iter().map(|bits| (bits.right, bits.left)).collect();
        Ok(Self {
            inputs: PortBit::all(&designs.right.inputs)
                .map(|right| left_of.get(&right).copied())
                .collect(),
            outputs,
        })
    }
}

/// Pairs inputs of the same name, and then registers by any other name that they go by.
fn pair_inputs(designs: Sides<&Circuit>, unpaired: &mut Unpaired) -> Vec<Sides<PortBit>> {
    let unpaired = &mut unpaired.inputs;
    let mut pairs = take_pairs(unpaired, |side, bit| [bit.name(&designs[side].inputs)]);
    if unpaired.left.is_empty() || unpaired.right.is_empty() {
        return pairs;
    }

    let aliases = designs.map(register_aliases);
    pairs.extend(take_pairs(unpaired, |side, bit| {
        let ports = &designs[side].inputs;
        match aliases[side].get(&bit.node(ports)) {
            Some(names) => names.clone(),
            None => vec![bit.name(ports)],
        }
    }));
    pairs
}

/// Pairs the pins of paired registers by role, and the other outputs by name. The pairs come in the
/// left design's order.
fn pair_outputs(
    designs: Sides<&Circuit>,
    registers: &PairedRegisters,
    unpaired: &mut Unpaired,
) -> Vec<OutputPair> {
    let unpaired = &mut unpaired.outputs;
    let mut pairs = take_pairs(unpaired, |side, bit| registers.pin(side, bit));
    pairs.extend(take_pairs(unpaired, |side, bit| {
        let is_pin = registers.pin(side, bit).is_some();
        (!is_pin).then(|| bit.name(&designs[side].outputs))
    }));

    pairs.sort_unstable();
    pairs.into_iter().map(|bits| bits.map(Some)).collect()
}

/// Pairs each reset or set that only this side's register has with one that is never asserted.
fn pair_lone_resets(
    side: Side,
    registers: &PairedRegisters,
    unpaired: &mut Unpaired,
) -> Vec<OutputPair> {
    let is_reset_or_set = |bit: &mut PortBit| {
        let pin = registers.pin(side, *bit);
        pin.is_some_and(|pin| matches!(pin.role, Role::Clear | Role::Preset))
    };

    unpaired.outputs[side]
        .extract_if(.., is_reset_or_set)
        .map(|bit| Sides::from_fn(|owner| (owner == side).then_some(bit)))
        .collect()
}

/// Leaves out the clock pin of each register whose partner has neither clock nor enable, as in
/// BENCH and AIGER. The input that drives such a pin needs no partner either, unless one of the
/// `compared` outputs depends on it.
fn drop_lone_clocks(
    side: Side,
    design: &Circuit,
    registers: &PairedRegisters,
    compared: &[OutputPair],
    unpaired: &mut Unpaired,
) {
    let clocked_partners = registers.clocked_on(side.other());
    let is_lone_clock = |bit: &mut PortBit| {
        let pin = registers.pin(side, *bit);
        pin.is_some_and(|pin| pin.role == Role::Clock && !clocked_partners.contains(&pin.register))
    };
    let clocks: Vec<_> = unpaired.outputs[side]
        .extract_if(.., is_lone_clock)
        .map(|bit| bit.node(&design.outputs))
        .collect();
    if clocks.is_empty() {
        return;
    }

    let compared_nodes = compared
        .iter()
        .filter_map(|bits| bits[side])
        .map(|bit| bit.node(&design.outputs));
    let in_compared_cone = design.arena.cone(compared_nodes);
    unpaired.inputs[side].retain(|bit| {
        let node = bit.node(&design.inputs);
        in_compared_cone[node.index()] || !clocks.contains(&node)
    });
}
