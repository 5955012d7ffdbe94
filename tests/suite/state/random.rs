//! Seeded random machines, against a search of every state.

use std::collections::BTreeSet;
use std::fmt::Write;

use fastrand::Rng;
use gatesat::{Design, Limit, Proof};

use crate::support::seeds;

const BITS: usize = 4;
/// The inputs are `rst`, which is the lowest bit of their number, and `a`.
const INPUT_VALUES: usize = 4;

/// A function of the state and the inputs, as a table with the state in the high bits of its index.
type Table = u64;

#[derive(Clone, Copy)]
struct FlipFlop {
    next: Table,
    initial: Option<bool>,
    /// The value that `rst` gives it at once, if it does.
    forced: Option<bool>,
}

#[derive(Clone)]
struct Machine {
    flip_flops: [FlipFlop; BITS],
    output: Table,
}

fn look_up(table: Table, state: usize, inputs: usize) -> bool {
    table >> (state * INPUT_VALUES + inputs) & 1 == 1
}

impl Machine {
    /// Tables that are mostly 0 leave many states out of reach.
    fn random(rng: &mut Rng) -> Self {
        let flip_flops = [(); BITS].map(|()| FlipFlop {
            next: rng.u64(..) & rng.u64(..) & rng.u64(..),
            initial: (rng.u8(..4) > 0).then(|| rng.bool()),
            forced: (rng.u8(..4) == 0).then(|| rng.bool()),
        });
        Self {
            flip_flops,
            output: 1 << rng.u8(..64),
        }
    }

