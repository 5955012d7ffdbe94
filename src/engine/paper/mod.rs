//! The paper's heuristic and pre-processor as an engine, on the arena as it was written.
//!
//! The procedure itself is in [`crate::tabulate`]. As published, it takes any conflict for a
//! proof. This engine keeps only what is justified: a full assignment is a witness, and a conflict
//! is a proof only if no free choice came before it. The constants that it proves are left in the
//! problem, for hashing to fold into the graph.
//!
//! It starts with single runs on the paper's own tables, whose witnesses have few ones. The paper
//! leaves every choice open, and `restarts` then uses that freedom: it makes hundreds of runs at a
//! time, each `batch` on the `network` that is left, with a `lane_set` for each value of a net.

mod batch;
mod lane_set;
mod network;
mod restarts;
#[cfg(test)]
mod tests;

use std::time::Instant;

use self::restarts::Restarts;
use super::Engine;
use super::outcome::Stage;
use super::problem::Problem;
use super::proof::Proof;
use super::verdicts::Verdicts;
use crate::circuit::{Answer, NodeId};
use crate::support::budget::{Budget, Limit};
use crate::tabulate::{Basis, Halt, Tables, Trust};

/// Tries the heuristic on each goal, looks for constants, and tries the heuristic again. Then it
/// does the same in lanes.
pub(super) struct Paper {
    /// How many gates each of those passes may visit.
    pub steps_per_pass: u64,
    pub lanes: Lanes,
}

/// The budget of the runs in lanes.
pub(super) struct Lanes {
    /// How many times the pre-processor and the heuristic get a batch of runs on each thread.
    pub rounds: usize,
    /// How many gates all those batches may visit.
    pub steps: u64,
    /// Whether they run only if a single run has found a witness. Where none has, as in a miter of
    /// equal circuits, the goals are mostly impossible, and are better left to the complete engines.
    pub wait_for_a_witness: bool,
}

impl Engine for Paper {
    fn memory(&self, problem: &Problem) -> usize {
        250 * problem.verdicts.arena.len()
    }

    fn run(&mut self, problem: &mut Problem) -> Result<(), Limit> {
        let verdicts = problem.verdicts;
        let settings = problem.settings();

        let timer = settings.progress.enter(Stage::Heuristic);
        let roots = verdicts.goals.iter().map(|goal| goal.node);
        let mut tables = Tables::new(verdicts.arena, roots, false);
        // Running out of budget leaves the tables sound, only with fewer constants.
        let _ = tables.enter_literals(&mut self.budget(verdicts));
        let mut witnesses = self.try_heuristic(&mut tables, verdicts, Stage::Heuristic);
        drop(timer);
        settings.stop.check()?;

        let timer = settings.progress.enter(Stage::PreProcessor);
        let _ = tables.preprocess(Trust::ProofsOnly, &mut self.budget(verdicts));
        if let Some(proof) = &settings.proof {
            for (node, value) in tables.constants() {
                add_constant_to_proof(proof, node, value);
            }
        }
        witnesses += self.try_heuristic(&mut tables, verdicts, Stage::PreProcessor);
        settings.stop.check()?;

        let nodes = verdicts.arena.iter();
        problem.constants = nodes.map(|(node, _)| tables.value(node)).collect();
        drop((timer, tables));

        if witnesses > 0 || !self.lanes.wait_for_a_witness {
            let mut restarts = Restarts::new(verdicts, &mut problem.constants, self.lanes.steps);
            // Running out of steps ends only this engine.
            let _ = restarts.run(self.lanes.rounds);
        }
        settings.stop.check()
    }
}

impl Paper {
    fn budget<'a>(&self, verdicts: &'a Verdicts) -> Budget<'a> {
        Budget::new(self.steps_per_pass, &verdicts.settings.stop)
    }

    /// Runs the heuristic once on each open goal, and credits `stage` with what that settles.
    /// Returns the number of witnesses.
    fn try_heuristic(&self, tables: &mut Tables, verdicts: &Verdicts, stage: Stage) -> usize {
        let started = Instant::now();
        let mut runs = 0;
        let mut witnesses = 0;
        let mut budget = self.budget(verdicts);

        for goal in verdicts.open_goals() {
            runs += 1;
            let answer = match tables.solve(verdicts.goals[goal], &mut budget) {
                Ok(pattern) => Answer::Satisfiable(pattern),
                Err(Halt::Conflict(Basis::Proof)) => Answer::Unsatisfiable,
                Err(Halt::Conflict(_)) => continue,
                Err(Halt::Limit(_)) => break,
            };
            witnesses += usize::from(answer != Answer::Unsatisfiable);
            verdicts.settle(goal, answer, stage);
        }

        verdicts.settings.progress.count_single_runs(runs, started);
        witnesses
    }
}

/// Each constant follows from those before it by propagation, as does a conflict without a choice.
fn add_constant_to_proof(proof: &Proof, node: NodeId, value: bool) {
    let variable = proof.variable(node);
    proof.add([if value { variable } else { -variable }]);
}
