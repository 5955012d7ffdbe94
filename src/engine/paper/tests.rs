//! The runs in lanes against the plain heuristic, and the whole engine against truth tables.

use fastrand::Rng;

use super::batch::{Batch, Chooser, LaneTables};
use super::lane_set::LaneSet;
use super::network::Network;
use crate::circuit::random::{self, Truth};
use crate::circuit::{Answer, Arena, Goal, Node, NodeId};
use crate::engine::graph::{Lit, Var};
use crate::engine::vectors::Vectors;
use crate::engine::{Settings, decide_by_the_paper};
use crate::support::budget::{Budget, Stop};
use crate::tabulate::{Basis, Halt, Tables};

/// Choices that are fixed beforehand, so that a plain run can make them too.
struct FixedChoices<'a>(&'a [LaneSet]);

impl Chooser for FixedChoices<'_> {
    fn takes_harder(&mut self, gate: Var) -> LaneSet {
        self.0[gate.index()]
    }
}

/// A random arena in which no gate reads a constant or one net twice, so that the network has the
/// very gates of the tables.
fn plain_arena(seed: u64) -> Arena {
    let mut rng = Rng::with_seed(seed);
    let mut arena = Arena::new(rng.usize(2..8));
    let mut nets = arena.inputs();

    for _ in 0..rng.usize(1..50) {
        let recent = &nets[nets.len().saturating_sub(8)..];
        let pair = rng.choose_multiple(recent.iter().copied(), 2);
        let a = arena.not_if(pair[0], rng.bool());
        let b = arena.not_if(pair[1], rng.bool());
        nets.push(arena.push(if rng.bool() {
            Node::And(a, b)
        } else {
            Node::Or(a, b)
        }));
    }
    arena
}

/// The operand of a gate to which a lane gives the controlling value.
fn chosen_input(
    arena: &Arena,
    network: &Network,
    choices: &[LaneSet],
    lane: usize,
    gate: NodeId,
) -> NodeId {
    let net_of = |node| network.literal(Goal { node, value: true }).var();
    let net = net_of(gate);
    let chosen = if choices[net.index()].contains(lane) {
        network.gate(net).harder
    } else {
        network.gate(net).easier
    };

    let mut operands = arena.node(gate).operands();
    operands
        .find(|&operand| net_of(operand) == chosen.var())
        .unwrap()
}

#[test]
fn each_lane_ends_as_a_plain_run_with_its_choices_does() {
    let stop = Stop::default();
    let (mut finished, mut refuted, mut misled) = (0, 0, 0);

    for seed in 0..150 {
        let arena = plain_arena(seed);
        let mut rng = Rng::with_seed(seed);
        let mut budget = Budget::new(u64::MAX, &stop);

        let all_goals: Vec<_> = random::goals(&arena)
            .into_iter()
            .filter(|goal| goal.node.index() >= arena.first_input())
            .collect();
        let goals: Vec<_> = all_goals
            .iter()
            .copied()
            .cycle()
            .take(LaneSet::LANES - seed as usize)
            .collect();
        let network = Network::new(&arena, all_goals.iter().copied(), &vec![None; arena.len()]);
        let lits: Vec<_> = goals.iter().map(|&goal| network.literal(goal)).collect();
        let choices: Vec<_> = (0..network.len())
            .map(|_| LaneSet::random(&mut rng))
            .collect();

        let mut plain = Tables::new(&arena, all_goals.iter().map(|goal| goal.node), false);
        let mut expected = Vec::new();
        for (lane, &goal) in goals.iter().enumerate() {
            let input_for = |gate| chosen_input(&arena, &network, &choices, lane, gate);
            expected.push(plain.solve_from_the_last_gate(goal, input_for, &mut budget));
        }

        for vectors in Vectors::available() {
            let mut tables = LaneTables::default();
            let batch = Batch {
                network: &network,
                goals: &lits,
                chooser: FixedChoices(&choices),
                rng: &mut rng,
                tables: &mut tables,
                budget: &mut budget,
            };
            let endings = vectors.run(batch).unwrap();

            for (lane, plain) in expected.iter().enumerate() {
                let context = format!("seed {seed}, lane {lane}, {vectors:?}");
                let is_refuted = matches!(plain, Err(Halt::Conflict(Basis::Proof)));
                assert_eq!(endings.refuted.contains(lane), is_refuted, "{context}");
                assert_eq!(endings.finished.contains(lane), plain.is_ok(), "{context}");

                match plain {
                    Ok(inputs) => {
                        for (net, value) in network.input_nets().zip(inputs) {
                            let is_one = tables.truth(Lit::of(net)).contains(lane);
                            assert_eq!(value.unwrap_or(is_one), is_one, "{context}");
                        }
                        assert!(tables.truth(lits[lane]).contains(lane), "{context}");
                        finished += 1;
                    }
                    Err(_) if is_refuted => refuted += 1,
                    Err(_) => misled += 1,
                }
            }
        }
    }
    assert!(
        finished > 1000 && refuted > 1000 && misled > 1000,
        "{finished} {refuted} {misled}"
    );
}

#[test]
fn the_verdicts_agree_with_truth_tables_and_no_witness_is_missed() {
    for seed in 0..200 {
        let arena = match seed % 2 {
            0 => plain_arena(seed),
            _ => random::arena(seed, 8, 80),
        };
        let truth = Truth::of(&arena);
        let goals = random::goals(&arena);
        let settings = Settings {
            threads: 1 + seed as usize % 3,
            ..Settings::default()
        };

        for (&goal, outcome) in goals
            .iter()
            .zip(decide_by_the_paper(&arena, &goals, &settings))
        {
            match outcome.answer {
                Answer::Satisfiable(pattern) => {
                    assert!(random::meets(&arena, goal, &pattern), "seed {seed}");
                }
                Answer::Unsatisfiable | Answer::Unknown(_) => {
                    assert!(!truth.allows(goal), "seed {seed}");
                }
            }
        }
    }
}
