//! Finds which port bits of two designs correspond.
//!
//! Pairing by name is a series of steps, each of which takes the bits that it can account for out
//! of the unpaired ones. Any bit that is left at the end is an error.

use std::mem;

use rustc_hash::FxHashMap;

use super::EquivOptions;
use super::black_boxes::BoxPairing;
use super::clocks::LeftOutClock;
use super::ignored::take_ignored;
use super::mismatch::{count_mismatch, name_mismatch};
use super::registers::{PairedRegisters, register_aliases};
use super::unpaired::{Unpaired, take_pairs};
use crate::circuit::{BlackBox, Bus, Circuit, Port, PortBit, Role, is_power_name};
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

/// What becomes of the designs' registers.
#[derive(Clone, Copy)]
pub(super) enum Registers<'p> {
    /// They are ports like any other, and so pair with those of a design that was cut open before.
    AsPorts,
    /// Each has this partner, by their indices. Partners hold the same, and their pins are compared.
    Cut(&'p [Sides<usize>]),
    /// They stay inside their designs. These pairs only help to tell black boxes apart.
    Kept(&'p [Sides<usize>]),
}

/// Two output bits to compare. A register without a reset or set counts as having one that is never
/// asserted, which is `None` here.
type OutputPair = Sides<Option<PortBit>>;

/// The correspondence between the ports of two designs.
pub(super) struct Pairing<'a> {
    /// For each input bit of the right design, the left one's. `None` is one that only the right
    /// design has, and that no compared output depends on.
    pub inputs: Vec<Option<PortBit>>,
    pub outputs: Vec<OutputPair>,
    pub black_boxes: Vec<Sides<&'a BlackBox>>,
}

impl<'a> Pairing<'a> {
    pub fn find(
        designs: Sides<&'a Circuit>,
        options: EquivOptions,
        treatment: Registers,
        left_out_clock: Option<LeftOutClock>,
    ) -> Result<Self, QueryError> {
        let mut unpaired = Unpaired::all_but_black_boxes(designs);
        let mut inputs = take_ignored(designs, options.ignored_ports, &mut unpaired)?;

        let mut pins = Sides::default();
        if let Registers::Cut(pairs) | Registers::Kept(pairs) = treatment {
            pins = unpaired.take_registers(designs);
            inputs.extend(pairs.iter().map(|&pair| state_bits(designs, pair)));
        }
        if let Some(clock) = left_out_clock.filter(|_| options.matching == Matching::Position) {
            drop_extra_clock(designs, clock, &mut unpaired);
        }

        let mut outputs = Vec::new();
        match options.matching {
            Matching::Name => inputs.extend(pair_inputs(designs, &mut unpaired)),
            Matching::Position => {
                let in_order = pair_by_position(designs, &mut unpaired)?;
                inputs.extend(in_order.inputs);
                outputs.extend(in_order.outputs.into_iter().map(|bits| bits.map(Some)));
            }
        }

        if let Registers::Cut(_) = treatment {
            for side in Side::BOTH {
                unpaired.outputs[side].append(&mut pins[side]);
            }
        }
        let registers = PairedRegisters::among(&inputs, designs);
        outputs.extend(pair_outputs(designs, &registers, &mut unpaired));
        for side in Side::BOTH {
            outputs.extend(pair_lone_resets(side, &registers, &mut unpaired));
        }

        let boxes = BoxPairing::find(designs, inputs, &mut unpaired)?;
        outputs.extend(boxes.feeds.into_iter().map(|bits| bits.map(Some)));

        for side in Side::BOTH {
            let clock = left_out_clock.filter(|clock| clock.side == side);
            if let Some(clock) = clock {
                drop_clock_pins(designs[side], clock, &registers, &mut unpaired);
            }

            let design = designs[side];
            let is_data = |pin: &&PortBit| design.outputs[pin.port].role != Role::Clock;
            let compared = outputs.iter().filter_map(|bits| bits[side]);
            let read = compared.chain(pins[side].iter().filter(is_data).copied());
            drop_idle_inputs(design, clock, read, &mut unpaired.inputs[side]);
        }
        if !unpaired.is_empty() {
            return Err(name_mismatch(designs, &unpaired));
        }

        let pairs = boxes.inputs.iter();
        let left_of: FxHashMap<PortBit, PortBit> =
            pairs.map(|bits| (bits.right, bits.left)).collect();
        Ok(Self {
            inputs: PortBit::all(&designs.right.inputs)
                .map(|right| left_of.get(&right).copied())
                .collect(),
            outputs,
            black_boxes: boxes.boxes,
        })
    }
}

fn state_bits(designs: Sides<&Circuit>, pair: Sides<usize>) -> Sides<PortBit> {
    Sides::from_fn(|side| PortBit {
        port: designs[side].registers[pair[side]].port,
        position: 0,
    })
}

