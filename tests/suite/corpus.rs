//! The public netlists in `../shared`, against the answers that come with them.

use fastrand::Rng;

use crate::support::corpus::{corpus, shared, suite};
use crate::support::{Scratch, files_in, gatesat, list, text};

const NETLIST_EXTENSIONS: [&str; 5] = [".v", ".aig", ".aag", ".blif", ".bench"];

/// The cells of the netlists in the folder `sky130`.
const SKY130_LIBRARY: &str = "sky130/sky130hd_tt.lib.gz";

#[test]
#[ignore = "needs the corpus"]
fn every_netlist_is_read() {
    let library = corpus(SKY130_LIBRARY);
    let mut netlists_read = 0;

    for path in files_in(corpus("")) {
        let path = path.display().to_string();
        if !NETLIST_EXTENSIONS
            .iter()
            .any(|extension| path.ends_with(extension))
        {
            continue;
        }

        let mut command = format!("stats '{path}'");
        if path.contains("sky130") {
            command += &format!(" --lib '{library}'");
        }
        let run = gatesat(&command);

        // AIGER's liveness properties have no meaning in a combinational circuit, and are refused.
        let has_liveness = run.stderr.contains("justice and fairness");
        assert!(run.status == 0 || has_liveness, "{path}: {}", run.stderr);
        netlists_read += 1;
    }
    assert!(netlists_read > 100);
}

#[test]
#[ignore = "needs the corpus"]
fn the_constant_outputs_are_those_that_abc_finds() {
    for row in suite("outputs.tsv") {
        let netlist = &row["netlist"];
        let result = gatesat(&format!("solve '{}' --format json", corpus(netlist))).json();

        let outputs = list(&result["outputs"]);
        let count = |verdict| {
            outputs
                .iter()
                .filter(|output| output["verdict"] == verdict)
                .count()
        };
        assert_eq!(outputs.len().to_string(), row["outputs"], "{netlist}");
        assert_eq!(
            count("contradiction").to_string(),
            row["contradictions"],
            "{netlist}"
        );
        assert_eq!(
            count("tautology").to_string(),
            row["tautologies"],
            "{netlist}"
        );
        assert_eq!(count("unknown"), 0, "{netlist}");
    }
}

#[test]
#[ignore = "needs the corpus"]
fn a_million_levels_are_solved() {
    let scratch = Scratch::new();
    let generator = shared("tools/big_netlist.py");
    let generated = scratch.run("python3", &[&generator, "1000000", "chain"]);
    scratch.write("design.v", generated.expect(0).stdout);

    let result = scratch.gatesat("solve design.v --format json").json();
    let settled = list(&result["outputs"])
        .iter()
        .filter(|output| output["verdict"] != "unknown");
    assert_eq!(settled.count(), 64);
}

#[test]
#[ignore = "needs the corpus"]
fn mapped_netlists_equal_their_originals() {
    let library = corpus(SKY130_LIBRARY);
    for original in [
        "iscas85/c880",
        "iscas85/c6288",
        "iscas85/c7552",
        "iscas89/s27",
    ] {
        let (_folder, name) = original.split_once('/').unwrap();
        let mapped = corpus(&format!("sky130/{name}_mapped.v"));
        let original = corpus(&format!("{original}.v"));

        let command = format!("equiv '{original}' '{mapped}' --lib '{library}' --timeout 100");
        gatesat(&command).expect(0);
    }
}

#[test]
#[ignore = "needs the corpus and Icarus Verilog"]
fn icarus_confirms_each_difference() {
    for row in suite("equiv.tsv") {
        if row["expected"] != "different" {
            continue;
        }
        let name = &row["name"];
        let left = corpus(&row["left"]);
        let right = corpus(&row["right"]);
        let matching = &row["match"];

        let scratch = Scratch::new();
        let command = format!(
            "equiv '{left}' '{right}' --match {matching} --testbench bench.v --timeout 100"
        );
        scratch.gatesat(&command).expect(1);

        // The bench expects the left design's values, or with `RIGHT` defined, the right one's.
        assert!(
            scratch.icarus(&[&left, "bench.v"]).starts_with("PASS"),
            "{name}"
        );
        assert!(
            scratch
                .icarus(&["-DRIGHT", &right, "bench.v"])
                .starts_with("PASS"),
            "{name}"
        );
        assert!(
            scratch.icarus(&[&right, "bench.v"]).starts_with("FAIL"),
            "{name}"
        );
    }
}

