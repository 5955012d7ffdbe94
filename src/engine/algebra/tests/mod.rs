//! Holds algebra alone against truth tables on small circuits, and against planted faults in large
//! ones. No other engine runs, so none can hide a wrong proof by finding a witness first.

mod forms;

use fastrand::Rng;

use super::Algebra;
use crate::circuit::random::{self, Truth};
use crate::circuit::{Answer, Arena, Assignment, Goal, Node, NodeId};
use crate::engine::Engine;
use crate::engine::hashing::Hashing;
use crate::engine::outcome::{Outcome, Stage};
use crate::engine::problem::Problem;
use crate::engine::settings::Settings;
use crate::engine::verdicts::Verdicts;
use forms::{Adder, Bits, Make, row_by_row};

fn algebra_alone(arena: &Arena, goals: &[Goal], seed: u64, steps_per_vertex: u64) -> Vec<Outcome> {
    let mut algebra = Algebra {
        steps_per_vertex,
        literals_per_vertex: 4,
        leaves_related_designs: false,
    };
    let settings = Settings {
        seed,
        ..Settings::default()
    };
    let verdicts = Verdicts::new(arena, goals, &settings);
    let mut problem = Problem::new(&verdicts);
    let _ = Hashing
        .run(&mut problem)
        .and_then(|()| algebra.run(&mut problem));

    drop(problem);
    verdicts.into_outcomes()
}

/// Two circuits in one arena, which are meant to give the same word.
struct Sides {
    arena: Arena,
    left: Bits,
    right: Bits,
    /// The gates of the left circuit come before this index.
    left_end: usize,
}

impl Sides {
    /// `a * b + c` on operands of `bits` bits, with the signs, the width and the makes by chance.
    fn plain(bits: usize, rng: &mut Rng) -> Self {
        let mut arena = Arena::new(3 * bits);
        let inputs = arena.inputs();
        let width = [bits, 2 * bits][rng.usize(..2)];
        let is_signed = rng.bool();
        let [a, b, mut c] =
            [0, 1, 2].map(|it| extended(&inputs[it * bits..][..bits], width, is_signed));
        if rng.bool() {
            c.fill(NodeId::FALSE);
        }

        let left = Make::random(rng).multiply_add(&mut arena, &a, &b, &c);
        let left_end = arena.len();
        let right = row_by_row(&mut arena, &a, &b, &c);
        Self {
            arena,
            left,
            right,
            left_end,
        }
    }

    /// Operands with constants, repeats and gates among their bits, and more logic after the product.
    fn odd(rng: &mut Rng) -> Self {
        let mut arena = Arena::new(rng.usize(2..=10));
        let inputs = arena.inputs();
        let width = rng.usize(4..=10);
        let is_signed = rng.bool();
        let [a, mut b, c] =
            [(); 3].map(|()| extended(&odd_bits(&mut arena, rng), width, is_signed));
        if rng.usize(..4) == 0 {
            b = a.clone();
        }
        let select = inputs[rng.usize(..inputs.len())];
        let ending = rng.usize(..6);

        let mut build = |arena: &mut Arena| {
            let make = Make::random(rng);
            let product = make.multiply_add(arena, &a, &b, &c);
            match ending {
                0 => product
                    .iter()
                    .zip(&c)
                    .map(|(&p, &c)| arena.mux(select, p, c))
                    .collect(),
                1 => make.multiply_add(arena, &product, &c, &a),
                2 => Adder::Sklansky.add(arena, &product, &b),
                3 => product[width / 3..].to_vec(),
                _ => product,
            }
        };
        let left = build(&mut arena);
        let left_end = arena.len();
        let right = build(&mut arena);
        Self {
            arena,
            left,
            right,
            left_end,
        }
    }

    /// Inverts a gate of the left circuit wherever all the `trigger` inputs have these values.
    fn with_fault(&self, trigger: &[(usize, bool)], rng: &mut Rng) -> Self {
        let left_gates = self.arena.first_gate()..self.left_end.max(self.arena.first_gate() + 1);
        let faulty = rng.usize(left_gates);
        let mut arena = Arena::new(self.arena.input_count());
        let inputs = arena.inputs();
        let matches: Bits = trigger
            .iter()
            .map(|&(it, value)| arena.not_if(inputs[it], !value))
            .collect();
        let is_triggered = arena.all(matches);

        // The right circuit is copied from gates without the fault.
        let sound = arena.append(&self.arena, &inputs);
        let mut copies = Vec::new();
        for (id, node) in self.arena.iter() {
            let copy = arena.copy(node, &inputs, &copies);
            copies.push(if id.index() == faulty {
                arena.xor(copy, is_triggered)
            } else {
                copy
            });
        }

        Self {
            left: self.left.iter().map(|bit| copies[bit.index()]).collect(),
            right: self.right.iter().map(|bit| sound[bit.index()]).collect(),
            left_end: arena.len(),
            arena,
        }
    }