    /// Its flip-flops are called `prefix` and a number, and those in `inverted` hold the inverse.
    fn verilog(&self, prefix: &str, inverted: usize) -> String {
        let names: Vec<String> = (0..BITS)
            .rev()
            .map(|bit| format!("{prefix}{bit}"))
            .collect();
        let mut text = format!(
            "module top(input clk, rst, a, output y);
             wire [5:0] {prefix}_at = {{{{{}}} ^ 4'd{inverted}, a, rst}};
             wire [63:0] outputs = 64'd{}; assign y = outputs[{prefix}_at];\n",
            names.join(", "),
            self.output
        );

        for (bit, flip_flop) in self.flip_flops.iter().enumerate() {
            let flip = inverted >> bit & 1;
            let stored = |value: bool| usize::from(value) ^ flip;
            let name = format!("{prefix}{bit}");
            let start = flip_flop
                .initial
                .map(|value| format!("= {}", stored(value)));
            let reset = flip_flop.forced.map_or(")".into(), |value| {
                format!(", posedge rst) if (rst) {name} <= {}; else", stored(value))
            });

            writeln!(
                text,
                "reg {name} {}; wire [63:0] table{bit} = 64'd{};
                 always @(posedge clk{reset} {name} <= table{bit}[{prefix}_at] ^ 1'b{flip};",
                start.unwrap_or_default(),
                flip_flop.next
            )
            .unwrap();
        }
        text + "endmodule"
    }

    fn design(&self, prefix: &str, inverted: usize) -> Design {
        Design::from_verilog(&self.verilog(prefix, inverted)).unwrap()
    }

    fn state_from(&self, value: impl Fn(usize, &FlipFlop) -> bool) -> usize {
        let bits = self.flip_flops.iter().enumerate();
        bits.map(|(bit, it)| usize::from(value(bit, it)) << bit)
            .sum()
    }

    fn settled(&self, state: usize, inputs: usize) -> usize {
        self.state_from(|bit, it| {
            it.forced
                .filter(|_| inputs & 1 == 1)
                .unwrap_or(state >> bit & 1 == 1)
        })
    }

    fn output(&self, state: usize, inputs: usize) -> bool {
        look_up(self.output, self.settled(state, inputs), inputs)
    }

    fn next(&self, state: usize, inputs: usize) -> usize {
        let seen = self.settled(state, inputs);
        self.settled(
            self.state_from(|_, it| look_up(it.next, seen, inputs)),
            inputs,
        )
    }

    fn starts(&self) -> impl Iterator<Item = usize> {
        let started =
            |state: usize| self.state_from(|bit, it| it.initial.unwrap_or(state >> bit & 1 == 1));
        (0..1 << BITS).map(started)
    }
}

/// The first cycle in which `is_bad` can hold of the machines' outputs. They start in one state.
fn first_bad_cycle(
    machines: [&Machine; 2],
    has_reset: bool,
    is_bad: fn([bool; 2]) -> bool,
) -> Option<usize> {
    let step =
        |states: [usize; 2], inputs| [0, 1].map(|side| machines[side].next(states[side], inputs));
    let mut frontier: BTreeSet<[usize; 2]> = machines[0].starts().map(|state| [state; 2]).collect();
    if has_reset {
        frontier = frontier
            .into_iter()
            .flat_map(|states| [1, 3].map(|inputs| step(states, inputs)))
            .collect();
    }

    let mut seen = frontier.clone();
    for cycle in 0.. {
        let mut following = BTreeSet::new();
        for (states, inputs) in frontier
            .iter()
            .flat_map(|&states| (0..INPUT_VALUES).map(move |inputs| (states, inputs)))
        {
            if is_bad([0, 1].map(|side| machines[side].output(states[side], inputs))) {
                return Some(cycle);
            }
            following.extend(Some(step(states, inputs)).filter(|&next| seen.insert(next)));
        }

        if following.is_empty() {
            break;
        }
        frontier = following;
    }
    None
}

/// The cycle in which a proof's run ends.
fn last_cycle(proof: &Proof) -> Option<usize> {
    match proof {
        Proof::Holds => None,
        Proof::Fails(inputs) => {
            let run = inputs.run().unwrap();
            Some(run.cycles().len() - 1 - usize::from(run.has_reset()))
        }
        other => panic!("{other:?}"),
    }
}

#[test]
fn a_claim_fails_in_the_first_cycle_in_which_it_can() {
    let mut verdicts = BTreeSet::new();

    for seed in 0..seeds(150) {
        let mut rng = Rng::with_seed(seed);
        let machine = Machine::random(&mut rng);
        let design = machine.design("s", 0);
        let has_reset = rng.bool();
        let question = if has_reset {
            design.ask().reset("rst")
        } else {
            design.ask().reachable()
        };

        let expected = first_bad_cycle([&machine; 2], has_reset, |outputs| outputs[0]);
        let proof = question.prove("!y").unwrap();
        assert_eq!(last_cycle(&proof), expected, "seed {seed}");
        verdicts.insert(expected.map(|cycle| cycle.min(2)));

        if let Proof::Fails(inputs) = proof {
            let outputs = design.replay(inputs.run().unwrap()).unwrap();
            assert_eq!(outputs.last().unwrap().bits("y"), Some("1"), "seed {seed}");
        }
        if let Some(cycle @ 1..) = expected {
            let too_short = question.cycles(cycle - 1).prove("!y").unwrap();
            assert_eq!(too_short, Proof::Unknown(Limit::Cycles), "seed {seed}");
        }
    }
    assert_eq!(verdicts.len(), 4);
}

#[test]
fn a_changed_machine_differs_if_and_only_if_the_change_can_be_seen() {
    let mut verdicts = BTreeSet::new();

    for seed in 0..seeds(150) {
        let mut rng = Rng::with_seed(seed);
        let mut left = Machine::random(&mut rng);
        left.output = rng.u64(..);
        let mut right = left.clone();
        right.flip_flops[rng.usize(..BITS)].next ^= 1 << rng.u8(..64);

        let has_reset = rng.bool();
        let design = left.design("s", 0);
        let question = if has_reset {
            design.ask().reset("rst")
        } else {
            design.ask().reachable()
        };

        let expected = first_bad_cycle([&left, &right], has_reset, |[left, right]| left != right);
        let proof = question.equiv(&right.design("s", 0)).unwrap();
        assert_eq!(last_cycle(&proof), expected, "seed {seed}");
        verdicts.insert(expected.is_some());
    }
    assert_eq!(verdicts.len(), 2);
}

#[test]
fn plain_equiv_sees_through_names_and_inverters_and_is_never_wrong() {
    for seed in 0..seeds(100) {
        let mut rng = Rng::with_seed(seed);
        let mut left = Machine::random(&mut rng);
        left.output = rng.u64(..);
        for flip_flop in &mut left.flip_flops {
            flip_flop.initial.get_or_insert(false);
        }
        let design = left.design("s", 0);
        let inverted = rng.usize(..1 << BITS);

        let same = design.ask().equiv(&left.design("other", inverted)).unwrap();
        assert_eq!(same, Proof::Holds, "seed {seed}");

        let mut right = left.clone();
        right.flip_flops[rng.usize(..BITS)].next ^= 1 << rng.u8(..64);
        let differs =
            first_bad_cycle([&left, &right], false, |[left, right]| left != right).is_some();
        match design
            .ask()
            .equiv(&right.design("other", inverted))
            .unwrap()
        {
            Proof::Holds => assert!(!differs, "seed {seed}"),
            Proof::Fails(_) => assert!(differs, "seed {seed}"),
            other => assert!(!differs, "seed {seed}: {other:?}"),
        }
    }
}
