//! DRAT proofs, against the independent checker `rate`.

use crate::support::HARD;
use crate::support::random_verilog::RandomDesign;
use crate::support::{Scratch, shared};

fn is_verified(scratch: &Scratch, formula: &str, proof: &str) -> bool {
    let checked = scratch.run("rate", &["--skip-unit-deletions", formula, proof]);
    checked.status == 0 && checked.stdout.contains("s VERIFIED")
}

#[track_caller]
fn prove_and_check(scratch: &Scratch, command: &str, status: i32) {
    scratch
        .gatesat(&format!("{command} --proof out --timeout 100"))
        .expect(status);
    assert!(
        is_verified(scratch, "out/query.cnf", "out/proof.drat"),
        "{command}"
    );
}

#[test]
fn only_a_finished_run_leaves_a_proof() {
    let scratch = Scratch::of(HARD);
    let files = || {
        std::fs::read_dir(scratch.path().join("out"))
            .unwrap()
            .count()
    };
    for (unfinished, status) in [
        ("solve design.v --timeout 0.5", 3),
        ("prove design.v --that easy", 1),
    ] {
        scratch
            .gatesat("prove design.v --that 'easy == a[0]' --proof out")
            .expect(0);
        assert_eq!(files(), 2);
        scratch
            .gatesat(&format!("{unfinished} --proof out"))
            .expect(status);
        assert_eq!(files(), 0, "{unfinished}");
    }
}

#[test]
#[ignore = "needs rate and ABC"]
fn proofs_of_random_miters_are_verified() {
    for seed in 0..40 {
        let scratch = Scratch::of(RandomDesign::new(seed).text);
        scratch
            .gatesat("convert design.v --top top -o plain.aig")
            .expect(0);
        scratch.abc("read plain.aig; dc2; if -K 4; write_blif mapped.blif");
        prove_and_check(&scratch, "equiv design.v mapped.blif --left-top top", 0);
    }
}

#[test]
#[ignore = "needs rate"]
fn a_proof_is_refused_if_damaged_or_for_another_query() {
    let scratch = Scratch::of(
        "module top(input [5:0] a, b, output [11:0] p, q); assign p = a * b, q = b * a; endmodule",
    );
    prove_and_check(&scratch, "prove design.v --that 'p == q'", 0);
    let proof = scratch.read("out/proof.drat");
    let lines: Vec<_> = proof.lines().collect();
    scratch.write(
        "damaged.drat",
        [&lines[..lines.len() / 3], &lines[lines.len() - 2..]]
            .concat()
            .join("\n")
            + "\n",
    );
    assert!(!is_verified(&scratch, "out/query.cnf", "damaged.drat"));

    scratch
        .gatesat("convert design.v --require 'p != q + 1' -o other.cnf")
        .expect(0);
    assert!(!is_verified(&scratch, "other.cnf", "out/proof.drat"));
}

#[test]
#[ignore = "needs rate and the corpus"]
fn proofs_about_public_netlists_are_verified() {
    let (scratch, path) = (Scratch::new(), |name: &str| {
        format!("'{}'", shared(&format!("corpus/{name}")))
    });
    for name in ["iscas85/c2670.v", "epfl/router.v"] {
        prove_and_check(&scratch, &format!("solve {}", path(name)), 1);
    }
    for name in ["adder", "bar", "cavlc", "i2c", "priority", "router"] {
        prove_and_check(
            &scratch,
            &format!(
                "equiv {} {} --match position",
                path(&format!("epfl/{name}.v")),
                path(&format!("epfl/best/{name}.blif"))
            ),
            0,
        );
    }
}
