//! The order of the stages, and how much work each may do. Cheap ones go first, and budgets
//! rise in rounds, so that an easy difference is found before a hard proof is tried.

use super::board::Board;
use super::external::External;
use super::graph::Graph;
use super::stages::Reduced;
use super::{Effort, Outcome, Settings, Stage, sweep};
use crate::circuit::{Answer, Arena, Goal};
use crate::diagnostic::Error;
use crate::support::budget::{Budget, Limit};
use crate::tabulate::{Basis, Halt, Tables, Trust};

/// Gates visited by each of the paper's two stages: about a millisecond.
const PAPER_STEPS: u64 = 100_000;

/// One round of the complete engines. Each stage of a round takes about as long as the others.
struct Round {
    sweeping: sweep::Budgets,
    /// Operations on a block.
    simulation: u64,
    /// Nodes visited.
    diagrams: u64,
    /// CaDiCaL's.
    conflicts: u64,
    /// Whether a second thread may work beside the sweep.
    is_shared: bool,
}

impl Round {
    /// Round 0 gives each stage some tenths of a second, and each later one eight times more.
    fn numbered(number: u32) -> Self {
        let scale = 1_u64 << (3 * number.min(8));
        Self {
            sweeping: sweep::Budgets {
                batches: 64,
                conflicts: [300 * scale, 20_000 * scale],
                windows: [1 << 11, (1 << 23) * scale],
                waste: 8_000_000 * scale,
                recycling: 500,
                nearby_gates: 400,
            },
            simulation: (1 << 28) * scale,
            diagrams: 3_000_000 * scale,
            conflicts: 2_000 * scale,
            is_shared: true,
        }
    }

    /// The only round of a lint, which has very many goals and may leave the hard ones.
    fn bounded() -> Self {
        let first = Self::numbered(0);
        let sweeping = sweep::Budgets {
            conflicts: [100, 100],
            waste: 1_000_000,
            ..first.sweeping
        };
        Self {
            sweeping,
            simulation: first.simulation >> 5,
            diagrams: 0,
            is_shared: false,
            ..first
        }
    }

    /// The stages that take on whole goals.
    fn attack(&self, rest: &Reduced) -> Result<(), Limit> {
        // On a large graph these get nowhere within a small budget, and only slow the sweep.
        let is_small = (rest.graph.len() as u64) < self.conflicts * 8;
        if is_small && self.diagrams > 0 {
            rest.build_diagrams(self.diagrams)?;
        }
        rest.simulate_exhaustively(self.simulation)?;
        if is_small {
            rest.run_cadical(Some(self.conflicts))
        } else {
            Ok(())
        }
    }
}

/// An outcome for each goal, with every witness checked on the arena.
pub(crate) fn decide(arena: &Arena, goals: &[Goal], settings: &Settings) -> Vec<Outcome> {
    let board = Board::new(goals, settings);
    let _stopped = run_stages(
        arena,
        &board,
        if settings.effort == Effort::Bounded {
            1
        } else {
            u32::MAX
        },
    );
    board.finish(arena)
}

/// Hands the solver what the first two rounds leave or, if it works `alone`, everything.
pub(crate) fn decide_externally(
    arena: &Arena,
    goals: &[Goal],
    settings: &Settings,
    solver: &External,
    alone: bool,
) -> Result<Vec<Outcome>, Error> {
    let board = Board::new(goals, settings);
    let whole = || {
        Reduced::new(
            Graph::derive(arena, goals, |_| None, None),
            board.open(),
            &board,
        )
    };
    if let Ok(rest) = if alone {
        Ok(whole())
    } else {
        run_stages(arena, &board, 2)
    } {
        rest.run_external(solver)?;
    }
    Ok(board.finish(arena))
}

/// Returns what is left after that many rounds. It fails once the board is finished or stopped.
fn run_stages<'a>(arena: &Arena, board: &'a Board, rounds: u32) -> Result<Reduced<'a>, Limit> {
    let settings = &board.settings;
    let tables = run_paper(arena, board)?;
    let (open, timer) = (board.open(), settings.progress.enter(Stage::Hashing));
    let goals: Vec<_> = open.iter().map(|&goal| board.goals[goal]).collect();
    let mut rest = Reduced::new(
        Graph::derive(
            arena,
            &goals,
            |node| tables.value(node),
            settings.proof.as_ref(),
        ),
        open,
        board,
    );
    drop((tables, timer));
    rest.settle_constants(Stage::Hashing);
    rest.simulate_random()?;
    rest = rest.trimmed();
    rest.simulate_exhaustively(1 << 18)?;
    rest.search(100, 100_000)?;

    run_rounds(rest.trimmed(), board, rounds)
}

/// Sweeping makes the graph ever smaller. The stages that take on whole goals follow it or, with a
/// second thread, work beside it on the graph that it started from.
fn run_rounds<'a>(
    mut rest: Reduced<'a>,
    board: &'a Board,
    rounds: u32,
) -> Result<Reduced<'a>, Limit> {
    let settings = &board.settings;
    let mut patterns = sweep::Patterns::new(rest.graph.input_count(), settings.seed);
    for number in (0..rounds).take_while(|_| board.open_count() > 0) {
        let mut round = if settings.effort == Effort::Bounded {
            Round::bounded()
        } else {
            Round::numbered(number)
        };
        // Simulation is then sure to end this round, and only an easy sweep could be sooner.
        if rest.is_exhaustible(round.simulation) {
            round.sweeping.waste /= 32;
            round.sweeping.conflicts[1] /= 32;
        }
        let swept = if settings.threads > 1 && round.is_shared {
            std::thread::scope(|scope| {
                scope.spawn(|| round.attack(&rest));
                rest.swept(&mut patterns, round.sweeping)
            })?
        } else {
            rest.swept(&mut patterns, round.sweeping)
                .and_then(|swept| round.attack(&swept).map(|()| swept))?
        };
        rest = swept.trimmed();
    }
    Ok(rest)
}

