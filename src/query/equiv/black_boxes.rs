//! Pairs the black boxes of two designs.
//!
//! Paired boxes get the same free outputs, and what they are fed is compared like any output. If
//! that all agrees, the designs are equivalent whatever is inside the boxes. Only instances of one
//! module with the same parameters are paired: by name, or as the only such, or by what they are fed.

use std::hash::{BuildHasher, Hash};

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::unpaired::{Unpaired, take_pairs};
use crate::circuit::{BlackBox, BoxPin, Circuit, Port, PortBit};
use crate::diagnostic::{Code, Diagnostic};
use crate::query::error::QueryError;
use crate::query::sides::{Side, Sides};
use crate::support::text::quoted_list;

/// Each round simulates both designs, and pairs at least one more layer of a chain of boxes.
const MOST_ROUNDS: usize = 100;

/// The pairs that have been found.
pub(super) struct BoxPairing<'a> {
    designs: Sides<&'a Circuit>,
    lone: Sides<Vec<&'a BlackBox>>,
    pub boxes: Vec<Sides<&'a BlackBox>>,
    /// All the paired inputs, with the results of the paired boxes.
    pub inputs: Vec<Sides<PortBit>>,
    pub feeds: Vec<Sides<PortBit>>,
}

impl<'a> BoxPairing<'a> {
    /// `inputs` are the pairs so far. A pin that only one box of a pair has is added to `unpaired`.
    pub fn find(
        designs: Sides<&'a Circuit>,
        inputs: Vec<Sides<PortBit>>,
        unpaired: &mut Unpaired,
    ) -> Result<Self, QueryError> {
        let mut pairing = Self {
            designs,
            lone: designs.map(|design| design.black_boxes.iter().collect()),
            boxes: Vec::new(),
            inputs,
            feeds: Vec::new(),
        };
        pairing.pair_by(unpaired, |_, instance| {
            instance.is_named_by_user.then_some(&instance.name)
        });

        // A box without outputs, such as a diode, can change no value, and so needs no partner.
        for side in Side::BOTH {
            pairing.lone[side].retain(|instance| !instance.results.is_empty());
        }

        for _ in 0..MOST_ROUNDS {
            pairing.pair_by(unpaired, |_, _| Some(()));
            if pairing.lone.left.is_empty() || pairing.lone.right.is_empty() {
                break;
            }

            let words = pairing.simulate();
            let signature = |side: Side, instance: &BlackBox| {
                Some(signature(instance, designs[side], &words[side]))
            };
            if pairing.pair_by(unpaired, signature) == 0 {
                break;
            }
        }

        if Side::BOTH
            .iter()
            .any(|&side| !pairing.lone[side].is_empty())
        {
            return Err(pairing.mismatch());
        }
        Ok(pairing)
    }