/// By position, a clock that is left out must not take the place of another input. It has a partner
/// only if both designs have as many inputs.
fn drop_extra_clock(designs: Sides<&Circuit>, clock: LeftOutClock, unpaired: &mut Unpaired) {
    let design = designs[clock.side];
    let ports = &design.inputs;

    let pins = design
        .outputs
        .iter()
        .filter(|port| port.role != Role::Clock);
    let is_data = design
        .arena
        .cone(pins.flat_map(|port| port.nodes.iter().copied()));
    let is_extra =
        unpaired.inputs[clock.side].len() == unpaired.inputs[clock.side.other()].len() + 1;
    if is_extra && !is_data[clock.edge.input.index()] {
        unpaired.inputs[clock.side].retain(|bit| bit.node(ports) != clock.edge.input);
    }
}

/// Bits that are paired in the order of the headers.
struct InOrder {
    inputs: Vec<Sides<PortBit>>,
    outputs: Vec<Sides<PortBit>>,
}

/// The inputs without the power ports, or as many of those as leaves both sides the same number.
fn without_power(designs: Sides<&Circuit>, inputs: &Sides<Vec<PortBit>>) -> Sides<Vec<PortBit>> {
    let in_cone = designs.map(|design| design.arena.cone(design.output_nodes()));
    let without = |may_go: fn(&Port) -> bool| {
        Sides::from_fn(|side| {
            let ports = &designs[side].inputs;
            let stays = |bit: &&PortBit| {
                let port = &ports[bit.port];
                !port.is_power || !may_go(port) || in_cone[side][bit.node(ports).index()]
            };
            inputs[side]
                .iter()
                .filter(stays)
                .copied()
                .collect::<Vec<_>>()
        })
    };

    // A signal that goes only to a diode leads to a power pin too, so names are tried first.
    let choices = [
        without(|port| is_power_name(&port.name)),
        inputs.clone(),
        without(|_| true),
    ];
    let mut choices = choices.into_iter();
    choices
        .find(|bits| bits.left.len() == bits.right.len())
        .unwrap_or_else(|| inputs.clone())
}

fn pair_by_position(
    designs: Sides<&Circuit>,
    unpaired: &mut Unpaired,
) -> Result<InOrder, QueryError> {
    unpaired.inputs = without_power(designs, &unpaired.inputs);

    let zip = |noun, bits: &mut Sides<Vec<PortBit>>| {
        let Sides { left, right } = mem::take(bits);
        if left.len() != right.len() {
            return Err(count_mismatch(
                noun,
                Sides {
                    left: left.len(),
                    right: right.len(),
                },
            ));
        }
        Ok(left
            .into_iter()
            .zip(right)
            .map(|(left, right)| Sides { left, right })
            .collect())
    };
    Ok(InOrder {
        inputs: zip("input bit", &mut unpaired.inputs)?,
        outputs: zip("output bit", &mut unpaired.outputs)?,
    })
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

    pairs.extend(pair_single_bits(
        designs.map(|design| &design.inputs[..]),
        unpaired,
    ));
    pairs
}

/// Pairs a vector of one bit with a scalar of its name, as `[0:0] a` with `a`.
fn pair_single_bits(
    ports: Sides<&[Port]>,
    unpaired: &mut Sides<Vec<PortBit>>,
) -> Vec<Sides<PortBit>> {
    if unpaired.left.is_empty() || unpaired.right.is_empty() {
        return Vec::new();
    }

    let names = ports.map(|ports| {
        let mut names = FxHashMap::default();
        for bus in Bus::group(ports) {
            if let [only] = bus.bits[..]
                && matches!(ports[only.port].role, Role::Pin | Role::State)
            {
                names.insert(only, bus.name);
            }
        }
        names
    });
    take_pairs(unpaired, |side, bit| names[side].get(&bit))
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

    pairs.extend(pair_single_bits(
        designs.map(|design| &design.outputs[..]),
        unpaired,
    ));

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

/// Leaves out the pins of paired registers that are on this clock.
fn drop_clock_pins(
    design: &Circuit,
    clock: LeftOutClock,
    registers: &PairedRegisters,
    unpaired: &mut Unpaired,
) {
    let aliases = design.arena.aliases();
    unpaired.outputs[clock.side].retain(|&bit| {
        let pin = registers.pin(clock.side, bit);
        let source = aliases[bit.node(&design.outputs).index()].node;
        !(pin.is_some_and(|pin| pin.role == Role::Clock) && source == clock.edge.input)
    });
}

/// A power port, a clock that is left out and a black box's spare output need no partner, unless
/// one of the outputs that are `read` depends on them.
fn drop_idle_inputs(
    design: &Circuit,
    clock: Option<LeftOutClock>,
    read: impl Iterator<Item = PortBit>,
    unpaired: &mut Vec<PortBit>,
) {
    if unpaired.is_empty() {
        return;
    }

    let is_read = design.arena.cone(read.map(|bit| bit.node(&design.outputs)));
    unpaired.retain(|bit| {
        let port = &design.inputs[bit.port];
        let node = bit.node(&design.inputs);

        let is_clock = clock.is_some_and(|clock| clock.edge.input == node);
        let may_be_idle = port.is_power || port.role == Role::BoxResult || is_clock;
        is_read[node.index()] || !may_be_idle
    });
}
