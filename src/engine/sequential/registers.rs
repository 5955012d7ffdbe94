//! Induction on the flops alone, which is all that synthesis without retiming needs.
//!
//! The step is then an equivalence check of next values, so it goes to the combinational engines.
//! Those prove every pair anew each time, so cheaper ways to a counterexample are tried first.

use rustc_hash::FxHashMap;

use super::induction::{Candidates, Obligations, Prover};
use super::system::decide_literals;
use crate::circuit::{Answer, Assignment};
use crate::engine::graph::{Graph, Lit, Var};
use crate::engine::search::{InputValue, Model, Solution, Solver};
use crate::engine::settings::{Effort, Settings};
use crate::support::budget::Limit;

const CONFLICTS_PER_SUSPECT: u64 = 100;
/// The search among the suspects ends after this many propagations that found nothing.
const MOST_WASTED_PROPAGATIONS: u64 = 1_000_000;
const MOST_ACTIVE_GATES: usize = 5_000;
/// Each of these has a value for every input, so only some are used.
const MOST_WITNESSES: usize = 1024;

/// With limited effort, an equality that is too hard to prove is dropped.
pub(super) struct RegisterProver<'a> {
    pub settings: &'a Settings,
}

impl Prover for RegisterProver<'_> {
    fn discharge(
        &mut self,
        mut obligations: Obligations,
        classes: &mut Candidates,
    ) -> Result<bool, Limit> {
        if obligations.mismatches.is_empty() {
            return Ok(true);
        }

        let builder = &mut obligations.frames.builder;
        let premises = obligations.premises.iter();
        let premise = premises.fold(Lit::TRUE, |all, &premise| builder.add_and(all, premise));
        for mismatch in &mut obligations.mismatches {
            mismatch.lit = builder.add_and(premise, mismatch.lit);
        }

        // A model of the premise alone leaves most of the state to chance.
        let graph = obligations.frames.graph();
        if classes.refine(&obligations, &self.search(graph, &[premise])?)? {
            return Ok(false);
        }
        let models = self.search(graph, &suspects(&obligations))?;
        if classes.refine(&obligations, &models)? {
            return Ok(false);
        }

        self.decide_all(&obligations, classes)
    }
}

impl RegisterProver<'_> {
    /// Models of those literals for which a short search finds one.
    fn search(&self, graph: &Graph, lits: &[Lit]) -> Result<Vec<Model>, Limit> {
        let mut solver = Solver::new(self.settings);
        let mut models = Vec::new();
        let mut wasted = 0;

        for &lit in lits {
            self.settings.stop.check()?;
            if lit.is_constant() {
                models.extend((lit == Lit::TRUE).then(Model::new));
                continue;
            }
            if solver.active_gates() > MOST_ACTIVE_GATES {
                solver.recycle(graph);
            }

            let work_before = solver.work();
            match solver.solve(graph, &[lit], CONFLICTS_PER_SUSPECT) {
                Solution::Satisfiable(model) => models.push(model),
                Solution::Unsatisfiable | Solution::Unknown(_) => {
                    wasted += solver.work() - work_before;
                }
            }
            if wasted > MOST_WASTED_PROPAGATIONS {
                break;
            }
        }
        Ok(models)
    }

    /// A hard equality is worked on only once no easy counterexample is left.
    fn decide_all(
        &self,
        obligations: &Obligations,
        classes: &mut Candidates,
    ) -> Result<bool, Limit> {
        let graph = obligations.frames.graph();
        let mut open = obligations.mismatches.clone();
        let mut settings = self.settings.clone();
        if settings.effort == Effort::Complete {
            settings.effort = Effort::Limited;
        }

        loop {
            let lits: Vec<Lit> = open.iter().map(|mismatch| mismatch.lit).collect();
            let answers = decide_literals(graph, &lits, &settings);
            settings.stop.check()?;

            let witnesses = answers
                .iter()
                .filter_map(Answer::witness)
                .take(MOST_WITNESSES);
            let models: Vec<Model> = witnesses.map(|witness| model_of(witness, graph)).collect();
            if !models.is_empty() {
                let has_split = classes.refine(obligations, &models)?;
                return has_split.then_some(false).ok_or(Limit::FailedCheck);
            }

            let mut answers = answers.into_iter();
            open.retain(|_| answers.next() != Some(Answer::Unsatisfiable));
            if open.is_empty() {
                return Ok(true);
            }

            if settings.effort == self.settings.effort {
                let too_hard: Vec<Var> = open.iter().map(|mismatch| mismatch.follower).collect();
                classes.partition.isolate(&too_hard);
                return Ok(false);
            }
            settings.effort = self.settings.effort;
            settings.wants_one_witness = true;
        }
    }
}

/// The mismatches that are likely to be possible. Flops that rarely change look constant, or equal
/// to many others, while a class of two is usually right.
fn suspects(obligations: &Obligations) -> Vec<Lit> {
    let mut followers: FxHashMap<Var, usize> = FxHashMap::default();
    for mismatch in &obligations.mismatches {
        *followers.entry(mismatch.leader.var()).or_default() += 1;
    }

    let mismatches = obligations.mismatches.iter();
    mismatches
        .filter(|mismatch| mismatch.leader.is_constant() || followers[&mismatch.leader.var()] > 1)
        .map(|mismatch| mismatch.lit)
        .collect()
}

fn model_of(witness: &Assignment, graph: &Graph) -> Model {
    let values = (0..graph.input_count()).map(|position| InputValue {
        position: position as u32,
        value: witness.get(position),
    });
    values.collect()
}
