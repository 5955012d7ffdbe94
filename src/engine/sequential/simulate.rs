//! Runs a system on random inputs, with a run in each lane.

use fastrand::Rng;

use super::reached::Reached;
use super::system::System;
use crate::circuit::{Assignment, Trace};
use crate::engine::graph::Lit;
use crate::engine::lanes::{Lane, LaneValues, Lanes, WORDS, combine, splat};
use crate::engine::outcome::Stage;
use crate::engine::partition::Partition;
use crate::support::budget::Limit;

/// The state of a system in every lane.
pub(super) struct Simulator<'a> {
    system: &'a System,
    /// The lanes of each input for the frame to come, by position.
    pub inputs: Vec<Lanes>,
    /// The lanes of each vertex in the last frame.
    pub values: LaneValues,
}

impl<'a> Simulator<'a> {
    pub fn new(system: &'a System) -> Self {
        Self {
            system,
            inputs: vec![splat(false); system.graph.input_count()],
            values: LaneValues::new(&system.graph),
        }
    }

    /// Takes `inputs` as a prologue, and leaves the state that it gives there. A lane whose
    /// prologue is not allowed gets one that is. Returns the prologues that were used.
    pub fn start(&mut self) -> Vec<Lanes> {
        let start = &self.system.start;
        let mut values = LaneValues::new(&start.graph);
        let mut prologue = self.inputs[..start.graph.input_count()].to_vec();
        values.simulate(&start.graph, &prologue);

        let allowed = values.get(start.allowed);
        if allowed != splat(true) {
            for (position, lanes) in prologue.iter_mut().enumerate() {
                *lanes = if start.example.get(position) {
                    combine(*lanes, allowed, |own, allowed| own | !allowed)
                } else {
                    combine(*lanes, allowed, |own, allowed| own & allowed)
                };
            }
            values.simulate(&start.graph, &prologue);
        }

        for flop in &self.system.flops {
            self.inputs[flop.position] = values.get(flop.start);
        }
        prologue
    }

    /// Simulates one frame, and leaves the next state in `inputs`.
    pub fn step(&mut self) {
        self.values.simulate(&self.system.graph, &self.inputs);
        self.latch();
    }

    /// Like [`Self::step`], but each flop that follows a leader takes its value from that.
    pub fn step_from_leaders(&mut self, partition: &Partition) {
        let inputs = &self.inputs;
        self.values
            .simulate_with(&self.system.graph, |values, var, position| {
                let leader = partition.leader(var);
                leader.map_or(inputs[position], |leader| values.get(leader))
            });
        self.latch();
    }

    fn latch(&mut self) {
        for flop in &self.system.flops {
            self.inputs[flop.position] = self.values.get(flop.next);
        }
    }
}

/// Random values for the free inputs of a system.
///
/// A reset or an enable that changes in every other cycle keeps a design near its start. So in
/// three of the words each input has a usual value in most lanes, which it leaves ever more rarely.
/// In the last lanes it never does.
pub(super) struct Stimulus {
    random: Rng,
    inputs: Vec<BiasedInput>,
    frame: usize,
}

struct BiasedInput {
    position: usize,
    usual: Lanes,
    /// The lanes in which it has a usual value.
    is_steady: Lanes,
}

impl Stimulus {
    pub fn new(system: &System, seed: u64) -> Self {
        let mut random = Rng::with_seed(seed);
        let flops = system.flops_by_vertex();

        let mut inputs = Vec::new();
        for (vertex, flop) in system.graph.vertices().iter().zip(flops) {
            if let (Some(position), None) = (vertex.input_position(), flop) {
                let mut word = || random.u64(..);
                inputs.push(BiasedInput {
                    position,
                    usual: [(); WORDS].map(|()| word()),
                    is_steady: [0, word(), word() | word(), word() | word()],
                });
            }
        }
        Self {
            random,
            inputs,
            frame: 0,
        }
    }

    /// Gives every position, free or not, uniform values.
    pub fn fill_all(&mut self, inputs: &mut [Lanes]) {
        for lanes in inputs {
            *lanes = [(); WORDS].map(|()| self.random.u64(..));
        }
    }

    /// Gives the free inputs their values for the next frame.
    pub fn fill_free(&mut self, inputs: &mut [Lanes]) {
        self.frame += 1;
        let is_due = u64::from(self.frame.is_multiple_of(16));

        for input in &self.inputs {
            let noise = [(); WORDS].map(|()| self.random.u64(..));
            let one_lane = 1 << (noise[0] % 64);
            let flips = [
                0,
                noise[0] & noise[2] & noise[3],
                one_lane,
                (one_lane * is_due) & u64::from(u32::MAX),
            ];

            inputs[input.position] = std::array::from_fn(|word| {
                let steady = input.usual[word] ^ flips[word];
                steady & input.is_steady[word] | noise[word] & !input.is_steady[word]
            });
        }
    }
}

/// Looks for runs to the open targets, in that many frames from the start.
pub(super) fn simulate_from_start(
    system: &System,
    frames: usize,
    seed: u64,
    reached: &mut Reached,
) -> Result<(), Limit> {
    let settings = reached.settings;
    let _timer = settings.progress.enter(Stage::Simulation);

    let mut stimulus = Stimulus::new(system, seed);
    let mut simulator = Simulator::new(system);
    stimulus.fill_all(&mut simulator.inputs);
    let prologue = simulator.start();

    let mut open = reached.open_targets(system);
    for length in 1..=frames.min(reached.most_frames) {
        if open.is_empty() {
            break;
        }
        settings.stop.check()?;
        stimulus.fill_free(&mut simulator.inputs);
        simulator.step();

        for target in &open {
            if let Some(lane) = first_lane(&simulator, target.lit)
                && reached.is_open(target)
            {
                let trace = Trace {
                    prologue: pattern_in(lane, &prologue),
                    frames: repeat_stimulus(system, seed, lane, length),
                };
                reached.reach(target, trace, Stage::Simulation);
            }
        }
        open.retain(|target| reached.is_open(target));
    }
    Ok(())
}

fn first_lane(simulator: &Simulator, lit: Lit) -> Option<Lane> {
    Lane::first_one(simulator.values.get(lit))
}

/// One lane's inputs are made again from the seed, since keeping all lanes' would take much memory.
fn repeat_stimulus(system: &System, seed: u64, lane: Lane, length: usize) -> Vec<Assignment> {
    let mut stimulus = Stimulus::new(system, seed);
    let mut inputs = vec![splat(false); system.graph.input_count()];
    stimulus.fill_all(&mut inputs);
    inputs.fill(splat(false));

    let next_frame = |_| {
        stimulus.fill_free(&mut inputs);
        pattern_in(lane, &inputs)
    };
    (0..length).map(next_frame).collect()
}

fn pattern_in(lane: Lane, inputs: &[Lanes]) -> Assignment {
    Assignment::from_fn(inputs.len(), |position| lane.get(&inputs[position]))
}
