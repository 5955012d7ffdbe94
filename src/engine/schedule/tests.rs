//! Holds the schedule, and each complete engine alone, against truth tables on random circuits.

use std::collections::BTreeSet;

use super::*;
use crate::circuit::Answer;
use crate::circuit::random::{self, Truth};
use crate::engine::bdd::Diagrams;
use crate::engine::cnf::Cadical;
use crate::engine::hashing::Hashing;
use crate::engine::outcome::Stage;
use crate::engine::search::{Allowance, Search};
use crate::engine::simulate::ExhaustiveSimulation;
use crate::engine::sweep::SweepBudget;

/// Runs `solve` on random circuits, and returns the stages that proved some goal impossible.
fn hold_against_truth_tables(
    seeds: u64,
    solve: impl Fn(&Arena, &[Goal], &Settings) -> Vec<Outcome>,
) -> Vec<Stage> {
    let mut provers = BTreeSet::new();

    for seed in 0..seeds {
        let arena = if seed % 8 == 0 {
            random::arena(seed, 13, 300)
        } else {
            random::arena(seed, 7, 80)
        };
        let truth = Truth::of(&arena);
        let goals = random::goals(&arena);
        let settings = Settings {
            seed,
            threads: 2,
            ..Settings::default()
        };

        for (&goal, outcome) in goals.iter().zip(solve(&arena, &goals, &settings)) {
            match &outcome.answer {
                Answer::Satisfiable(pattern) => {
                    assert!(random::meets(&arena, goal, pattern), "seed {seed}");
                }
                Answer::Unsatisfiable => {
                    assert!(!truth.allows(goal), "seed {seed}, {goal:?}, {outcome:?}");
                    provers.insert(outcome.stage);
                }
                Answer::Unknown(limit) => panic!("seed {seed}, {goal:?}: {limit}"),
            }
        }
    }
    provers.into_iter().flatten().collect()
}

/// Asserts that `run` settles rightly all that hashing leaves, with some proofs by `expected`.
fn assert_proves_alone(expected: Stage, run: impl Fn(&mut Problem) -> Result<(), Limit>) {
    let provers = hold_against_truth_tables(1000, |arena, goals, settings| {
        let verdicts = Verdicts::new(arena, goals, settings);
        let mut problem = Problem::new(&verdicts);

        Hashing.run(&mut problem).unwrap();
        let _ = run(&mut problem);

        drop(problem);
        verdicts.into_outcomes()
    });
    assert!(provers.contains(&expected), "{provers:?}");
}

#[test]
fn the_schedule_agrees_with_truth_tables() {
    let provers = hold_against_truth_tables(3000, decide);

    let expected = [
        Stage::Heuristic,
        Stage::PreProcessor,
        Stage::Hashing,
        Stage::Simulation,
    ];
    assert_eq!(provers, expected);
}

#[test]
fn each_complete_stage_alone_agrees_with_truth_tables() {
    assert_proves_alone(Stage::Simulation, |problem| {
        ExhaustiveSimulation { work: 1 << 30 }.run(problem)
    });

    assert_proves_alone(Stage::Cadical, |problem| {
        let mut cadical = Cadical {
            conflicts: u64::MAX,
            vertex_limit: u64::MAX,
        };
        cadical.run(problem)
    });

    assert_proves_alone(Stage::Search, |problem| {
        let mut search = Search {
            conflicts_per_goal: u64::MAX,
            wasted_propagations: u64::MAX,
        };
        search.run(problem)
    });

    assert_proves_alone(Stage::Diagrams, |problem| {
        let mut diagrams = Diagrams {
            steps: u64::MAX,
            vertex_limit: u64::MAX,
        };
        diagrams.run(problem)
    });
}

/// A budget with no random patterns and no truth tables.
fn searching_only(conflicts: u64, recycling_interval: usize) -> SweepBudget {
    SweepBudget {
        random_batches: 0,
        small_table_work: 0,
        nearby_gates: 6,
        conflicts_before_large_tables: conflicts,
        large_table_work: 0,
        last_search: Allowance::of_conflicts(conflicts),
        sampling_work: 1 << 8,
        tolerated_doubts: 1,
        wasted_propagations: u64::MAX,
        recycling_interval,
    }
}

/// With hardly any patterns, nearly every pair is a candidate. A wrong merge would show in the
/// verdicts, which simulation then takes from the swept graph.
#[test]
fn sweeping_with_tiny_budgets_agrees_with_truth_tables() {
    let budgets = [
        searching_only(0, 0),
        SweepBudget {
            small_table_work: 1 << 12,
            large_table_work: 1 << 20,
            ..searching_only(1, 3)
        },
        searching_only(1000, 1),
        searching_only(1000, 1000),
    ];

    for budget in budgets {
        assert_proves_alone(Stage::Sweeping, |problem| {
            let input_count = problem.graph().input_count();
            let patterns = &mut PatternPool::new(input_count, problem.settings().seed);
            let mut sweeping = Sweeping { budget, patterns };

            sweeping.run(problem)?;
            sweeping.run(problem)?;
            ExhaustiveSimulation { work: 1 << 30 }.run(problem)
        });
    }
}

#[test]
fn a_stopped_run_answers_unknown() {
    let arena = random::arena(1, 7, 80);
    let settings = Settings::default();
    settings.stop.interrupt();

    for outcome in decide(&arena, &random::goals(&arena), &settings) {
        assert_eq!(outcome.answer, Answer::Unknown(Limit::Interrupted));
    }
}
