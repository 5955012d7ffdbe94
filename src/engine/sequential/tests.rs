//! Each engine by itself, and all together, against a search of every state of small machines.

use fastrand::Rng;

use super::correspondence::{prove_registers, refute_targets};
use super::ic3::run_ic3;
use super::induction::Candidates;
use super::reached::{Reach, Reached};
use super::signals::SignalProver;
use super::system::System;
use super::unroll::unroll;
use super::{TimedOutcome, decide_over_time};
use crate::circuit::{Arena, Assignment, Machine, Node, NodeId, StateBit};
use crate::engine::graph::Lit;
use crate::engine::partition::Partition;
use crate::engine::settings::Settings;
use crate::support::budget::{Budget, Limit};

const STATE_BITS: usize = 7;
const INPUTS: usize = STATE_BITS + 2;
const MACHINES: u64 = 300;

struct Case {
    machine: Machine,
    goal: NodeId,
    /// The number of frames in a shortest run to the goal, if there is a run.
    shortest: Option<usize>,
}

fn random_case(seed: u64) -> Case {
    let mut random = Rng::with_seed(seed);
    let mut arena = Arena::new(INPUTS);
    for _ in 0..30 {
        let [a, b] = [(); 2].map(|()| NodeId::new(random.usize(2..arena.len())));
        match random.u8(..5) {
            0 | 1 => arena.push(Node::And(a, b)),
            2 => arena.push(Node::Or(a, b)),
            3 => arena.push(Node::Not(a)),
            _ => arena.xor(a, b),
        };
    }

    let mut bits = Vec::new();
    for position in 0..STATE_BITS {
        let start_choices = if random.u8(..4) == 0 { arena.len() } else { 2 };
        bits.push(StateBit {
            held: arena.input(position),
            next: NodeId::new(random.usize(2..arena.len())),
            start: NodeId::new(random.usize(..start_choices)),
        });
    }

    let parts = [(); 3].map(|()| NodeId::new(random.usize(2..arena.len())));
    let goal = arena.all(parts);
    let may_start = [NodeId::TRUE, arena.input(STATE_BITS)][random.usize(..2)];
    let machine = Machine {
        arena,
        bits,
        may_start,
    };
    Case {
        shortest: search_every_state(&machine, goal),
        machine,
        goal,
    }
}

/// A pattern is a number, whose low bits are the state.
fn search_every_state(machine: &Machine, goal: NodeId) -> Option<usize> {
    let evaluate = |pattern: usize| {
        let pattern = Assignment::from_fn(INPUTS, |position| pattern >> position & 1 == 1);
        machine.arena.evaluate(&[pattern])
    };
    let table: Vec<Vec<u64>> = (0..1 << INPUTS).map(evaluate).collect();
    let state_of = |values: &[u64], node: fn(&StateBit) -> NodeId| {
        let digits = machine.bits.iter().rev();
        digits.fold(0, |state, bit| {
            state * 2 + (values[node(bit).index()] & 1) as usize
        })
    };

    let starts = table.iter();
    let mut frontier: Vec<usize> = starts
        .filter(|values| values[machine.may_start.index()] & 1 == 1)
        .map(|values| state_of(values, |bit| bit.start))
        .collect();
    let mut is_seen = [false; 1 << STATE_BITS];

    for length in 1..=is_seen.len() {
        frontier.retain(|&state| !std::mem::replace(&mut is_seen[state], true));
        for state in std::mem::take(&mut frontier) {
            for values in table.iter().skip(state).step_by(1 << STATE_BITS) {
                if values[goal.index()] & 1 == 1 {
                    return Some(length);
                }
                frontier.push(state_of(values, |bit| bit.next));
            }
        }
    }
    None
}

fn system_of(case: &Case, settings: &Settings) -> System {
    let (whole, _) = System::derive(&case.machine, &[case.goal], &[], settings).unwrap();
    whole.narrowed_to(&whole.targets)
}

fn run_alone(
    case: &Case,
    most_frames: usize,
    engine: fn(&System, &mut Reached, &mut Budget) -> Result<(), Limit>,
) -> TimedOutcome {
    let settings = Settings::default();
    let mut reached = Reached::new(1, most_frames, &settings);
    let mut budget = Budget::new(u64::MAX, &settings.stop);

    engine(&system_of(case, &settings), &mut reached, &mut budget).unwrap();
    let mut outcomes = reached.into_outcomes(&case.machine, &[case.goal], Limit::Cycles);
    outcomes.remove(0)
}

#[test]
fn the_schedule_settles_every_goal_with_a_shortest_run() {
    for seed in 0..MACHINES {
        let case = random_case(seed);
        let outcomes = decide_over_time(&case.machine, &[case.goal], None, &Settings::default());

        match &outcomes[0].answer {
            Reach::Reached(trace) => assert_eq!(Some(trace.frames.len()), case.shortest, "{seed}"),
            Reach::Never => assert_eq!(None, case.shortest, "{seed}"),
            Reach::Unknown(limit) => panic!("{seed}: {limit}"),
        }
    }
}

#[test]
fn ic3_settles_every_goal() {
    for seed in 0..MACHINES {
        let case = random_case(seed);
        match run_alone(&case, usize::MAX, run_ic3).answer {
            Reach::Reached(_) => assert!(case.shortest.is_some(), "{seed}"),
            Reach::Never => assert_eq!(None, case.shortest, "{seed}"),
            Reach::Unknown(limit) => panic!("{seed}: {limit}"),
        }
    }
}

#[test]
fn unrolling_finds_the_runs_within_its_limit_and_no_others() {
    for seed in 0..MACHINES {
        let case = random_case(seed);
        let found = match run_alone(&case, 2, unroll).answer {
            Reach::Reached(trace) => Some(trace.frames.len()),
            Reach::Unknown(Limit::Cycles) => None,
            other => panic!("{seed}: {other:?}"),
        };
        assert_eq!(found, case.shortest.filter(|&length| length <= 2), "{seed}");
    }
}

#[test]
fn induction_refutes_only_goals_that_cannot_be_reached() {
    let settings = Settings::default();
    let mut proofs = 0;

    for seed in 0..MACHINES {
        let case = random_case(seed);
        let system = system_of(&case, &settings);

        let flops: Vec<Lit> = system.flops.iter().map(|flop| Lit::of(flop.held)).collect();
        let partition = prove_registers(&system, &flops, &settings).unwrap();
        let mut refutations = refute_targets(&system, &partition, &settings).unwrap();

        for depth in 1..=3 {
            let mut prover = SignalProver {
                settings: &settings,
                budget: Budget::new(u64::MAX, &settings.stop),
            };
            let all = Partition::of_all(&system.graph);
            let candidates = Candidates::new(&system, all, seed, &settings.stop).unwrap();
            let partition = candidates.prove(depth, &mut prover).unwrap();
            refutations.push(system.merged(&partition).targets[0].lit == Lit::FALSE);
        }

        if refutations.contains(&true) {
            assert_eq!(None, case.shortest, "{seed}");
            proofs += 1;
        }
    }
    assert!(proofs > MACHINES / 10, "only {proofs} goals were refuted");
}