    /// Pairs the boxes that share a key which no other box of their kind has. Returns how many.
    fn pair_by<Key: Eq + Hash>(
        &mut self,
        unpaired: &mut Unpaired,
        key_of: impl Fn(Side, &'a BlackBox) -> Option<Key>,
    ) -> usize {
        let mut groups: FxHashMap<_, Sides<Vec<usize>>> = FxHashMap::default();
        for side in Side::BOTH {
            for (index, &instance) in self.lone[side].iter().enumerate() {
                if let Some(key) = key_of(side, instance) {
                    let group = groups.entry((&instance.module, &instance.parameters, key));
                    group.or_default()[side].push(index);
                }
            }
        }

        let mut pairs = Vec::new();
        for group in groups.into_values() {
            if let (&[left], &[right]) = (&group.left[..], &group.right[..]) {
                pairs.push(Sides { left, right });
            }
        }
        pairs.sort_unstable();

        let mut left_over = Sides::from_fn(|side| {
            self.lone[side]
                .iter()
                .copied()
                .map(Some)
                .collect::<Vec<_>>()
        });
        for indices in &pairs {
            self.add_pair(
                Sides::from_fn(|side| self.lone[side][indices[side]]),
                unpaired,
            );
            for side in Side::BOTH {
                left_over[side][indices[side]] = None;
            }
        }
        self.lone = left_over.map(|boxes| boxes.into_iter().flatten().collect());

        pairs.len()
    }

    fn add_pair(&mut self, pair: Sides<&'a BlackBox>, unpaired: &mut Unpaired) {
        let results = pair.map(|instance| &instance.results[..]);
        let inputs = self.designs.map(|design| &design.inputs[..]);
        self.inputs
            .extend(pair_pins(results, inputs, &mut unpaired.inputs));

        let feeds = pair.map(|instance| &instance.feeds[..]);
        let outputs = self.designs.map(|design| &design.outputs[..]);
        self.feeds
            .extend(pair_pins(feeds, outputs, &mut unpaired.outputs));

        self.boxes.push(pair);
    }

    /// The value of every node under 64 random patterns, in which the inputs without a partner are 0.
    fn simulate(&self) -> Sides<Vec<u64>> {
        let mut random = fastrand::Rng::with_seed(0);
        let mut words = self
            .designs
            .map(|design| vec![0; design.arena.input_count()]);

        for bits in &self.inputs {
            let word = random.u64(..);
            for side in Side::BOTH {
                let design = self.designs[side];
                words[side][design.position(bits[side].node(&design.inputs))] = word;
            }
        }
        Sides::from_fn(|side| {
            self.designs[side]
                .arena
                .evaluate_words(|position| words[side][position])
        })
    }

    fn mismatch(&self) -> QueryError {
        let mut error = Diagnostic::new(Code::PortMismatch, "the two designs' black boxes cannot be paired").help(
            "give each pair one name, module and set of parameters, or define the modules with `--lib`",
        );

        for side in Side::BOTH {
            let Some(first) = self.lone[side].first() else {
                continue;
            };
            let names = quoted_list(self.lone[side].iter().map(|instance| &instance.name));
            let label = format!(
                "this `{}` of the {} design has no partner",
                first.module,
                side.name()
            );
            error = error.label(first.span, label).note(format!(
                "black boxes left over on the {}: {names}",
                side.name()
            ));

            let mut others = self.lone[side.other()].iter();
            if let Some(other) = others.find(|other| other.module == first.module) {
                let own = first.parameters.iter();
                let differing: Vec<_> = own
                    .filter(|setting| !other.parameters.contains(setting))
                    .collect();
                if !differing.is_empty() {
                    error = error.note(format!(
                        "`{}` on the {} has {}",
                        first.name,
                        side.name(),
                        quoted_list(differing)
                    ));
                }
            }
        }
        error.into()
    }
}

/// One number for all that a box is fed, whatever the order of its pins.
fn signature(instance: &BlackBox, design: &Circuit, words: &[u64]) -> u64 {
    let mut sum = 0_u64;
    for pin in &instance.feeds {
        let port = &design.outputs[pin.port];
        for (position, node) in port.nodes.iter().enumerate() {
            let hash =
                FxBuildHasher.hash_one((indexed_name(pin, port, position), words[node.index()]));
            sum = sum.wrapping_add(hash.rotate_left(hash as u32));
        }
    }
    sum
}

/// Pins of one name and width are paired bit by bit, however their ranges are written. The bits of
/// a vector also pair with the scalars `A[0]`, `A[1]`, ... of a flat netlist.
fn pair_pins(
    pins: Sides<&[BoxPin]>,
    ports: Sides<&[Port]>,
    left_over: &mut Sides<Vec<PortBit>>,
) -> Vec<Sides<PortBit>> {
    let by_port = pins.map(|pins| {
        pins.iter()
            .map(|pin| (pin.port, pin))
            .collect::<FxHashMap<_, _>>()
    });
    let mut bits = Sides::from_fn(|side| {
        let own = pins[side].iter();
        own.flat_map(|pin| PortBit::of_port(ports[side], pin.port))
            .collect()
    });

    let mut pairs = take_pairs(&mut bits, |side, bit| {
        let width = ports[side][bit.port].nodes.len();
        [(&by_port[side][&bit.port].name, width, bit.position)]
    });
    pairs.extend(take_pairs(&mut bits, |side, bit| {
        [indexed_name(
            by_port[side][&bit.port],
            &ports[side][bit.port],
            bit.position,
        )]
    }));

    for side in Side::BOTH {
        left_over[side].append(&mut bits[side]);
    }
    pairs
}

fn indexed_name(pin: &BoxPin, port: &Port, position: usize) -> String {
    match port.bounds {
        Some(bounds) => format!("{}[{}]", pin.name, bounds.index(position)),
        None => pin.name.clone(),
    }
}
