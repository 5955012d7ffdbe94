//! The port bits that have no partner yet, and the one way in which pairs are taken from them.

use std::hash::Hash;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::circuit::{Circuit, Port, PortBit, Role};
use crate::query::sides::{Side, Sides};

/// Each design's input and output bits that still need a partner, in header order.
pub(super) struct Unpaired {
    pub inputs: Sides<Vec<PortBit>>,
    pub outputs: Sides<Vec<PortBit>>,
}

impl Unpaired {
    /// The pins of black boxes are paired box by box.
    pub fn all_but_black_boxes(designs: Sides<&Circuit>) -> Self {
        let bits_of = |ports: &[Port]| {
            let is_of_box =
                |bit: &PortBit| matches!(ports[bit.port].role, Role::BoxResult | Role::BoxFeed);
            PortBit::all(ports).filter(|bit| !is_of_box(bit)).collect()
        };

        Self {
            inputs: designs.map(|design| bits_of(&design.inputs)),
            outputs: designs.map(|design| bits_of(&design.outputs)),
        }
    }

    /// Takes out all the bits of registers, and returns those of their pins.
    pub fn take_registers(&mut self, designs: Sides<&Circuit>) -> Sides<Vec<PortBit>> {
        Sides::from_fn(|side| {
            let design = designs[side];
            self.inputs[side].retain(|bit| design.inputs[bit.port].role != Role::State);

            let is_pin = |bit: &mut PortBit| design.outputs[bit.port].role.is_of_register();
            self.outputs[side].extract_if(.., is_pin).collect()
        })
    }

    pub fn is_empty(&self) -> bool {
        Side::BOTH
            .into_iter()
            .all(|side| self.inputs[side].is_empty() && self.outputs[side].is_empty())
    }
}

/// Takes the pairs of bits that share a key out of `unpaired`.
///
/// A bit may have any number of keys, which are tried in order. Where several bits of one side have
/// the same key, they are paired in order.
pub(super) fn take_pairs<Keys>(
    unpaired: &mut Sides<Vec<PortBit>>,
    keys_of: impl Fn(Side, PortBit) -> Keys,
) -> Vec<Sides<PortBit>>
where
    Keys: IntoIterator<Item: Eq + Hash>,
{
    // The right bits with each key, as a stack with the first of them on top.
    let mut candidates: FxHashMap<Keys::Item, Vec<PortBit>> = FxHashMap::default();
    for &right in unpaired.right.iter().rev() {
        for key in keys_of(Side::Right, right) {
            candidates.entry(key).or_default().push(right);
        }
    }

    let mut pairs = Vec::new();
    let mut taken = FxHashSet::default();
    unpaired.left.retain(|&left| {
        let partner = keys_of(Side::Left, left)
            .into_iter()
            .find_map(|key| take_first_free(candidates.get_mut(&key)?, &mut taken));
        if let Some(right) = partner {
            pairs.push(Sides { left, right });
        }
        partner.is_none()
    });

    unpaired.right.retain(|right| !taken.contains(right));
    pairs
}

/// Passes over the bits that were taken already under another of their keys.
fn take_first_free(stack: &mut Vec<PortBit>, taken: &mut FxHashSet<PortBit>) -> Option<PortBit> {
    while let Some(bit) = stack.pop() {
        if taken.insert(bit) {
            return Some(bit);
        }
    }
    None
}
