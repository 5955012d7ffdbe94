//! Turns down equalities that are proved, but that no user would take for a fair start.

use rustc_hash::FxHashSet;

use super::simulation::{Signatures, Simulation, spread};
use super::starts::{Seed, declared_values};
use super::{Proved, Search};
use crate::circuit::{Answer, Goal, NodeId};
use crate::engine::decide;
use crate::query::sides::{Side, Sides};
use crate::support::budget::Limit;

/// A register that is assumed to be constant, although it declares no initial value.
#[derive(Clone, Copy)]
struct AssumedConstant {
    side: Side,
    bit: usize,
    value: bool,
}

impl Search<'_, '_> {
    /// Whether the constants that are assumed are such as synthesis finds.
    pub(super) fn has_fair_constants(&self, proved: &Proved) -> Result<bool, Limit> {
        let constants = self.assumed_constants(proved);
        if constants.is_empty() {
            return Ok(true);
        }

        // A shift register with feedback stays at 0 once it is there, but never gets there.
        let leaves = &self.behaviour()?.leaves;
        let is_restless = |it: &AssumedConstant| leaves[it.bit][usize::from(it.value)];
        Ok(!constants.iter().any(is_restless) && !self.freezes_both_designs(&constants)?)
    }

    /// Whether the equalities can hold in a real start together with the declared values, and with
    /// the constraints.
    pub(super) fn is_consistent(&self, proved: &Proved) -> Result<bool, Limit> {
        let machine = &self.product.machine;
        let mut arena = machine.arena.clone();

        let parts = [
            proved.add_conjunction(&mut arena),
            self.add_absence_of_x(proved, &mut arena),
        ];
        let all_hold = arena.all(parts);

        let mut declared = vec![all_hold];
        for (bit, value) in machine.bits.iter().zip(declared_values(&self.product)) {
            declared.extend(value.map(|value| arena.not_if(bit.held, !value)));
        }

        let mut goals = Vec::new();
        if declared.len() > 1 {
            goals.push(Goal::one(arena.all(declared)));
        }
        if self.product.allowed != NodeId::TRUE {
            goals.push(Goal::one(arena.all([all_hold, self.product.allowed])));
        }

        let outcomes = decide(&arena, &goals, &self.settings.aside());
        self.settings.stop.check()?;
        Ok(outcomes
            .iter()
            .all(|outcome| matches!(outcome.answer, Answer::Satisfiable(_))))
    }

    fn assumed_constants(&self, proved: &Proved) -> Vec<AssumedConstant> {
        let mut constants = Vec::new();
        for equality in &proved.correspondence.equalities {
            if equality.leader.is_none()
                && let Some((side, register)) = proved.members.register(equality.follower)
                && self.task.designs[side].registers[register]
                    .initial
                    .value()
                    .is_none()
            {
                constants.push(AssumedConstant {
                    side,
                    bit: self.product.placed[side].bits[register],
                    value: equality.is_inverted,
                });
            }
        }
        constants
    }

    /// Synthesis may take a register that can only be cleared for a constant. But two flags that
    /// are cleared by different things are not the same for both being assumed clear. So the
    /// constants are started at their other values, and each design's are watched. Only one design
    /// may have some that never come back, or that take their time unlike any of the other's.
    fn freezes_both_designs(&self, constants: &[AssumedConstant]) -> Result<bool, Limit> {
        let has_some = |side| constants.iter().any(|constant| constant.side == side);
        if !Side::BOTH.into_iter().all(has_some) {
            return Ok(false);
        }

        let mut seeds: Vec<Seed> = self
            .behaviour()?
            .warm
            .iter()
            .copied()
            .map(Seed::Value)
            .collect();
        for constant in constants {
            seeds[constant.bit] = Seed::Value(!constant.value);
        }
        let mut simulation = Simulation::new(&self.product.machine, &self.settings);
        simulation.start_from(&seeds);

        let mut signatures = Signatures::new(constants.iter().map(|constant| constant.value));
        for _ in 0..simulation.affordable_frames() / 4 {
            simulation.step_at_random()?;
            signatures.add_frame(
                constants
                    .iter()
                    .map(|constant| simulation.state[constant.bit]),
            );
        }

        let mut is_stuck: Sides<bool> = Sides::default();
        for constant in constants {
            is_stuck[constant.side] |= simulation.state[constant.bit] == spread(!constant.value);
        }

        let mut seen: Sides<FxHashSet<u64>> = Sides::default();
        for (constant, signature) in constants.iter().zip(signatures.finish()) {
            seen[constant.side].extend(signature);
        }
        let differ = !seen.left.is_subset(&seen.right) && !seen.right.is_subset(&seen.left);
        Ok(differ || is_stuck.left && is_stuck.right)
    }
}
