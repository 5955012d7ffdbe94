//! Each method of counting, alone, against a count of one pattern after another.

use std::collections::HashSet;

use fastrand::Rng;

use super::*;
use crate::circuit::{Node, NodeId, random};
use crate::engine::bdd::ATTEMPTS;
use crate::engine::enumerate::enumerate;

/// The inputs as three words of four bits.
const SIGNIFICANCE: [usize; 12] = [0, 1, 2, 3, 0, 1, 2, 3, 0, 1, 2, 3];

fn count_one_by_one(arena: &Arena, goal: Goal) -> usize {
    let meets_goal = |&pattern: &usize| {
        let values = random::values(arena, |position| pattern >> position & 1 == 1);
        values[goal.node.index()] == goal.value
    };
    (0..1_usize << arena.input_count())
        .filter(meets_goal)
        .count()
}

fn last_gate(arena: &Arena, seed: u64) -> Goal {
    Goal {
        node: NodeId::new(arena.len() - 1),
        value: seed.is_multiple_of(2),
    }
}

/// Small random circuits, joined by random gates. Each reads a window of the inputs, and few of
/// the windows overlap.
fn arena_of_parts(seed: u64) -> Arena {
    const INPUTS: usize = 11;

    let mut rng = Rng::with_seed(seed);
    let mut arena = Arena::new(INPUTS);
    let inputs = arena.inputs();

    let mut roots = Vec::new();
    for _ in 0..rng.usize(2..7) {
        let part = random::arena(rng.u64(..), 3, 4);
        let start = rng.usize(..=INPUTS - part.input_count());
        let copies = arena.append(&part, &inputs[start..start + part.input_count()]);
        roots.push(copies[part.len() - 1]);
    }

    while let [.., a, b] = roots[..] {
        roots.truncate(roots.len() - 2);
        let joined = match rng.u8(..3) {
            0 => arena.push(Node::And(a, b)),
            1 => arena.push(Node::Or(a, b)),
            _ => arena.xor(a, b),
        };
        roots.insert(rng.usize(..=roots.len()), joined);
    }
    arena.push(Node::Not(roots[0]));
    arena
}

#[test]
fn counts_and_lists_agree_with_trying_each_pattern() {
    for seed in 0..300 {
        let arena = random::arena(seed, if seed % 10 == 0 { 12 } else { 6 }, 40);
        let goal = last_gate(&arena, seed);
        let settings = Settings {
            threads: 2,
            ..Settings::default()
        };
        let expected = count_one_by_one(&arena, goal);

        let counted = count(&arena, goal, &SIGNIFICANCE, &settings);
        assert_eq!(counted, Ok(expected.into()), "seed {seed}");

        let (listed, limit) = enumerate(&arena, goal, 70, &settings);
        let distinct: HashSet<_> = listed.iter().collect();
        assert_eq!(listed.len(), expected.min(70), "seed {seed}");
        assert_eq!(distinct.len(), expected.min(70), "seed {seed}");
        assert_eq!(limit, None, "seed {seed}");
    }
}

#[test]
fn diagrams_count_rightly_in_every_order() {
    let settings = Settings::default();
    for seed in 0..400 {
        let arena = match seed % 4 {
            0 | 1 => random::arena(seed, 9, 60),
            _ => arena_of_parts(seed),
        };
        let goal = last_gate(&arena, seed);
        let expected = BigUint::from(count_one_by_one(&arena, goal));
        let function = Function::of(&arena, goal);

        let subject = Subject {
            graph: &function.graph,
            root: function.root,
            significance: &SIGNIFICANCE,
        };

        for attempt in ATTEMPTS {
            let mut budget = Budget::new(u64::MAX, &settings.stop);
            let share = attempt.count(subject, &mut budget).unwrap();
            assert_eq!(
                share.count_over(arena.input_count()),
                expected,
                "seed {seed}"
            );
        }
    }
}

#[test]
fn parts_multiply_out_to_the_whole() {
    let settings = Settings::default();
    let mut junctions = Vec::new();

    for seed in 0..600 {
        let arena = arena_of_parts(seed);
        let goal = last_gate(&arena, seed);
        let function = Function::of(&arena, goal);
        let Some(split) = function.split() else {
            continue;
        };
        junctions.push(split.junction);

        let share = Counter::new(&SIGNIFICANCE, &settings)
            .share_of_parts(split, 0)
            .unwrap();
        let share = if function.root.is_negated() {
            !share
        } else {
            share
        };
        let expected = BigUint::from(count_one_by_one(&arena, goal));
        assert_eq!(
            share.count_over(arena.input_count()),
            expected,
            "seed {seed}"
        );
    }

    for junction in [Junction::And, Junction::Xor] {
        let splits = junctions.iter().filter(|&&other| other == junction).count();
        assert!(splits > 20, "only {splits} splits");
    }
}