#[test]
#[ignore = "needs the corpus"]
fn approximate_circuits_have_their_published_errors() {
    for row in suite("errors.tsv") {
        let design = corpus(&row["netlist"]);
        let worst_error: i32 = row["worst_error"].parse().unwrap();

        // Adding 0 widens the expression to 32 bits, so that the exact result loses none.
        let exact = format!("(A {} B) + 0", row["exact_operator"]);
        let counted = gatesat(&format!(
            "count '{design}' --require 'O != {exact}' --format json"
        ));
        assert_eq!(
            text(&counted.expect(0).json()["count"]),
            row["wrong_inputs"]
        );

        let error = format!("(O > ({exact}) ? O - ({exact}) : ({exact}) - O)");
        let prove_error_below =
            |bound| gatesat(&format!("prove '{design}' --that '{error} < {bound}'"));
        prove_error_below(worst_error + 1).expect(0);
        prove_error_below(worst_error).expect(1);
    }
}

/// Inverts one AND gate of a BENCH netlist, but only when 40 of the inputs have certain values.
fn with_rare_fault(netlist: &str, seed: u64) -> String {
    let inputs: Vec<_> = netlist
        .lines()
        .filter_map(|line| line.strip_prefix("INPUT(")?.strip_suffix(')'))
        .collect();
    let gates: Vec<_> = netlist
        .lines()
        .filter(|line| line.contains(" = AND("))
        .collect();

    let mut rng = Rng::with_seed(seed);
    let gate = gates[rng.usize(..gates.len())];
    let trigger = rng.choose_multiple(inputs, 40);

    let (net, function) = gate.split_once(" = ").unwrap();
    let ones = trigger[..20].join(", ");
    let zeros = trigger[20..].join(", ");
    let faulty_gate = format!(
        "was = {function}\n\
         ones = AND({ones})\n\
         zeros = NOR({zeros})\n\
         rare = AND(ones, zeros)\n\
         {net} = XOR(was, rare)"
    );
    netlist.replace(gate, &faulty_gate)
}

/// ABC restructures a netlist in which one gate has been made to differ on very few inputs.
#[test]
#[ignore = "needs the corpus and ABC"]
fn planted_faults_get_abc_s_verdict() {
    let mut equivalent = 0;
    let mut different = 0;

    for name in [
        "iscas85/c880.v",
        "iscas85/c2670.v",
        "iscas85/c5315.v",
        "iscas85/c7552.v",
        "epfl/i2c.v",
        "epfl/max.v",
        "epfl/priority.v",
    ] {
        let scratch = Scratch::new();
        scratch
            .gatesat(&format!("convert '{}' -o good.bench", corpus(name)))
            .expect(0);
        let good = scratch.read("good.bench");

        for seed in 0..6 {
            // The first turn has no fault, so that each netlist gives an equivalent pair too.
            let bad = if seed == 0 {
                good.clone()
            } else {
                with_rare_fault(&good, seed)
            };
            scratch.write("bad.bench", bad);
            scratch.abc("read bad.bench; strash; dc2; dch; if -K 5; write_blif bad.blif");

            let abc_verdict = scratch.abc("cec good.bench bad.blif");
            let run = scratch.gatesat("equiv good.bench bad.blif --timeout 100");
            if abc_verdict.contains("Networks are equivalent") {
                run.expect(0);
                equivalent += 1;
            } else {
                run.expect(1);
                different += 1;
            }
        }
    }

    assert!(equivalent >= 7, "{equivalent}");
    assert!(different >= 7, "{different}");
}

#[test]
#[ignore = "needs the corpus"]
fn the_counts_of_the_suite_are_right() {
    for row in suite("counts.tsv") {
        let (netlist, output) = (corpus(&row["netlist"]), &row["output"]);
        let run = gatesat(&format!(
            "count '{netlist}' --output {output} --format json"
        ));
        assert_eq!(run.expect(0).json()["count"], row["count"], "{netlist}");
    }
}
