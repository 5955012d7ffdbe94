//! Induction on all the gates, over one or more frames. It finds what retiming and recoding leave
//! two designs in common, and proves a goal that is inductive itself.
//!
//! Here the premises are many, so they are clauses of CaDiCaL's.

use super::frames::Mismatch;
use super::induction::{Candidates, Obligations, Prover};
use super::is_satisfiable;
use crate::engine::cnf::{Assumptions, GraphSolver};
use crate::engine::graph::Lit;
use crate::engine::settings::Settings;
use crate::support::budget::{Budget, Limit};

/// How many mismatches one call of the solver is asked about.
const GROUP_SIZE: usize = 256;
/// What it costs to copy a vertex and to give it to the solver.
const STEPS_PER_VERTEX: usize = 10;

pub(super) struct SignalProver<'a> {
    pub settings: &'a Settings,
    pub budget: Budget<'a>,
}

impl Prover for SignalProver<'_> {
    fn discharge(
        &mut self,
        obligations: Obligations,
        classes: &mut Candidates,
    ) -> Result<bool, Limit> {
        if obligations.mismatches.is_empty() {
            return Ok(true);
        }

        let graph = obligations.frames.graph();
        self.budget.spend(graph.len() * STEPS_PER_VERTEX)?;
        let mut solver = GraphSolver::for_many_questions(self.settings);
        for &premise in &obligations.premises {
            solver.add_clause(graph, &[premise]);
        }

        // After a split the premises say too much, so nothing more is proved. Counterexamples are
        // still real, and cost less here than after building the frames again.
        let mut has_failed = false;
        let mut has_split = false;
        for group in obligations.mismatches.chunks(GROUP_SIZE) {
            let mut open: Vec<Mismatch> = group.to_vec();
            loop {
                let partition = &classes.partition;
                open.retain(|mismatch| {
                    partition.leader(mismatch.follower) == Some(mismatch.leader)
                });
                let lits: Vec<Lit> = open.iter().map(|mismatch| mismatch.lit).collect();
                let any_is_true = Assumptions {
                    any_of: Some(&lits),
                    ..Assumptions::default()
                };

                if open.is_empty()
                    || !is_satisfiable(&mut solver, graph, any_is_true, &mut self.budget)?
                {
                    for lit in lits {
                        solver.add_clause(graph, &[!lit]);
                    }
                    break;
                }

                has_failed = true;
                open.retain(|mismatch| !solver.value(mismatch.lit));
                has_split |= classes.refine(&obligations, &[solver.model()])?;
            }
        }

        if has_failed && !has_split {
            return Err(Limit::FailedCheck);
        }
        Ok(!has_failed)
    }
}
