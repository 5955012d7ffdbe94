//! The guesses at the states from which two designs behave alike.
//!
//! A bit that starts free, together with its partners, is assumed less of, and proved sooner, than
//! one that starts at a constant. But induction only ever splits classes, so only constants let it
//! find equalities that nobody guessed.

use rustc_hash::{FxHashMap, FxHashSet};

use super::behaviour::Behaviour;
use crate::circuit::{Machine, NodeId};
use crate::query::equiv::Task;
use crate::query::equiv::names::RegisterPair;
use crate::query::equiv::product::Product;
use crate::query::sides::Side;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Guess {
    /// Namesakes start equal, and every other bit is free.
    Names,
    /// Namesakes that behave alike start equal, with any other bit that behaves like them. The rest
    /// are as after a reset.
    Behaviour,
    /// Every bit is as after a reset.
    Warm,
    /// Every bit has its declared value, or else 0.
    Cold,
}

/// How one bit starts.
#[derive(Clone, Copy)]
pub(super) enum Seed {
    Value(bool),
    /// With any value, which it shares with all the bits that are like the same one.
    Like {
        bit: usize,
        is_inverted: bool,
    },
}

impl Seed {
    pub fn free(bit: usize) -> Self {
        let is_inverted = false;
        Self::Like { bit, is_inverted }
    }
}

pub(super) fn apply(seeds: &[Seed], machine: &mut Machine) {
    for (index, &seed) in seeds.iter().enumerate() {
        machine.bits[index].start = match seed {
            Seed::Value(value) => NodeId::constant(value),
            Seed::Like { bit, is_inverted } => {
                machine.arena.not_if(machine.bits[bit].held, is_inverted)
            }
        };
    }
}

/// For each bit, the value that its design declares. A register with one does not start unknown.
pub(super) fn declared_values(product: &Product) -> Vec<Option<bool>> {
    let mut values = vec![None; product.machine.bits.len()];
    for side in Side::BOTH {
        let placed = &product.placed[side];
        for (register, &bit) in placed.design.registers.iter().zip(&placed.bits) {
            values[bit] = register.initial.value();
        }
    }

    for &(bit, companion) in &product.rail.companion_bits {
        values[companion] = values[bit].map(|_| false);
    }
    values
}

/// The bits that are no registers start at 0: every clock has been low, and nothing is unknown.
pub(super) fn by_names(task: &Task, product: &Product) -> Vec<Seed> {
    let classes = HintedClasses::new(&task.hints.pairs, product);
    let declared = declared_values(product);

    let mut seeds = vec![Seed::Value(false); declared.len()];
    for side in Side::BOTH {
        for &bit in &product.placed[side].bits {
            seeds[bit] = match declared[bit] {
                Some(value) if !classes.is_hinted(bit) => Seed::Value(value),
                _ => classes.seed(bit),
            };
        }
    }
    seeds
}

pub(super) fn by_behaviour(
    guess: Guess,
    task: &Task,
    product: &Product,
    behaviour: &Behaviour,
) -> Vec<Seed> {
    if guess == Guess::Cold {
        let classes = HintedClasses::new(&task.hints.pairs, product);
        let values = classes.complete(&declared_values(product));
        return values.into_iter().map(Seed::Value).collect();
    }

    let mut seeds: Vec<Seed> = behaviour.warm.iter().copied().map(Seed::Value).collect();
    if guess == Guess::Behaviour {
        free_the_trusted(&mut seeds, task, product, behaviour);
    }
    seeds
}

/// The bits of a recoded word, and any that behave like one of them, must keep to its codes.
fn free_the_trusted(seeds: &mut [Seed], task: &Task, product: &Product, behaviour: &Behaviour) {
    let signatures = &behaviour.signatures;
    let words = behaviour.recoded_words(Guess::Behaviour);
    let coded: FxHashSet<usize> = words.flat_map(|word| word.bits.iter().copied()).collect();
    let coded_signatures: FxHashSet<u64> =
        coded.iter().filter_map(|&bit| signatures[bit]).collect();

    let is_trusted = |bit: usize| {
        let acts_as_code = signatures[bit].is_some_and(|it| coded_signatures.contains(&it));
        !behaviour.is_misnamed[bit] && !coded.contains(&bit) && !acts_as_code
    };
    let mut trusted = task.hints.pairs.clone();
    trusted.retain(|pair| bits_of(pair, product).into_iter().all(is_trusted));
    let classes = HintedClasses::new(&trusted, product);

    let mut leaders: FxHashMap<u64, usize> = FxHashMap::default();
    for bit in (0..seeds.len()).filter(|&bit| classes.is_hinted(bit)) {
        seeds[bit] = classes.seed(bit);
        if let Some(signature) = signatures[bit] {
            leaders.entry(signature).or_insert(bit);
        }
    }

    for (bit, signature) in signatures.iter().enumerate() {
        if let Some(&leader) = signature.and_then(|signature| leaders.get(&signature)) {
            seeds[bit] = Seed::Like {
                bit: leader,
                is_inverted: behaviour.warm[bit] != behaviour.warm[leader],
            };
        }
    }
}

fn bits_of(pair: &RegisterPair, product: &Product) -> [usize; 2] {
    Side::BOTH.map(|side| product.placed[side].bits[pair.registers[side]])
}

/// The classes that some pairs join the bits into.
pub(super) struct HintedClasses {
    /// For each bit that is in a pair, the leader of its class and whether it is that one's inverse.
    leaders: Vec<Option<(usize, bool)>>,
}

impl HintedClasses {
    /// Each pair must bring a register that no earlier pair has.
    pub fn new(pairs: &[RegisterPair], product: &Product) -> Self {
        let mut leaders = vec![None; product.machine.bits.len()];
        for pair in pairs {
            let [mut known, mut new] = bits_of(pair, product);
            if leaders[new].is_some() {
                std::mem::swap(&mut known, &mut new);
            }

            let (leader, is_inverted) = *leaders[known].get_or_insert((known, false));
            leaders[new] = Some((leader, is_inverted != pair.is_inverted));
        }
        Self { leaders }
    }

    pub fn is_hinted(&self, bit: usize) -> bool {
        self.leaders[bit].is_some()
    }

    fn leader(&self, bit: usize) -> (usize, bool) {
        self.leaders[bit].unwrap_or((bit, false))
    }

    fn seed(&self, bit: usize) -> Seed {
        let (bit, is_inverted) = self.leader(bit);
        Seed::Like { bit, is_inverted }
    }

    /// Gives each bit without a value the one that fits its class, in which the leader is 0 unless
    /// some member says otherwise.
    pub fn complete(&self, values: &[Option<bool>]) -> Vec<bool> {
        let mut of_leaders = vec![None; values.len()];
        for (bit, value) in values.iter().enumerate() {
            let (leader, is_inverted) = self.leader(bit);
            of_leaders[leader] = of_leaders[leader].or(value.map(|value| value != is_inverted));
        }

        let completed = values.iter().enumerate().map(|(bit, value)| {
            let (leader, is_inverted) = self.leader(bit);
            value.unwrap_or(of_leaders[leader].unwrap_or(false) != is_inverted)
        });
        completed.collect()
    }
}
