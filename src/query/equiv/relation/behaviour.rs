//! What simulation shows of the registers of a product, without knowing which input is a reset.
//!
//! First, runs from random states all get the same inputs, which are held for some frames at a time.
//! Sooner or later that resets both designs, and the runs agree on most bits. That is the warm state.
//! Then random runs from there give each bit a signature, which equal bits share.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use super::members::StandIn;
use super::simulation::{Signatures, Simulation, spread};
use super::starts::{Guess, HintedClasses, Seed, declared_values};
use super::word::Word;
use crate::circuit::{Answer, Goal, NodeId, Timing};
use crate::engine::{Effort, Settings, decide};
use crate::query::equiv::Task;
use crate::query::equiv::product::Product;
use crate::query::sides::{Side, Sides};
use crate::query::time::Stepping;
use crate::support::budget::Limit;

/// For how many cycles the inputs are held.
const HELD_CYCLES: usize = 6;
/// A clock that changes at random has an edge of one kind in every fourth moment.
const MOMENTS_PER_CYCLE: usize = 4;
/// A word with more codes than this is data, and not the state of a controller.
const MOST_CODES: usize = 64;
/// For how many bits the solver is asked which way they can change. Any more are mostly memory.
const MOST_PROBED_BITS: usize = 4096;

pub(super) struct Behaviour {
    /// A value for each bit, as some time after a reset.
    pub warm: Vec<bool>,
    /// For each bit, whether it was seen to leave 0, and to leave 1, long after the start.
    pub leaves: Vec<[bool; 2]>,
    /// For each bit, a hash of where it differs from its warm value. `None` if it never does.
    pub signatures: Vec<Option<u64>>,
    /// The vectors of registers that may be the state of a controller.
    words: Vec<Word>,
    /// For each of those, whether the other design seems to encode it differently.
    is_recoded: Vec<bool>,
    /// For each bit, whether its name says that it equals one with another signature.
    pub is_misnamed: Vec<bool>,
    /// Gates that behave like a register of the other design, as after retiming.
    pub stand_ins: Vec<StandIn>,
}

impl Behaviour {
    pub fn observe(
        task: &Task,
        product: &Product,
        stepping: Stepping,
        settings: &Settings,
    ) -> Result<Self, Limit> {
        let bit_count = product.machine.bits.len();
        let is_relevant = product.machine.relevant_bits(&product.differences());

        let mut words = Word::all(product);
        words.retain(|word| word.bits.iter().any(|&bit| is_relevant[bit]));
        let mut behaviour = Self {
            warm: Vec::new(),
            leaves: vec![[false; 2]; bit_count],
            signatures: Vec::new(),
            words,
            is_recoded: Vec::new(),
            stand_ins: Vec::new(),
            is_misnamed: vec![false; bit_count],
        };

        let mut simulation = Simulation::new(&product.machine, settings);
        let agreed = behaviour.synchronise(product, stepping, &mut simulation)?;
        behaviour.warm = fill_in(agreed, task, product, settings);

        let of_nodes = behaviour.take_signatures(&mut simulation)?;
        let bits = product.machine.bits.iter();
        behaviour.signatures = bits.map(|bit| of_nodes[bit.held.index()]).collect();

        let is_unmatched = behaviour.unmatched_bits(product, &is_relevant);
        behaviour.find_recodings(task, product, &is_unmatched);
        behaviour.stand_ins = find_stand_ins(product, &of_nodes, &is_unmatched);
        Ok(behaviour)
    }

