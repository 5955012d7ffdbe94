//! SAT sweeping: the paper's pre-processor, extended from "is this gate constant" to "are these
//! two equal".
//!
//! The graph is rebuilt in topological order. Each new vertex that simulation cannot tell from an
//! earlier one is proved equal and merged, so that hashing merges what follows from it for free.
//! On two related designs, that turns one hard question into many easy ones.
//!
//! `sweeper` rebuilds the graph, `candidates` proposes the pairs, and `prover` decides each. With
//! several `workers`, each has a prover, and the `agenda` lets independent vertices go ahead.

mod agenda;
mod budget;
mod candidates;
mod classes;
mod nearby;
mod pair;
mod patterns;
mod pending_values;
mod prospect;
mod prover;
mod sampling;

mod sweeper;
mod window;
mod workers;

pub(super) use budget::SweepBudget;
pub(super) use patterns::PatternPool;

use super::Engine;
use super::graph::{Cones, Graph, Lit};
use super::outcome::Stage;
use super::problem::{Problem, literals};
use super::settings::Settings;
use crate::support::budget::Limit;
use candidates::Candidates;
use sweeper::Sweeper;
use workers::sweep_on_threads;

/// A smaller graph does not repay another thread.
const VERTICES_PER_THREAD: usize = if cfg!(test) { 16 } else { 1_500 };

/// The threads take turns to copy vertices and to simulate, which is a tenth of the work or more.
const MOST_THREADS: usize = 8;

/// The solvers of each thread take some hundreds of bytes for each vertex.
const MOST_VERTICES_OF_ALL_THREADS: usize = 4_000_000;

/// One sweep, which leaves the problem with a smaller graph. It settles the targets that become
/// constants, and those that its patterns happen to meet.
pub(super) struct Sweeping<'a> {
    pub budget: SweepBudget,
    /// The counterexamples of earlier sweeps, to which this one adds.
    pub patterns: &'a mut PatternPool,
}

impl Engine for Sweeping<'_> {
    fn memory(&self, problem: &Problem) -> usize {
        let graph = problem.graph();
        (130 + 200 * sweep_threads(graph, problem.settings())) * graph.len()
    }

    fn is_needed(&self) -> bool {
        true
    }

    fn run(&mut self, problem: &mut Problem) -> Result<(), Limit> {
        let _timer = problem.settings().progress.enter(Stage::Sweeping);

        let roots = literals(problem.targets());
        let candidates = Candidates::of_problem(problem, self.patterns);
        let swept = sweep(
            problem.graph(),
            &roots,
            candidates,
            self.budget,
            problem.settings(),
        )?;

        problem.replace_graph(swept);
        problem.settle_constant_targets(Stage::Sweeping);
        problem.trim();
        Ok(())
    }
}

/// The cones of the roots, with the vertices merged that a sweep proves equal.
pub(super) fn sweep_cones(
    graph: &Graph,
    roots: &[Lit],
    budget: SweepBudget,
    settings: &Settings,
) -> Result<Cones, Limit> {
    let Cones { graph, roots } = Cones::extract(graph, roots);
    let mut patterns = PatternPool::new(graph.input_count(), settings.seed);
    let candidates = Candidates::new(&graph, &mut patterns, settings);
    let swept = sweep(&graph, &roots, candidates, budget, settings)?;
    Ok(Cones::extract(&swept.graph, &swept.roots))
}

/// How many threads a sweep of this graph uses.
pub(super) fn sweep_threads(graph: &Graph, settings: &Settings) -> usize {
    // A proof must have each lemma after those that it follows from.
    if settings.proof.is_some() {
        return 1;
    }

    let useful = (graph.len() / VERTICES_PER_THREAD).min(MOST_THREADS);
    let affordable = MOST_VERTICES_OF_ALL_THREADS / graph.len();
    settings.threads.min(useful).min(affordable).max(1)
}

fn sweep<'a>(
    graph: &'a Graph,
    roots: &[Lit],
    mut candidates: Candidates<'a>,
    budget: SweepBudget,
    settings: &'a Settings,
) -> Result<Cones, Limit> {
    candidates.simulate(budget.random_batches)?;

    let threads = sweep_threads(graph, settings);
    let sweeper = Sweeper::new(graph, roots, candidates, budget, threads, settings);
    Ok(sweep_on_threads(sweeper, threads, budget, settings)?.into_cones(roots))
}
