//! The engines in their order, each with its budget.
//!
//! Cheap ones go first, and then budgets rise in rounds, so that an easy difference is found
//! before a hard proof is tried.

use crate::circuit::Arena;
use crate::engine::Engine;
use crate::engine::algebra::Algebra;
use crate::engine::bdd::Diagrams;
use crate::engine::cnf::Cadical;
use crate::engine::hashing::{Hashing, Trimming};
use crate::engine::paper::{Lanes, Paper};
use crate::engine::search::{Allowance, Search};
use crate::engine::simulate::{ExhaustiveSimulation, RandomSimulation};
use crate::engine::sweep::SweepBudget;

/// A pass of single runs on the paper's tables takes about a millisecond.
const SINGLE_RUN_STEPS: u64 = 100_000;

/// The paper's engine when it is the only one. Its work grows in proportion to the arena.
pub(super) fn paper_alone(arena: &Arena) -> Paper {
    const LEAST_STEPS: u64 = 1 << 27;
    const STEPS_PER_NODE: u64 = 200;

    Paper {
        steps_per_pass: SINGLE_RUN_STEPS,
        lanes: Lanes {
            rounds: 256,
            steps: LEAST_STEPS + STEPS_PER_NODE * arena.len() as u64,
            wait_for_a_witness: false,
        },
    }
}

/// The engines that run once, before the rounds. They settle most goals of most designs.
pub(super) fn opening() -> Vec<Box<dyn Engine>> {
    vec![
        Box::new(Paper {
            steps_per_pass: SINGLE_RUN_STEPS,
            lanes: Lanes {
                rounds: 2,
                steps: 1_000_000,
                wait_for_a_witness: true,
            },
        }),
        Box::new(Hashing),
        Box::new(RandomSimulation {
            passes: 6,
            work_per_pass: 1 << 23,
        }),
        Box::new(Trimming),
        Box::new(ExhaustiveSimulation { work: 1 << 18 }),
        Box::new(Search {
            conflicts_per_goal: 100,
            wasted_propagations: 100_000,
        }),
        Box::new(Trimming),
    ]
}

/// What runs between the opening and the rounds. Sweeping could find nothing in two multipliers of
/// different make, and would spend its whole budget on their outputs.
pub(super) fn before_rounds() -> Algebra {
    Algebra {
        steps_per_vertex: 200,
        literals_per_vertex: 4,
        leaves_related_designs: true,
    }
}

/// A sweep, which makes the graph smaller, and the engines that take on whole goals. Each of them
/// takes about as long as the others.
pub(super) struct Round {
    pub sweep: SweepBudget,
    /// For the words that the sweep has left.
    pub algebra: Option<Algebra>,
    pub solvers: Vec<Box<dyn Engine>>,
    pub solver_thread: SolverThread,
}

/// When the solvers get a thread of their own beside the sweep, rather than a turn after it.
#[derive(Clone, Copy)]
pub(super) enum SolverThread {
    Never,
    /// If the sweep leaves one of the allowed threads unused. It is likely to settle everything.
    IfSpare,
    /// If more than one thread is allowed.
    IfAllowed,
}

/// Budgets stop growing with this round.
const LARGEST_ROUND: u32 = 8;

impl Round {
    /// Round 0 gives each engine some tenths of a second, and each later one eight times more.
    pub fn numbered(number: u32) -> Self {
        let scale = 8_u64.pow(number.min(LARGEST_ROUND));
        Self {
            algebra: Some(Algebra {
                steps_per_vertex: 200 * 4_u64.pow(number.min(LARGEST_ROUND)),
                literals_per_vertex: 4 * scale as usize,
                leaves_related_designs: false,
            }),
            sweep: sweep_budget(number.min(LARGEST_ROUND)),
            solvers: vec![
                Box::new(Diagrams {
                    steps: 3_000_000 * scale,
                    vertex_limit: vertex_limit(scale),
                }),
                Box::new(ExhaustiveSimulation {
                    work: (1 << 28) * scale,
                }),
                Box::new(Cadical {
                    conflicts: 2_000 * scale,
                    vertex_limit: vertex_limit(scale),
                }),
            ],
            solver_thread: if number == 0 {
                SolverThread::IfSpare
            } else {
                SolverThread::IfAllowed
            },
        }
    }

    /// The only round of a lint, which has very many goals and may leave the hard ones.
    pub fn bounded() -> Self {
        Self {
            algebra: None,
            sweep: SweepBudget {
                conflicts_before_large_tables: 100,
                last_search: Allowance::of_conflicts(100),
                sampling_work: 0,
                wasted_propagations: 1_000_000,
                ..sweep_budget(0)
            },
            solvers: vec![
                Box::new(ExhaustiveSimulation { work: 1 << 23 }),
                Box::new(Cadical {
                    conflicts: 2_000,
                    vertex_limit: vertex_limit(1),
                }),
            ],
            solver_thread: SolverThread::Never,
        }
    }
}

/// The work on one pair grows more slowly than the whole. A pair that is very hard is often one
/// that the others can do without, so later rounds should get past more of them.
fn sweep_budget(round: u32) -> SweepBudget {
    let scale = 8_u64.pow(round);
    let pair_scale = 2_u64.pow(round) * 2_u64.pow(round.saturating_sub(1));
    SweepBudget {
        random_batches: 64,
        small_table_work: 1 << 11,
        nearby_gates: 400,
        conflicts_before_large_tables: 300 * pair_scale,
        large_table_work: (1 << 23) * scale,
        last_search: Allowance {
            conflicts: 60_000 * pair_scale,
            propagations: 12_000_000 * pair_scale,
        },
        sampling_work: (1 << 25) * pair_scale,
        tolerated_doubts: 4 * round as u8,
        wasted_propagations: 8_000_000 * scale,
        recycling_interval: 500,
    }
}

/// On a graph of this size, diagrams and CaDiCaL get nowhere within the budgets of the round, and
/// would only slow the sweep.
fn vertex_limit(scale: u64) -> u64 {
    16_000 * scale
}