    /// Returns the value of each bit on which the runs agree, at the time when they agree on most.
    fn synchronise(
        &mut self,
        product: &Product,
        stepping: Stepping,
        simulation: &mut Simulation,
    ) -> Result<Vec<Option<bool>>, Limit> {
        let declared = declared_values(product).into_iter().enumerate();
        let seeds: Vec<Seed> = declared
            .map(|(bit, value)| value.map_or(Seed::free(bit), Seed::Value))
            .collect();
        simulation.start_from(&seeds);

        let clocks = clock_inputs(product);
        let held_frames = match stepping {
            Stepping::Cycles => HELD_CYCLES,
            Stepping::Moments => HELD_CYCLES * MOMENTS_PER_CYCLE,
        };
        let phases = simulation.affordable_frames() / HELD_CYCLES;

        let mut best = Vec::new();
        for phase in 0..phases {
            let mut inputs: Vec<u64> = clocks
                .iter()
                .map(|_| spread(simulation.random.bool()))
                .collect();
            for _ in 0..held_frames {
                for (word, _) in inputs.iter_mut().zip(&clocks).filter(|(_, is)| **is) {
                    *word = spread(simulation.random.bool());
                }

                let before = simulation.state.clone();
                simulation.step(&mut inputs)?;
                if phase > phases / 2 {
                    self.note_changes(&before, &simulation.state);
                }
            }

            let agreed = |&word: &u64| (word == 0 || word == !0).then_some(word != 0);
            let state: Vec<Option<bool>> = simulation.state.iter().map(agreed).collect();
            let count = |state: &[Option<bool>]| state.iter().flatten().count();
            if count(&state) >= count(&best) {
                best = state;
            }
        }
        Ok(best)
    }

    fn note_changes(&mut self, before: &[u64], after: &[u64]) {
        for ((leaves, before), after) in self.leaves.iter_mut().zip(before).zip(after) {
            leaves[0] |= !before & after != 0;
            leaves[1] |= before & !after != 0;
        }
    }

    /// Returns the signature of every node.
    fn take_signatures(&mut self, simulation: &mut Simulation) -> Result<Vec<Option<u64>>, Limit> {
        simulation.state = self.warm.iter().copied().map(spread).collect();
        let mut codes = vec![BTreeSet::new(); self.words.len()];
        let first_values = simulation.step_at_random()?;
        let mut signatures = Signatures::new(first_values.iter().map(|word| word & 1 == 1));

        for _ in 0..simulation.affordable_frames() {
            for (word, codes) in self.words.iter().zip(&mut codes) {
                if codes.len() <= MOST_CODES {
                    codes.extend(word.codes_in(&simulation.state));
                }
            }
            signatures.add_frame(simulation.step_at_random()?);
        }

        for (word, codes) in self.words.iter_mut().zip(codes) {
            word.seen_codes = codes.into_iter().collect();
        }
        self.words
            .retain(|word| word.seen_codes.len() <= MOST_CODES);
        Ok(signatures.finish())
    }

    /// For each bit, whether it matters, changes, and has no like in the other design.
    fn unmatched_bits(&self, product: &Product, is_relevant: &[bool]) -> Vec<bool> {
        let mut is_unmatched = vec![false; is_relevant.len()];
        for side in Side::BOTH {
            let others = product.placed[side.other()].bits.iter();
            let known: FxHashSet<u64> = others.filter_map(|&bit| self.signatures[bit]).collect();

            for &bit in &product.placed[side].bits {
                let is_new = self.signatures[bit].is_some_and(|it| !known.contains(&it));
                is_unmatched[bit] = is_relevant[bit] && is_new;
            }
        }
        is_unmatched
    }

    /// A word is recoded if one of its names misleads, or one of its bits is unmatched. So may be a
    /// narrow one that has lost its name, if the other design has an unmatched bit.
    fn find_recodings(&mut self, task: &Task, product: &Product, is_unmatched: &[bool]) {
        for pair in &task.hints.pairs {
            let [left, right] =
                Side::BOTH.map(|side| product.placed[side].bits[pair.registers[side]]);
            let starts_alike = (self.warm[left] != self.warm[right]) == pair.is_inverted;
            if !starts_alike || self.signatures[left] != self.signatures[right] {
                self.is_misnamed[left] = true;
                self.is_misnamed[right] = true;
            }
        }

        let classes = HintedClasses::new(&task.hints.pairs, product);
        let has_unmatched = Sides::from_fn(|side| {
            product.placed[side]
                .bits
                .iter()
                .any(|&bit| is_unmatched[bit])
        });

        for word in &self.words {
            let is_odd = |&bit: &usize| self.is_misnamed[bit] || is_unmatched[bit];
            let is_nameless = !word.bits.iter().any(|&bit| classes.is_hinted(bit));
            let may_be_recoded =
                word.is_narrow() && is_nameless && has_unmatched[word.side.other()];
            self.is_recoded
                .push(may_be_recoded || word.bits.iter().any(is_odd));
        }
    }

    pub fn refutes_a_name(&self) -> bool {
        self.is_misnamed.contains(&true)
    }

