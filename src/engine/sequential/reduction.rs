//! A system that induction makes ever smaller, by merging what it proves equal.

use super::correspondence::{prove_registers, refute_targets};
use super::induction::Candidates;
use super::reached::Reached;
use super::signals::SignalProver;
use super::system::System;
use crate::engine::graph::Lit;
use crate::engine::outcome::Stage;
use crate::engine::partition::Partition;
use crate::engine::settings::Effort;
use crate::support::budget::{Budget, Limit};

pub(super) struct Reduction {
    /// What the open targets need, in the simplest form found so far.
    pub system: System,
    /// Induction on gates over fewer frames than this has been completed.
    depth: usize,
}

impl Reduction {
    pub fn new(system: System) -> Self {
        Self { system, depth: 1 }
    }

    pub fn is_finished(&self) -> bool {
        self.system.targets.is_empty()
    }

    pub fn drop_settled(&mut self, reached: &mut Reached) {
        reached.refute_constants(&self.system, Stage::Induction);
        self.system = self.system.narrowed_to(&reached.open_targets(&self.system));
    }

    pub fn merge_registers(&mut self, effort: Effort, reached: &mut Reached) -> Result<(), Limit> {
        let _timer = reached.settings.progress.enter(Stage::Induction);
        let settings = reached.settings.aside().with_effort(effort);
        let system = &self.system;

        let flops: Vec<Lit> = system.flops.iter().map(|flop| Lit::of(flop.held)).collect();
        let partition = prove_registers(system, &flops, &settings)?;

        let refuted = refute_targets(system, &partition, &settings)?;
        for (target, is_refuted) in system.targets.iter().zip(refuted) {
            if is_refuted {
                reached.refute(target, Stage::Induction);
            }
        }

        self.system = system.merged(&partition);
        self.drop_settled(reached);
        Ok(())
    }

    /// Goes on with twice as many frames each time, up to `deepest`.
    pub fn merge_signals(
        &mut self,
        deepest: usize,
        steps: u64,
        reached: &mut Reached,
    ) -> Result<(), Limit> {
        let settings = reached.settings;
        let _timer = settings.progress.enter(Stage::Induction);
        let mut prover = SignalProver {
            settings,
            budget: Budget::new(steps, &settings.stop),
        };

        while self.depth <= deepest && !self.is_finished() {
            let system = &self.system;
            let partition = Partition::of_all(&system.graph);
            let candidates = Candidates::new(system, partition, settings.seed, &settings.stop)?;

            self.system = system.merged(&candidates.prove(self.depth, &mut prover)?);
            self.drop_settled(reached);
            self.depth *= 2;
        }
        Ok(())
    }
}
