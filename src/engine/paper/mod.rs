//! The paper's heuristic and pre-processor as an engine, on the arena as it was written.
//!
//! The procedure itself is in [`crate::tabulate`]. As published, it takes any conflict for a
//! proof. This engine keeps only what is justified: a full assignment is a witness, and a conflict
//! is a proof only if no free choice came before it. The constants that it proves are left in the
//! problem, for hashing to fold into the graph.

use super::Engine;
use super::outcome::Stage;
use super::problem::Problem;
use super::proof::Proof;
use super::verdicts::Verdicts;
use crate::circuit::Answer;
use crate::support::budget::{Budget, Limit};
use crate::tabulate::{Basis, Halt, Tables, Trust};

/// Tries the heuristic on each goal, looks for constants, and tries the heuristic again.
pub(super) struct Paper {
    /// How many gates each of those passes may visit.
    pub steps_per_pass: u64,
}

impl Engine for Paper {
    fn run(&mut self, problem: &mut Problem) -> Result<(), Limit> {
        let verdicts = problem.verdicts;
        let settings = problem.settings();

        let timer = settings.progress.enter(Stage::Heuristic);
        let roots = verdicts.goals.iter().map(|goal| goal.node);
        let mut tables = Tables::new(verdicts.arena, roots, false);
        // Running out of budget leaves the tables sound, only with fewer constants.
        let _ = tables.enter_literals(&mut self.budget(verdicts));
        self.try_heuristic(&mut tables, verdicts, Stage::Heuristic);
        drop(timer);
        settings.stop.check()?;

        let _timer = settings.progress.enter(Stage::PreProcessor);
        let _ = tables.preprocess(Trust::ProofsOnly, &mut self.budget(verdicts));
        if let Some(proof) = &settings.proof {
            add_constants_to_proof(&tables, proof);
        }
        self.try_heuristic(&mut tables, verdicts, Stage::PreProcessor);
        settings.stop.check()?;

        let nodes = verdicts.arena.iter();
        problem.constants = nodes.map(|(node, _)| tables.value(node)).collect();
        Ok(())
    }
}

impl Paper {
    fn budget<'a>(&self, verdicts: &'a Verdicts) -> Budget<'a> {
        Budget::new(self.steps_per_pass, &verdicts.settings.stop)
    }

    /// Runs the heuristic once on each open goal, and credits `stage` with what that settles.
    fn try_heuristic(&self, tables: &mut Tables, verdicts: &Verdicts, stage: Stage) {
        let mut budget = self.budget(verdicts);
        for goal in verdicts.open_goals() {
            let answer = match tables.solve(verdicts.goals[goal], &mut budget) {
                Ok(pattern) => Answer::Satisfiable(pattern),
                Err(Halt::Conflict(Basis::Proof)) => Answer::Unsatisfiable,
                Err(Halt::Conflict(_)) => continue,
                Err(Halt::Limit(_)) => break,
            };
            verdicts.settle(goal, answer, stage);
        }
    }
}

/// Each constant follows from those before it by propagation, as does a conflict without a choice.
fn add_constants_to_proof(tables: &Tables, proof: &Proof) {
    for (node, value) in tables.constants() {
        let variable = proof.variable(node);
        proof.add([if value { variable } else { -variable }]);
    }
}
