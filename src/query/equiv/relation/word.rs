//! A vector of registers that may be the state of a controller, and its decoders.
//!
//! A decoder says that the word has one code. A bit of a one-hot state machine equals such a decoder
//! of the binary one that it was made from.

use std::collections::BTreeMap;

use crate::circuit::{Machine, NodeId, split_index};
use crate::query::equiv::names::written_names;
use crate::query::equiv::product::Product;
use crate::query::sides::Side;

/// A word of up to this many bits gets a decoder for every code, seen or not.
const MOST_BITS_FOR_ALL_CODES: usize = 6;

/// The registers of one design whose names make them a vector.
#[derive(Clone)]
pub(super) struct Word {
    pub side: Side,
    name: String,
    /// Their indices in the machine, least significant first.
    pub bits: Vec<usize>,
    /// The values that simulation has shown it to take.
    pub seen_codes: Vec<u64>,
}

impl Word {
    pub fn all(product: &Product) -> Vec<Self> {
        let mut words = Vec::new();
        for side in Side::BOTH {
            let placed = &product.placed[side];
            let mut vectors: BTreeMap<String, BTreeMap<i64, usize>> = BTreeMap::new();
            for (name, &bit) in written_names(placed.design).iter().zip(&placed.bits) {
                if let Some((base, index)) = name.as_deref().and_then(split_index) {
                    vectors.entry(base.into()).or_default().insert(index, bit);
                }
            }

            vectors.retain(|_, bits| (2..=u64::BITS as usize).contains(&bits.len()));
            words.extend(vectors.into_iter().map(|(name, bits)| Self {
                side,
                name: word_name(name, &bits),
                bits: bits.into_values().collect(),
                seen_codes: Vec::new(),
            }));
        }
        words
    }

    /// Its value in each of 64 runs, given the word of each bit of the machine.
    pub fn codes_in(&self, state: &[u64]) -> impl Iterator<Item = u64> {
        (0..u64::BITS).map(|run| {
            let digits = self.bits.iter().rev();
            digits.fold(0, |code, &bit| code << 1 | state[bit] >> run & 1)
        })
    }

    pub fn is_narrow(&self) -> bool {
        self.bits.len() <= MOST_BITS_FOR_ALL_CODES
    }

    pub fn is_one_hot(&self) -> bool {
        self.seen_codes.len() > 2 && self.seen_codes.iter().all(|code| code.is_power_of_two())
    }

    /// Adds the gates of its decoders, and returns each with its text. Where not every code has
    /// one, the last says that the word has none of them.
    pub fn decoders(&self, machine: &mut Machine) -> Vec<(NodeId, String)> {
        let arena = &mut machine.arena;
        let (name, width) = (&self.name, self.bits.len());

        let mut decoders = Vec::new();
        for code in self.codes() {
            let mut digits = Vec::new();
            for (place, &bit) in self.bits.iter().enumerate() {
                digits.push(arena.not_if(machine.bits[bit].held, code >> place & 1 == 0));
            }
            decoders.push((
                arena.all(digits),
                format!("{name} == {width}'b{code:0width$b}"),
            ));
        }

        if !self.is_narrow() {
            let has_a_code = arena.any(decoders.iter().map(|(node, _)| *node));
            let has_none = arena.not(has_a_code);
            let texts: Vec<&str> = decoders.iter().map(|(_, text)| text.as_str()).collect();
            decoders.push((has_none, format!("!({})", texts.join(" || "))));
        }
        decoders
    }

    /// The inputs that say whether its bits hold an `x`.
    pub fn companions(&self, product: &Product) -> Vec<NodeId> {
        let companions = self
            .bits
            .iter()
            .filter_map(|&bit| product.rail.companion_of(bit));
        companions
            .map(|companion| product.machine.bits[companion].held)
            .collect()
    }

    /// Adds a node that is 1 while the decoder of a code is not `x`: either no bit is, or one that
    /// is not rules the code out. `None` if no bit ever is.
    pub fn decoder_is_known(&self, code: u64, product: &mut Product) -> Option<NodeId> {
        let Machine { arena, bits, .. } = &mut product.machine;
        let mut unknown = Vec::new();
        let mut may_match = Vec::new();

        for (place, &bit) in self.bits.iter().enumerate() {
            let companion = product.rail.companion_of(bit);
            let is_unknown = companion.map_or(NodeId::FALSE, |companion| bits[companion].held);
            let matches = arena.not_if(bits[bit].held, code >> place & 1 == 0);
            may_match.push(arena.any([matches, is_unknown]));
            unknown.extend(companion.map(|_| is_unknown));
        }
        if unknown.is_empty() {
            return None;
        }

        may_match.push(arena.any(unknown));
        let is_unknown = arena.all(may_match);
        Some(arena.not(is_unknown))
    }

    /// The codes that get decoders.
    pub fn codes(&self) -> Vec<u64> {
        let width = self.bits.len();
        if self.is_narrow() {
            return (0..1 << width).collect();
        }

        let mut codes = self.seen_codes.clone();
        if self.is_one_hot() {
            codes.extend((0..width).map(|place| 1 << place));
        }
        codes.sort_unstable();
        codes.dedup();
        codes
    }
}

/// A word that lacks some bits of its vector is named bit by bit.
fn word_name(vector: String, bits: &BTreeMap<i64, usize>) -> String {
    if bits.keys().copied().eq(0..bits.len() as i64) {
        return vector;
    }

    let parts: Vec<String> = bits
        .keys()
        .rev()
        .map(|index| format!("{vector}[{index}]"))
        .collect();
    format!("{{{}}}", parts.join(", "))
}