/// Returns tables that hold only proved constants.
fn run_paper<'a>(arena: &'a Arena, board: &Board) -> Result<Tables<'a>, Limit> {
    let Settings {
        stop,
        progress,
        proof,
        ..
    } = &board.settings;
    let budget = || Budget::new(PAPER_STEPS, stop);
    let heuristic = |tables: &mut Tables, stage| {
        let mut budget = budget();
        for goal in board.open() {
            match tables.solve(board.goals[goal], &mut budget) {
                Ok(pattern) => board.settle(goal, Answer::Satisfiable(pattern), stage),
                Err(Halt::Conflict(Basis::Proof)) => {
                    board.settle(goal, Answer::Unsatisfiable, stage)
                }
                Err(Halt::Conflict(_)) => {}
                Err(Halt::Limit(_)) => break,
            }
        }
    };
    let timer = progress.enter(Stage::Heuristic);
    let mut tables = Tables::new(arena, board.goals.iter().map(|goal| goal.node), false);
    // Running out of budget leaves the tables sound, only with fewer constants.
    let _ = tables.enter_literals(&mut budget());
    heuristic(&mut tables, Stage::Heuristic);
    drop(timer);
    stop.check()?;
    let _timer = progress.enter(Stage::PreProcessor);
    let _ = tables.preprocess(Trust::ProofsOnly, &mut budget());
    if let Some(proof) = proof {
        // Each follows from those before it by propagation, as does a conflict without a choice.
        tables.constants().for_each(|(node, value)| {
            proof.write(false, [proof.node(node) * if value { 1 } else { -1 }])
        });
    }
    heuristic(&mut tables, Stage::PreProcessor);
    stop.check().map(|()| tables)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::circuit::random::{self, Truth};

    /// Runs `solve` on random circuits, and returns the stages that proved some goal impossible.
    fn hold_against_truth_tables(
        seeds: u64,
        solve: impl Fn(&Arena, &[Goal], &Settings) -> Vec<Outcome>,
    ) -> Vec<Stage> {
        let mut provers = std::collections::BTreeSet::new();
        for seed in 0..seeds {
            let arena = if seed % 8 == 0 {
                random::arena(seed, 13, 300)
            } else {
                random::arena(seed, 7, 80)
            };
            let (truth, goals) = (Truth::of(&arena), random::goals(&arena));
            let settings = Settings {
                seed,
                threads: 2,
                ..Settings::default()
            };
            for (&goal, outcome) in goals.iter().zip(solve(&arena, &goals, &settings)) {
                match &outcome.answer {
                    Answer::Satisfiable(pattern) => {
                        assert!(random::meets(&arena, goal, pattern), "seed {seed}")
                    }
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

    fn proves_alone(expected: Stage, stage: impl Fn(Reduced, &Settings) -> Result<(), Limit>) {
        let provers = hold_against_truth_tables(1000, |arena, goals, settings| {
            let board = Board::new(goals, settings);
            let whole = Reduced::new(
                Graph::derive(arena, goals, |_| None, None),
                board.open(),
                &board,
            );
            whole.settle_constants(Stage::Hashing);
            let _finished = stage(whole, settings);
            board.finish(arena)
        });
        assert!(provers.contains(&expected), "{provers:?}");
    }

    #[test]
    fn the_schedule_agrees_with_truth_tables() {
        let provers = hold_against_truth_tables(3000, decide);
        assert_eq!(
            provers,
            [
                Stage::Heuristic,
                Stage::PreProcessor,
                Stage::Hashing,
                Stage::Simulation
            ]
        );
    }

    #[test]
    fn each_complete_stage_alone_agrees_with_truth_tables() {
        proves_alone(Stage::Simulation, |rest, _| {
            rest.simulate_exhaustively(1 << 30)
        });
        proves_alone(Stage::Cadical, |rest, _| rest.run_cadical(None));
        proves_alone(Stage::Search, |rest, _| rest.search(u64::MAX, u64::MAX));
        proves_alone(Stage::Diagrams, |rest, _| rest.build_diagrams(u64::MAX));
    }

    /// With hardly any patterns, nearly every pair is a candidate. A wrong merge would show in
    /// the verdicts, which simulation then takes from the swept graph.
    #[test]
    fn sweeping_with_tiny_budgets_agrees_with_truth_tables() {
        for (conflicts, windows, recycling) in [
            (0, [0, 0], 0),
            (1, [1 << 12, 1 << 20], 3),
            (1000, [0, 0], 1),
            (1000, [0, 0], 1000),
        ] {
            proves_alone(Stage::Sweeping, |rest, settings| {
                let budgets = sweep::Budgets {
                    batches: 0,
                    conflicts: [conflicts; 2],
                    windows,
                    waste: u64::MAX,
                    recycling,
                    nearby_gates: 6,
                };
                let mut patterns = sweep::Patterns::new(rest.graph.input_count(), settings.seed);
                rest.swept(&mut patterns, budgets)?
                    .swept(&mut patterns, budgets)?
                    .simulate_exhaustively(1 << 30)
            });
        }
    }

    #[test]
    fn a_stopped_run_answers_unknown() {
        let (arena, settings) = (random::arena(1, 7, 80), Settings::default());
        settings.stop.interrupt();
        for outcome in decide(&arena, &random::goals(&arena), &settings) {
            assert_eq!(outcome.answer, Answer::Unknown(Limit::Interrupted));
        }
    }
}