    /// The words that get decoders. A one-hot word may have kept its code, and yet be decoded by
    /// single bits now. A stand-in may be right only for the codes that a word really takes.
    pub fn recoded_words(&self, guess: Guess) -> impl Iterator<Item = &Word> {
        let takes_narrow = guess == Guess::Cold || !self.stand_ins.is_empty();
        let is_worth_trying = move |word: &Word| {
            guess != Guess::Behaviour && (word.is_one_hot() || takes_narrow && word.is_narrow())
        };

        let words = self.words.iter().zip(&self.is_recoded);
        words
            .filter(move |(word, is_recoded)| **is_recoded || is_worth_trying(word))
            .map(|(word, _)| word)
    }
}

/// For each unmatched register, the last gate of the other design that reads only registers and
/// has the same signature. One that is on a net is preferred, since the user knows its name.
fn find_stand_ins(
    product: &Product,
    signatures: &[Option<u64>],
    is_unmatched: &[bool],
) -> Vec<StandIn> {
    let mut stand_ins = Vec::new();

    for side in Side::BOTH {
        let others = product.placed[side.other()].bits.iter();
        let held = others
            .filter(|&&bit| is_unmatched[bit])
            .map(|&bit| product.machine.bits[bit].held);
        let mut wanted: FxHashSet<u64> = held.filter_map(|node| signatures[node.index()]).collect();
        if wanted.is_empty() {
            continue;
        }

        let placed = &product.placed[side];
        let design = placed.design;
        let mut free_inputs = design.arena.inputs();
        free_inputs.retain(|input| {
            design
                .registers
                .binary_search_by_key(input, |it| it.state)
                .is_err()
        });
        let reads_an_input = design.arena.fan_out(free_inputs, std::iter::empty());

        let gates = design
            .arena
            .iter()
            .rev()
            .filter(|(id, node)| node.is_gate() && !reads_an_input[id.index()]);
        let mut gates: Vec<NodeId> = gates.map(|(id, _)| id).collect();
        let nets = design.net_names();
        gates.sort_by_key(|gate| nets[gate.index()].is_none());

        let names = design.node_names();
        for gate in gates {
            let node = placed.node(gate);
            if signatures[node.index()].is_some_and(|signature| wanted.remove(&signature)) {
                let name = names[gate.index()].clone();
                stand_ins.push(StandIn { side, node, name });
            }
        }
    }
    stand_ins
}

/// For each input of the machine, whether some clock or enable depends on it.
fn clock_inputs(product: &Product) -> Vec<bool> {
    let mut clocks = Vec::new();
    for side in Side::BOTH {
        let placed = &product.placed[side];
        for register in &placed.design.registers {
            if let Timing::Edge(clock) | Timing::Level(clock) = register.timing {
                clocks.push(placed.node(clock));
            }
        }
    }

    let arena = &product.machine.arena;
    arena.cone(clocks)[arena.first_input()..arena.first_gate()].to_vec()
}

/// Gives a value to each bit on which the runs did not agree: that of a namesake, or the only one
/// that it can change to, or else 0.
fn fill_in(
    mut values: Vec<Option<bool>>,
    task: &Task,
    product: &Product,
    settings: &Settings,
) -> Vec<bool> {
    let classes = HintedClasses::new(&task.hints.pairs, product);
    let mut lone: Vec<usize> = (0..values.len())
        .filter(|&bit| values[bit].is_none() && !classes.is_hinted(bit))
        .collect();

    lone.truncate(MOST_PROBED_BITS);

    let mut arena = product.machine.arena.clone();
    let mut goals = Vec::new();
    for &index in &lone {
        let bit = product.machine.bits[index];
        let changes = arena.xor(bit.held, bit.next);
        let ends: [NodeId; 2] = [bit.held, bit.next].map(|is_one| arena.all([changes, is_one]));
        goals.extend(ends.map(Goal::one));
    }

    let outcomes = decide(
        &arena,
        &goals,
        &settings.aside().with_effort(Effort::Bounded),
    );
    for (&bit, [falls, rises]) in lone.iter().zip(outcomes.as_chunks().0) {
        values[bit] =
            Some(falls.answer == Answer::Unsatisfiable && rises.answer != Answer::Unsatisfiable);
    }
    classes.complete(&values)
}
