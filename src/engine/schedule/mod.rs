//! Runs the engines of the [`plan`] until every goal is settled or the run is stopped.

mod plan;
#[cfg(test)]
mod tests;

use super::Engine;
use super::cnf::External;
use super::outcome::Outcome;
use super::problem::Problem;
use super::settings::{Effort, Settings};
use super::sweep::{PatternPool, Sweeping, sweep_threads};
use super::verdicts::Verdicts;
use crate::circuit::{Arena, Goal};
use crate::diagnostic::Error;
use crate::support::budget::Limit;
use crate::support::memory;
use plan::{Round, SolverThread};

const ROUNDS_BEFORE_EXTERNAL_SOLVER: u32 = 2;
const ROUNDS_OF_LIMITED_EFFORT: u32 = 2;

/// By how much a sweep's work on hard pairs is cut when a solver is sure to end the round. Only an
/// easy sweep could then finish sooner.
const EASY_SWEEP_DIVISOR: u64 = 32;

/// The smaller a graph is below this, the sooner a sweep gives way to the solvers, which are then
/// as likely to succeed.
const VERTICES_FOR_FULL_SWEEP: u64 = 12_000;
const MOST_SMALL_SWEEP_DIVISOR: u64 = 8;

/// An outcome for each goal, with every witness checked on the arena.
pub(crate) fn decide(arena: &Arena, goals: &[Goal], settings: &Settings) -> Vec<Outcome> {
    let rounds = match settings.effort {
        Effort::Complete => u32::MAX,
        Effort::Limited => ROUNDS_OF_LIMITED_EFFORT,
        Effort::Bounded => 1,
    };

    let verdicts = Verdicts::new(arena, goals, settings);
    // However the run ends, the verdicts say what it found.
    let _ = run_plan(&mut Problem::new(&verdicts), rounds);
    verdicts.into_outcomes()
}

/// The same by the paper's heuristic and pre-processor alone, which leave some goals open.
pub(crate) fn decide_by_the_paper(
    arena: &Arena,
    goals: &[Goal],
    settings: &Settings,
) -> Vec<Outcome> {
    let verdicts = Verdicts::new(arena, goals, settings);
    let _ = plan::paper_alone(arena).run(&mut Problem::new(&verdicts));
    verdicts.into_outcomes()
}

/// Hands the solver what the first two rounds leave or, if it works `alone`, everything.
pub(crate) fn decide_externally(
    arena: &Arena,
    goals: &[Goal],
    settings: &Settings,
    solver: &External,
    alone: bool,
) -> Result<Vec<Outcome>, Error> {
    let verdicts = Verdicts::new(arena, goals, settings);
    let mut problem = Problem::new(&verdicts);

    if alone {
        problem.derive_graph();
        solver.run(&mut problem)?;
    } else if run_plan(&mut problem, ROUNDS_BEFORE_EXTERNAL_SOLVER).is_ok() {
        solver.run(&mut problem)?;
    }

    drop(problem);
    Ok(verdicts.into_outcomes())
}

/// Runs the opening and up to that many rounds. Like an engine, it fails once the run is over.
fn run_plan(problem: &mut Problem, rounds: u32) -> Result<(), Limit> {
    let settings = problem.settings();
    run_in_turn(plan::opening(), problem)?;
    if settings.effort != Effort::Bounded {
        run_if_room(&mut plan::before_rounds(), problem)?;
    }

    let mut patterns = PatternPool::new(problem.graph().input_count(), settings.seed);
    for number in 0..rounds {
        if problem.verdicts.open_count() == 0 {
            break;
        }
        let round = match settings.effort {
            Effort::Complete | Effort::Limited => Round::numbered(number),
            Effort::Bounded => Round::bounded(),
        };
        run_round(round, problem, &mut patterns)?;
    }
    Ok(())
}

/// The solvers follow the sweep and the algebra or, with a thread of their own, work beside those on
/// the graph that they started from.
fn run_round(round: Round, problem: &mut Problem, patterns: &mut PatternPool) -> Result<(), Limit> {
    let solvers = round.solvers;
    let is_sure = solvers
        .iter()
        .any(|solver| solver.is_sure_to_finish(problem));
    let divisor = if is_sure {
        EASY_SWEEP_DIVISOR
    } else {
        (VERTICES_FOR_FULL_SWEEP / problem.graph().len() as u64).clamp(1, MOST_SMALL_SWEEP_DIVISOR)
    };
    let budget = round.sweep.with_less_for_hard_pairs(divisor);

    let algebra = round.algebra.filter(|_| !is_sure);
    let simplify = |problem: &mut Problem| {
        run_if_room(&mut Sweeping { budget, patterns }, problem)?;
        algebra.map_or(Ok(()), |mut algebra| run_if_room(&mut algebra, problem))
    };

    let settings = problem.settings();
    let has_solver_thread = match round.solver_thread {
        SolverThread::Never => false,
        SolverThread::IfSpare => settings.threads > sweep_threads(problem.graph(), settings),
        SolverThread::IfAllowed => settings.threads > 1,
    };
    if has_solver_thread {
        let mut unswept = problem.clone();
        std::thread::scope(|scope| {
            scope.spawn(move || run_in_turn(solvers, &mut unswept));
            simplify(problem)
        })?;
    } else {
        simplify(problem)?;
        run_in_turn(solvers, problem)?;
    }

    problem.trim();
    Ok(())
}

fn run_in_turn(engines: Vec<Box<dyn Engine>>, problem: &mut Problem) -> Result<(), Limit> {
    for mut engine in engines {
        run_if_room(engine.as_mut(), problem)?;
    }
    Ok(())
}

fn run_if_room(engine: &mut dyn Engine, problem: &mut Problem) -> Result<(), Limit> {
    if memory::has_room_for(engine.memory(problem)) {
        engine.run(problem)
    } else if engine.is_needed() {
        problem.verdicts.note_lack_of_memory();
        Err(Limit::Memory)
    } else {
        Ok(())
    }
}
