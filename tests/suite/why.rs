//! The unsat cores that `--why` shows.

use fastrand::Rng;
use serde_json::Value;

use crate::support::{Scratch, gatesat, list};

/// The line of each gate in the core of an output.
fn core_lines(output: &Value) -> Vec<usize> {
    let labels = list(&output["why"]["labels"]);
    labels
        .iter()
        .map(|label| label["line"].as_u64().unwrap() as usize)
        .collect()
}

#[test]
fn why_shows_where_x3_meets_its_negation() {
    let run = gatesat("solve examples/formula3.v --output y4 --why --format json");

    let mut lines = core_lines(&run.expect(1).json()["outputs"][0]);
    lines.sort_unstable();
    assert_eq!(lines, [4, 5, 6, 7]);
}

/// Random gates on the nets `n0` to `n15`. The first three are inputs, and the last is the output.
struct RandomCircuit {
    /// The statement of each gate, from that which drives `n3` onwards.
    gates: Vec<String>,
}

impl RandomCircuit {
    const INPUTS: usize = 3;
    const NETS: usize = 16;
    /// The header takes line 1, and then each gate has a line.
    const FIRST_GATE_LINE: usize = 2;

    fn new(seed: u64) -> Self {
        let mut rng = Rng::with_seed(seed);
        let mut gates = Vec::new();
        for net in Self::INPUTS..Self::NETS {
            let kind = ["and", "or", "nand", "nor", "xor"][rng.usize(..5)];
            // With one recent operand, most gates are in the cone of the output.
            let recent = rng.usize(net.saturating_sub(4)..net);
            let any = rng.usize(..net);
            gates.push(format!("{kind} (n{net}, n{recent}, n{any});"));
        }
        Self { gates }
    }

    /// What `solve --why` says of the output, with a free input in place of each gate whose line is
    /// not kept.
    fn solve(&self, is_kept: impl Fn(usize) -> bool) -> Value {
        let mut design =
            String::from("module top(input n0, n1, n2, input [12:0] free, output n15);\n");
        for (index, gate) in self.gates.iter().enumerate() {
            if is_kept(Self::FIRST_GATE_LINE + index) {
                design += &format!("{gate}\n");
            } else {
                design += &format!("assign n{} = free[{index}];\n", Self::INPUTS + index);
            }
        }
        design += "endmodule";

        let run = Scratch::of(design).gatesat("solve design.v --why --format json");
        run.json()["outputs"][0].take()
    }
}

/// With every gate outside the core made a free input, the output is still constant, and with any
/// one of the core's gates made free as well, it is not.
#[test]
fn each_core_is_unsatisfiable_by_itself_and_minimal() {
    let mut cores = 0;

    for seed in 0..250 {
        let circuit = RandomCircuit::new(seed);
        let whole = circuit.solve(|_| true);
        if whole["verdict"] == "satisfiable" {
            continue;
        }
        cores += 1;

        let core = core_lines(&whole);
        let core_alone = circuit.solve(|line| core.contains(&line));
        assert_eq!(core_alone["verdict"], whole["verdict"], "seed {seed}");

        for &dropped in &core {
            let smaller = circuit.solve(|line| line != dropped && core.contains(&line));
            assert_eq!(smaller["verdict"], "satisfiable", "seed {seed}");
        }
    }
    assert!(cores > 30, "{cores}");
}
