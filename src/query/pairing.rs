//! Which port bits of two designs correspond.

use rustc_hash::{FxHashMap, FxHashSet};

use super::QueryError;
use crate::circuit::{Circuit, NodeId, Port, PortBit, Role};
use crate::diagnostic::{Code, Diagnostic};
use crate::support::text::{counted, quoted_list};
use crate::support::typo::nearest_name;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Matching {
    #[default]
    Name,
    Position,
}

pub(super) struct Pairing {
    /// For each input bit of the right design, the left one's. `None` is a clock that only it has.
    pub inputs: Vec<Option<PortBit>>,
    /// A flip-flop without a reset or set has one that is never asserted, which is `None`.
    pub outputs: Vec<[Option<PortBit>; 2]>,
}

type Sides<T> = [T; 2];

pub(super) fn pair(designs: Sides<&Circuit>, matching: Matching) -> Result<Pairing, QueryError> {
    let inputs = designs.map(|design| PortBit::all(&design.inputs).collect::<Vec<_>>());
    let outputs = designs.map(|design| PortBit::all(&design.outputs).collect::<Vec<_>>());
    if matching == Matching::Name {
        return by_name(designs, &inputs, outputs);
    }
    for (noun, [left, right]) in [("input bit", &inputs), ("output bit", &outputs)] {
        if left.len() != right.len() {
            let message = format!(
                "the left design has {}, and the right one {}",
                counted(left.len(), noun),
                right.len()
            );
            return Err(Diagnostic::new(Code::PortMismatch, message)
                .help("compare modules with the same numbers of bits; see `gatesat stats`")
                .into());
        }
    }
    let pairs = outputs[0]
        .iter()
        .zip(&outputs[1])
        .map(|(&left, &right)| [Some(left), Some(right)]);
    Ok(Pairing {
        inputs: inputs[0].iter().copied().map(Some).collect(),
        outputs: pairs.collect(),
    })
}

/// Takes from `rest` the pairs of bits that share a key. A key that two bits of one side have
/// pairs them in order.
fn take_pairs<K: Eq + std::hash::Hash>(
    rest: &mut Sides<Vec<PortBit>>,
    keys: impl Fn(usize, PortBit) -> Vec<K>,
) -> Vec<Sides<PortBit>> {
    let mut known: FxHashMap<K, Vec<PortBit>> = FxHashMap::default();
    for &bit in rest[1].iter().rev() {
        keys(1, bit)
            .into_iter()
            .for_each(|key| known.entry(key).or_default().push(bit));
    }
    let (mut pairs, mut taken) = (Vec::new(), FxHashSet::default());
    rest[0].retain(|&left| {
        let right = keys(0, left).iter().find_map(|key| {
            std::iter::from_fn(|| known.get_mut(key)?.pop()).find(|&right| taken.insert(right))
        });
        pairs.extend(right.map(|right| [left, right]));
        right.is_none()
    });
    rest[1].retain(|bit| !taken.contains(bit));
    pairs
}

/// The names of the nets that carry each flip-flop's value, in the outermost instances.
fn state_aliases(design: &Circuit) -> FxHashMap<NodeId, Vec<String>> {
    let states = design.inputs.iter().filter(|port| port.role == Role::State);
    let mut aliases: FxHashMap<_, _> = states
        .map(|port| {
            (
                port.nodes[0],
                vec![port.name.clone(), Role::State.qualify(&port.name)],
            )
        })
        .collect();
    if !aliases.is_empty() {
        for (cell, node) in design.origins.net_bits() {
            aliases
                .get_mut(&node)
                .into_iter()
                .for_each(|names| names.extend(design.origins.cell_name(cell)));
        }
    }
    aliases
}