    /// For each bit, the goal that it differs where the `condition` is true.
    fn goals(&mut self, condition: NodeId) -> Vec<Goal> {
        let mut goals = Vec::new();
        for (&left, &right) in self.left.iter().zip(&self.right) {
            let differs = self.arena.xor(left, right);
            goals.push(Goal::one(self.arena.all([condition, differs])));
        }
        goals
    }
}

fn extended(bits: &[NodeId], width: usize, is_signed: bool) -> Bits {
    let fill = if is_signed {
        bits[bits.len() - 1]
    } else {
        NodeId::FALSE
    };
    let mut bits = bits.to_vec();
    bits.resize(width, fill);
    bits
}

fn odd_bits(arena: &mut Arena, rng: &mut Rng) -> Bits {
    let inputs = arena.inputs();
    let mut bits = Vec::new();
    for _ in 0..rng.usize(2..=5) {
        let [x, y, z] = [(); 3].map(|()| inputs[rng.usize(..inputs.len())]);
        bits.push(match rng.usize(..12) {
            0 => NodeId::FALSE,
            1 => NodeId::TRUE,
            2 => arena.not(x),
            3 => arena.mux(x, y, z),
            4 => {
                let not_x = arena.not(x);
                arena.push(Node::And(x, not_x))
            }
            _ => x,
        });
    }
    bits
}

#[test]
fn small_circuits_of_every_form_agree_with_truth_tables() {
    let mut proofs = 0;
    let mut witnesses = 0;

    for seed in 0..1500 {
        let rng = &mut Rng::with_seed(seed);
        let mut sides = if seed % 3 == 0 {
            Sides::plain(rng.usize(2..=4), rng)
        } else {
            Sides::odd(rng)
        };
        let inputs = sides.arena.input_count();
        if rng.bool() {
            let trigger: Vec<_> = (0..rng.usize(..=inputs))
                .map(|it| (it, rng.bool()))
                .collect();
            sides = sides.with_fault(&trigger, rng);
        }
        let condition = match rng.usize(..4) {
            0 => odd_bits(&mut sides.arena, rng)[0],
            _ => NodeId::TRUE,
        };
        let goals = sides.goals(condition);

        let truth = Truth::of(&sides.arena);
        for (&goal, outcome) in goals
            .iter()
            .zip(algebra_alone(&sides.arena, &goals, seed, 200))
        {
            let is_algebra = usize::from(outcome.stage == Some(Stage::Algebra));
            match &outcome.answer {
                Answer::Unsatisfiable => {
                    assert!(!truth.allows(goal), "seed {seed}");
                    proofs += is_algebra;
                }
                Answer::Satisfiable(pattern) => {
                    assert!(random::meets(&sides.arena, goal, pattern), "seed {seed}");
                    witnesses += is_algebra;
                }
                Answer::Unknown(_) => {}
            }
        }
    }
    assert!(
        proofs > 1_000 && witnesses > 200,
        "{proofs} proofs, {witnesses} witnesses"
    );
}

#[test]
fn multipliers_of_every_make_are_proved() {
    for seed in 0..24 {
        let mut sides = Sides::plain(16, &mut Rng::with_seed(seed));
        let goals = sides.goals(NodeId::TRUE);

        // This is the budget of the second round. A sign that is extended in full takes that long.
        for outcome in algebra_alone(&sides.arena, &goals, seed, 800) {
            assert_eq!(outcome.answer, Answer::Unsatisfiable, "seed {seed}");
        }
    }
}

/// Half of the faults show under just one pattern, which no simulation inside the engine meets.
#[test]
fn no_planted_fault_is_proved_absent() {
    let mut visible_faults = 0;
    let mut found = 0;

    for seed in 0..400 {
        let rng = &mut Rng::with_seed(seed);
        let sound = Sides::plain(12, rng);
        let mut trigger: Vec<_> = (0..sound.arena.input_count())
            .map(|it| (it, rng.bool()))
            .collect();
        let pattern = Assignment::from_fn(trigger.len(), |position| trigger[position].1);
        if seed % 2 == 0 {
            trigger.clear();
        }

        let mut sides = sound.with_fault(&trigger, rng);
        let mut goals = sides.goals(NodeId::TRUE);
        let some_differs = sides.arena.any(goals.iter().map(|goal| goal.node));
        goals = vec![Goal::one(some_differs)];
        if !random::meets(&sides.arena, goals[0], &pattern) {
            continue;
        }

        // A fault makes most polynomials explode, so a larger budget would only take longer.
        let answer = algebra_alone(&sides.arena, &goals, seed, 40)
            .remove(0)
            .answer;
        assert_ne!(answer, Answer::Unsatisfiable, "seed {seed}");
        visible_faults += 1;
        found += usize::from(matches!(answer, Answer::Satisfiable(_)));
    }
    assert!(
        visible_faults >= 200 && found >= 50,
        "{visible_faults} faults, {found} found"
    );
}
