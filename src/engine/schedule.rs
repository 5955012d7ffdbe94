//! The order of the stages, and how much work each may do. Cheap ones go first, and budgets
//! rise in rounds, so that one hard goal does not hold up the easy ones.

use super::graph::Graph;
use super::stages::{Board, Reduced};
use super::{Effort, Outcome, Settings, Stage, check_answers};
use crate::circuit::{Answer, Arena, Goal};
use crate::limit::{Budget, Limit};
use crate::table::{Tables, Trust};

/// Gates visited by each of the paper's two stages: a few milliseconds.
const PAPER_STEPS: u64 = 400_000;

/// One round of the complete engines.
struct Round {
    /// Operations on a block that exhaustive simulation may spend on one cone.
    simulation: u64,
    /// Conflicts that CaDiCaL may spend on one goal.
    conflicts: Option<i32>,
}

const ROUNDS: [Round; 4] = [
    Round { simulation: 1 << 20, conflicts: Some(1_000) },
    Round { simulation: 1 << 28, conflicts: Some(20_000) },
    Round { simulation: 1 << 34, conflicts: Some(500_000) },
    Round { simulation: 1 << 38, conflicts: None },
];

/// An outcome for each goal, with every witness checked on the arena.
pub(crate) fn decide(arena: &Arena, goals: &[Goal], settings: &Settings) -> Vec<Outcome> {
    let mut board = Board::new(goals, settings);
    let limit = run_stages(arena, &mut board, settings).err().unwrap_or(Limit::Budget);
    let mut outcomes = board.finish(limit);
    check_answers(arena, goals.iter().copied().zip(outcomes.iter_mut().map(|outcome| &mut outcome.answer)));
    for outcome in &mut outcomes {
        if let Answer::Unknown(_) = outcome.answer {
            outcome.stage = None;
        }
    }
    outcomes
}

fn run_stages(arena: &Arena, board: &mut Board, settings: &Settings) -> Result<(), Limit> {
    let tables = run_paper(arena, board, settings)?;
    if board.open().is_empty() {
        return Ok(());
    }
    let (graph, targets) = Graph::derive(arena, board.goals(), |node| tables.value(node));
    drop(tables);

    let mut reduced = Reduced::new(&graph, targets, board, settings);
    reduced.settle_constants();
    reduced.simulate_random()?;
    let rounds = if settings.effort == Effort::Bounded { &ROUNDS[..1] } else { &ROUNDS };
    for round in rounds {
        reduced.simulate_exhaustively(round.simulation)?;
        reduced.run_cadical(round.conflicts)?;
    }
    Ok(())
}

/// Returns tables that hold only proved constants.
fn run_paper<'a>(arena: &'a Arena, board: &mut Board, settings: &Settings) -> Result<Tables<'a>, Limit> {
    let within_budget = |result| match result {
        Err(Limit::Budget) => Ok(()),
        other => other,
    };
    let budget = || Budget::new(PAPER_STEPS, &settings.stop);
    let mut tables = Tables::new(arena, board.goals().iter().map(|goal| goal.node), false);
    within_budget(tables.enter_literals(&mut budget()))?;
    within_budget(board.run_heuristic(&mut tables, Stage::Heuristic, &mut budget()))?;
    if !board.open().is_empty() {
        within_budget(tables.preprocess(Trust::ProofsOnly, &mut budget()))?;
        within_budget(board.run_heuristic(&mut tables, Stage::PreProcessor, &mut budget()))?;
    }
    Ok(tables)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::circuit::random::{self, Truth};
    use crate::limit::Stop;

    /// Runs `solve` on random circuits, and returns the stages that proved some goal impossible.
    fn hold_against_truth_tables(seeds: u64, solve: impl Fn(&Arena, &[Goal], &Settings) -> Vec<Outcome>) -> Vec<Stage> {
        let mut provers = std::collections::BTreeSet::new();
        for seed in 0..seeds {
            let arena = random::arena(seed, if seed % 16 == 0 { 13 } else { 7 }, 80);
            let (truth, goals) = (Truth::of(&arena), random::goals(&arena));
            let settings = Settings { seed, threads: 2, ..Settings::default() };
            for (&goal, outcome) in goals.iter().zip(solve(&arena, &goals, &settings)) {
                match &outcome.answer {
                    Answer::Satisfiable(pattern) => assert!(random::meets(&arena, goal, pattern), "seed {seed}"),
                    Answer::Unsatisfiable => {
                        assert!(!truth.allows(goal), "seed {seed}, {goal:?}, {outcome:?}");
                        provers.extend(outcome.stage);
                    }
                    Answer::Unknown(limit) => panic!("seed {seed}, {goal:?}: {limit}"),
                }
            }
        }
        provers.into_iter().collect()
    }

    fn alone(stage: impl Fn(&mut Reduced) -> Result<(), Limit>) -> impl Fn(&Arena, &[Goal], &Settings) -> Vec<Outcome> {
        move |arena, goals, settings| {
            let mut board = Board::new(goals, settings);
            let (graph, targets) = Graph::derive(arena, goals, |_| None);
            stage(&mut Reduced::new(&graph, targets, &mut board, settings)).unwrap();
            board.finish(Limit::Budget)
        }
    }

    #[test]
    fn the_schedule_agrees_with_truth_tables() {
        let provers = hold_against_truth_tables(3000, decide);
        assert_eq!(provers, [Stage::Heuristic, Stage::PreProcessor, Stage::Hashing, Stage::Simulation]);
    }

    #[test]
    fn exhaustive_simulation_alone_agrees_with_truth_tables() {
        let provers = hold_against_truth_tables(1000, alone(|reduced| reduced.simulate_exhaustively(1 << 30)));
        assert_eq!(provers, [Stage::Simulation]);
    }

    #[test]
    fn cadical_alone_agrees_with_truth_tables() {
        assert_eq!(hold_against_truth_tables(1000, alone(|reduced| reduced.run_cadical(None))), [Stage::Cadical]);
    }

    #[test]
    fn a_stopped_run_answers_unknown() {
        let arena = random::arena(1, 7, 80);
        let settings = Settings { stop: Stop::default(), ..Settings::default() };
        settings.stop.interrupt();
        for outcome in decide(&arena, &random::goals(&arena), &settings) {
            assert_eq!(outcome.answer, Answer::Unknown(Limit::Interrupted));
        }
    }
}