fn by_name(
    designs: Sides<&Circuit>,
    inputs: &Sides<Vec<PortBit>>,
    mut outputs: Sides<Vec<PortBit>>,
) -> Result<Pairing, QueryError> {
    let mut rest = inputs.clone();
    let mut paired = take_pairs(&mut rest, |side, bit| vec![bit.name(&designs[side].inputs)]);
    if rest.iter().all(|bits| !bits.is_empty()) {
        let aliases = designs.map(state_aliases);
        paired.extend(take_pairs(&mut rest, |side, bit| {
            let ports = &designs[side].inputs;
            aliases[side]
                .get(&bit.node(ports))
                .cloned()
                .unwrap_or_else(|| vec![bit.name(ports)])
        }));
    }
    let to_left: FxHashMap<_, _> = paired.iter().map(|&[left, right]| (right, left)).collect();
    let is_state = |side: usize, bit: PortBit| designs[side].inputs[bit.port].role == Role::State;
    let both_states: Vec<_> = paired
        .iter()
        .filter(|pair| is_state(0, pair[0]) && is_state(1, pair[1]))
        .collect();
    let shared = [0, 1].map(|side| {
        both_states
            .iter()
            .map(|pair| (pair[side].port, pair[0].port))
            .collect::<FxHashMap<_, _>>()
    });
    // A flip-flop's output, by the left design's state and its role.
    let pin = |side: usize, bit: PortBit| {
        let port = &designs[side].outputs[bit.port];
        Some((*shared[side].get(&port.state?)?, port.role))
    };
    let clocked = [0, 1].map(|side| {
        outputs[side]
            .iter()
            .filter_map(|&bit| pin(side, bit))
            .filter(|pin| matches!(pin.1, Role::Clock | Role::Enable))
            .map(|pin| pin.0)
            .collect::<FxHashSet<_>>()
    });
    let mut pairs = take_pairs(&mut outputs, |side, bit| {
        pin(side, bit).into_iter().collect()
    });
    pairs.extend(take_pairs(&mut outputs, |side, bit| {
        pin(side, bit)
            .is_none()
            .then(|| bit.name(&designs[side].outputs))
            .into_iter()
            .collect()
    }));
    pairs.sort_unstable();
    let mut pairs: Vec<_> = pairs.into_iter().map(|pair| pair.map(Some)).collect();
    for side in 0..2 {
        let mut unclocked = Vec::new();
        outputs[side].retain(|&bit| {
            match pin(side, bit) {
                Some((_, Role::Clear | Role::Preset)) => {
                    pairs.push([0, 1].map(|at| (at == side).then_some(bit)))
                }
                // BENCH and AIGER have no clocks to compare with.
                Some((state, Role::Clock)) if !clocked[1 - side].contains(&state) => {
                    unclocked.push(bit.node(&designs[side].outputs))
                }
                _ => return true,
            }
            false
        });
        if !unclocked.is_empty() {
            let design = designs[side];
            let compared = design.arena.cone(
                pairs
                    .iter()
                    .filter_map(|pair| pair[side])
                    .map(|bit| bit.node(&design.outputs)),
            );
            rest[side].retain(|bit| {
                compared[bit.node(&design.inputs).index()]
                    || !unclocked.contains(&bit.node(&design.inputs))
            });
        }
    }
    if rest.iter().chain(&outputs).any(|bits| !bits.is_empty()) {
        return Err(mismatch(designs, &rest, &outputs));
    }
    Ok(Pairing {
        inputs: inputs[1]
            .iter()
            .map(|bit| to_left.get(bit).copied())
            .collect(),
        outputs: pairs,
    })
}

fn mismatch(
    designs: Sides<&Circuit>,
    inputs: &Sides<Vec<PortBit>>,
    outputs: &Sides<Vec<PortBit>>,
) -> QueryError {
    // A port that is missing as a whole goes by its own name.
    let named = |ports: &[Port], bits: &[PortBit]| -> Vec<_> {
        let runs = bits
            .chunk_by(|a, b| a.port == b.port)
            .map(|run| (&ports[run[0].port], run));
        let names = |(port, run): (&Port, &[PortBit])| match run.len() == port.nodes.len() {
            true => vec![(port.name.clone(), port.span)],
            false => run.iter().map(|bit| (bit.name(ports), port.span)).collect(),
        };
        runs.flat_map(names).collect()
    };
    let (mut diagnostic, mut hints) = (
        Diagnostic::new(
            Code::PortMismatch,
            "the two designs' ports do not match by name",
        ),
        Vec::new(),
    );
    let unmatched = [
        (
            "input",
            [0, 1].map(|side| named(&designs[side].inputs, &inputs[side])),
        ),
        (
            "output",
            [0, 1].map(|side| named(&designs[side].outputs, &outputs[side])),
        ),
    ];
    for (kind, sides) in &unmatched {
        for (side, ports) in ["left", "right"]
            .into_iter()
            .zip(sides)
            .filter(|(_, ports)| !ports.is_empty())
        {
            diagnostic = diagnostic.label(
                ports[0].1,
                format!("only the {side} design has the {kind} `{}`", ports[0].0),
            );
            diagnostic = diagnostic.note(format!(
                "{kind}s only on the {side}: {}",
                quoted_list(ports.iter().map(|port| &port.0))
            ));
        }
        let near = |(name, _): &(String, _)| {
            Some(format!(
                "`{name}` like `{}`",
                nearest_name(name, sides[1].iter().take(5000).map(|port| port.0.as_str()))?
            ))
        };
        hints.extend(sides[0].iter().take(4).filter_map(near));
    }
    let advice = "`--match position` pairs them in header order";
    diagnostic
        .help(if hints.is_empty() {
            format!("rename them, or {advice}")
        } else {
            format!(
                "some names are near, {}; rename them, or {advice}",
                hints.join(", ")
            )
        })
        .into()
}
