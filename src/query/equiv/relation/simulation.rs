//! Sixty-four runs of a machine at once, one in each bit of a word.

use std::hash::BuildHasher;

use fastrand::Rng;
use rustc_hash::FxBuildHasher;

use super::starts::Seed;
use crate::circuit::Machine;
use crate::engine::Settings;
use crate::support::budget::{Limit, Stop};

/// How many nodes one simulation may evaluate, over all its frames.
const WORK: usize = 40_000_000;
const FEWEST_FRAMES: usize = 128;
const MOST_FRAMES: usize = 1024;

pub(super) struct Simulation<'a> {
    machine: &'a Machine,
    /// The word of each bit of the state.
    pub state: Vec<u64>,
    /// For each input, its value in the runs in which it rarely changes.
    usual: Vec<u64>,
    pub random: Rng,
    stop: &'a Stop,
}

impl<'a> Simulation<'a> {
    pub fn new(machine: &'a Machine, settings: &'a Settings) -> Self {
        let mut random = Rng::with_seed(settings.seed);
        Self {
            machine,
            state: vec![0; machine.bits.len()],
            usual: (0..machine.arena.input_count())
                .map(|_| random.u64(..))
                .collect(),
            random,
            stop: &settings.stop,
        }
    }

    pub fn affordable_frames(&self) -> usize {
        (WORK / self.machine.arena.len()).clamp(FEWEST_FRAMES, MOST_FRAMES)
    }

    pub fn start_from(&mut self, seeds: &[Seed]) {
        let free: Vec<u64> = seeds.iter().map(|_| self.random.u64(..)).collect();
        for (word, seed) in self.state.iter_mut().zip(seeds) {
            *word = match *seed {
                Seed::Value(value) => spread(value),
                Seed::Like { bit, is_inverted } => free[bit] ^ spread(is_inverted),
            };
        }
    }

    /// Simulates a frame in which the input at each position has that word of `inputs`, and
    /// returns the word of every node.
    pub fn step(&mut self, inputs: &mut [u64]) -> Result<Vec<u64>, Limit> {
        self.stop.check()?;
        let Machine { arena, bits, .. } = self.machine;
        for (bit, &word) in bits.iter().zip(&self.state) {
            inputs[arena.position(bit.held)] = word;
        }

        let values = arena.evaluate_words(|position| inputs[position]);
        for (bit, word) in bits.iter().zip(&mut self.state) {
            *word = values[bit.next.index()];
        }
        Ok(values)
    }

    /// An input keeps to its usual value in about half of the runs, so that some are seldom reset.
    pub fn step_at_random(&mut self) -> Result<Vec<u64>, Limit> {
        let mut inputs = Vec::with_capacity(self.usual.len());
        for &usual in &self.usual {
            let is_steady = usual.rotate_left(17) & !0xff;
            let noise = self.random.u64(..);
            let steady = usual ^ 1 << (noise % 64);
            inputs.push(steady & is_steady | noise & !is_steady);
        }
        self.step(&mut inputs)
    }
}

/// For each of some signals, a hash of the frames and runs in which it is not at its resting value.
/// Equal signals have equal signatures, and so have opposite ones.
pub(super) struct Signatures {
    resting: Vec<u64>,
    hashes: Vec<Option<u64>>,
    frames: usize,
}

impl Signatures {
    pub fn new(resting: impl Iterator<Item = bool>) -> Self {
        let resting: Vec<u64> = resting.map(spread).collect();
        Self {
            hashes: vec![None; resting.len()],
            resting,
            frames: 0,
        }
    }

    pub fn add_frame(&mut self, words: impl IntoIterator<Item = u64>) {
        self.frames += 1;
        for ((hash, &resting), word) in self.hashes.iter_mut().zip(&self.resting).zip(words) {
            if word != resting {
                *hash = Some(FxBuildHasher.hash_one((*hash, self.frames, word ^ resting)));
            }
        }
    }

    /// A signal that has always been at rest has `None`.
    pub fn finish(self) -> Vec<Option<u64>> {
        self.hashes
    }
}

/// The same value in every run.
pub(super) fn spread(value: bool) -> u64 {
    u64::from(value).wrapping_neg()
}
