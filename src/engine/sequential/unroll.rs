//! Bounded model checking: asks for a run of one frame, then of two, and so on. The run that it
//! finds is a shortest one.

use super::frames::Frames;
use super::is_satisfiable;
use super::reached::Reached;
use super::system::System;
use crate::engine::cnf::{Assumptions, GraphSolver};
use crate::engine::graph::Lit;
use crate::engine::outcome::Stage;
use crate::engine::problem::Target;
use crate::support::budget::{Budget, Limit};

/// The frames take some gigabytes at this size.
const MOST_VERTICES: usize = 20_000_000;
/// What it costs to give a vertex to the solver.
const STEPS_PER_VERTEX: usize = 10;

/// Finds runs to the targets, or shorter ones than they have. Success means that any target that is
/// still without a run has none within the limit on frames.
pub(super) fn unroll(
    system: &System,
    reached: &mut Reached,
    budget: &mut Budget,
) -> Result<(), Limit> {
    let settings = reached.settings;
    let _timer = settings.progress.enter(Stage::Unrolling);

    let (mut frames, allowed) = Frames::from_start(system);
    let mut solver = GraphSolver::for_many_questions(settings);
    solver.add_clause(frames.graph(), &[allowed]);

    let mut wanted = system.targets.clone();
    while frames.count() < reached.most_frames {
        wanted.retain(|target| {
            let length = reached.run_length(target);
            reached.is_open(target) || length.is_some_and(|length| length > frames.count())
        });
        if wanted.is_empty() {
            break;
        }
        if frames.graph().len() > MOST_VERTICES {
            return Err(Limit::Budget);
        }

        let size_before = solver.size();
        let copies = frames.add_frame(None).copies;
        search_last_frame(
            &frames,
            &copies,
            wanted.clone(),
            &mut solver,
            reached,
            budget,
        )?;
        budget.spend(system.graph.len() + (solver.size() - size_before) * STEPS_PER_VERTEX)?;
    }
    Ok(())
}

fn search_last_frame(
    frames: &Frames,
    copies: &[Lit],
    mut wanted: Vec<Target>,
    solver: &mut GraphSolver,
    reached: &mut Reached,
    budget: &mut Budget,
) -> Result<(), Limit> {
    let lit_of = |target: &Target| target.lit.through(copies);
    wanted.retain(|target| lit_of(target) != Lit::FALSE);

    while !wanted.is_empty() {
        let lits: Vec<Lit> = wanted.iter().map(lit_of).collect();
        let any_is_met = Assumptions {
            any_of: Some(&lits),
            ..Assumptions::default()
        };
        if !is_satisfiable(solver, frames.graph(), any_is_met, budget)? {
            for lit in lits {
                solver.add_clause(frames.graph(), &[!lit]);
            }
            break;
        }

        let trace = frames.trace(&solver.model());
        for target in wanted.extract_if(.., |target| solver.value(lit_of(target))) {
            reached.reach(&target, trace.clone(), Stage::Unrolling);
        }
        wanted.retain(|target| reached.is_open(target) || reached.run_length(target).is_some());
    }
    Ok(())
}
