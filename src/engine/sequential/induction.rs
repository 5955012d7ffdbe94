//! Van Eijk's method: the largest set of equalities that holds at the start and keeps itself true.
//!
//! Simulation gives the first classes. The base case asks whether they can break in the first
//! frames of a run. The step asks whether they can break after they have held for as many frames.
//! Each counterexample splits some classes, and the question is asked again until there is none.
//!
//! Whatever survives holds after a counterexample too, since that satisfies all that is assumed.
//! So each one is simulated some frames further, which splits many more classes than it did itself.

use super::frames::{Frames, Mismatch, Origin, PROLOGUE};
use super::simulate::{Simulator, Stimulus};
use super::system::System;
use crate::engine::graph::Lit;
use crate::engine::lanes::{Lane, splat};
use crate::engine::partition::Partition;
use crate::engine::search::Model;
use crate::support::budget::{Limit, Stop};

/// The first simulation ends after this many frames in a row that split nothing.
const IDLE_FRAMES_FROM_START: usize = 24;
/// That after a counterexample ends sooner.
const IDLE_FRAMES_AFTER_COUNTEREXAMPLE: usize = 2;

/// One question of the induction: can any mismatch be true while all the premises are?
pub(super) struct Obligations<'a> {
    pub frames: Frames<'a>,
    pub premises: Vec<Lit>,
    pub mismatches: Vec<Mismatch>,
    /// The classes that the step assumes, which may since have been split. The base case has none.
    assumed: Option<Partition>,
}

/// A way to answer that question.
pub(super) trait Prover {
    /// Returns whether no mismatch can be true. Otherwise it must have split some class.
    fn discharge(
        &mut self,
        obligations: Obligations,
        classes: &mut Candidates,
    ) -> Result<bool, Limit>;
}

/// The classes that are not yet known to break, and the means to split them.
pub(super) struct Candidates<'a> {
    system: &'a System,
    pub partition: Partition,
    simulator: Simulator<'a>,
    stimulus: Stimulus,
    stop: &'a Stop,
}

impl<'a> Candidates<'a> {
    /// Splits the partition by random runs from the start.
    pub fn new(
        system: &'a System,
        partition: Partition,
        seed: u64,
        stop: &'a Stop,
    ) -> Result<Self, Limit> {
        let mut candidates = Self {
            system,
            partition,
            simulator: Simulator::new(system),
            stimulus: Stimulus::new(system, seed),
            stop,
        };

        let inputs = &mut candidates.simulator.inputs;
        candidates.stimulus.fill_all(inputs);
        candidates.simulator.start();
        candidates.run_on(IDLE_FRAMES_FROM_START)?;
        Ok(candidates)
    }

    /// Splits the classes until induction over `depth` frames proves them.
    pub fn prove(mut self, depth: usize, prover: &mut impl Prover) -> Result<Partition, Limit> {
        while !prover.discharge(self.base_case(depth), &mut self)? {}
        while !prover.discharge(self.step(depth), &mut self)? {}
        Ok(self.partition)
    }

    fn base_case(&self, depth: usize) -> Obligations<'a> {
        let (mut frames, allowed) = Frames::from_start(self.system);
        let mut mismatches = Vec::new();
        for _ in 0..depth {
            mismatches.extend(frames.add_frame(Some(&self.partition)).mismatches);
        }

        Obligations {
            frames,
            premises: vec![allowed],
            mismatches,
            assumed: None,
        }
    }

    fn step(&self, depth: usize) -> Obligations<'a> {
        let mut frames = Frames::from_any_state(self.system);
        let mut premises = Vec::new();
        for _ in 0..depth {
            let assumed = frames.add_frame(Some(&self.partition)).mismatches;
            premises.extend(assumed.iter().map(|mismatch| !mismatch.lit));
        }

        Obligations {
            mismatches: frames.add_frame(Some(&self.partition)).mismatches,
            frames,
            premises,
            assumed: Some(self.partition.clone()),
        }
    }

    /// Splits the classes by some models of the premises, and returns whether that changed any.
    /// The inputs that a model lacks are random.
    pub fn refine(&mut self, obligations: &Obligations, models: &[Model]) -> Result<bool, Limit> {
        let mut has_split = false;
        for batch in models.chunks(Lane::COUNT) {
            has_split |= self.replay(obligations, batch);
            has_split |= self.run_on(IDLE_FRAMES_AFTER_COUNTEREXAMPLE)?;
        }
        Ok(has_split)
    }

    fn replay(&mut self, obligations: &Obligations, models: &[Model]) -> bool {
        let frames = &obligations.frames;
        self.stimulus.fill_all(&mut self.simulator.inputs);
        if obligations.assumed.is_none() {
            self.set_inputs(frames, models, PROLOGUE);
            self.simulator.start();
        }

        let mut has_split = false;
        for slot in 1..=frames.count() {
            self.stimulus.fill_free(&mut self.simulator.inputs);
            self.set_inputs(frames, models, slot);

            if let Some(assumed) = obligations.assumed.as_ref().filter(|_| slot == 1) {
                self.simulator.step_from_leaders(assumed);
            } else {
                self.simulator.step();
                has_split |= self.partition.refine(&self.simulator.values);
            }
        }
        has_split
    }

    /// The models take turns over the lanes.
    fn set_inputs(&mut self, frames: &Frames, models: &[Model], wanted_slot: usize) {
        for (index, model) in models.iter().enumerate() {
            let mut own_lanes = splat(false);
            for lane in Lane::all().skip(index).step_by(models.len()) {
                lane.set(&mut own_lanes, true);
            }

            for &input in model {
                let Origin { slot, position } = frames.origin(input);
                if slot != wanted_slot {
                    continue;
                }
                for (word, own) in self.simulator.inputs[position].iter_mut().zip(own_lanes) {
                    *word = if input.value {
                        *word | own
                    } else {
                        *word & !own
                    };
                }
            }
        }
    }

    /// Goes on from the simulator's state, until that many frames in a row have split nothing.
    fn run_on(&mut self, most_idle_frames: usize) -> Result<bool, Limit> {
        let mut has_split = false;
        let mut idle_frames = 0;

        while idle_frames < most_idle_frames {
            self.stop.check()?;
            self.stimulus.fill_free(&mut self.simulator.inputs);
            self.simulator.step();

            idle_frames += 1;
            if self.partition.refine(&self.simulator.values) {
                has_split = true;
                idle_frames = 0;
            }
        }
        Ok(has_split)
    }
}
