//! DRAT proofs, against the independent checker `rate`.

use crate::support::corpus::corpus;
use crate::support::random_verilog::RandomDesign;
use crate::support::{HARD, Scratch};

fn is_verified(scratch: &Scratch, formula: &str, proof: &str) -> bool {
    let checked = scratch.run("rate", &["--skip-unit-deletions", formula, proof]);
    checked.status == 0 && checked.stdout.contains("s VERIFIED")
}

/// Runs a command that must end with this status, and leave a valid proof in the folder `out`.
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

/// Runs a command that has nothing to prove, in a folder that holds an earlier proof.
#[track_caller]
fn assert_removes_the_old_proof(scratch: &Scratch, command: &str, status: i32) {
    let proof_files = || {
        std::fs::read_dir(scratch.path().join("out"))
            .unwrap()
            .count()
    };

    scratch
        .gatesat("prove design.v --that 'easy == a[0]' --proof out")
        .expect(0);
    assert_eq!(proof_files(), 2);

    scratch
        .gatesat(&format!("{command} --proof out"))
        .expect(status);
    assert_eq!(proof_files(), 0, "{command}");
}

#[test]
fn only_a_finished_run_leaves_a_proof() {
    let scratch = Scratch::of(HARD);
    assert_removes_the_old_proof(&scratch, "solve design.v --timeout 0.5", 3);
    assert_removes_the_old_proof(&scratch, "prove design.v --that easy", 1);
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

/// The first third of a proof, and the two lines that conclude it.
fn without_middle(proof: &str) -> String {
    let lines: Vec<_> = proof.lines().collect();
    let start = &lines[..lines.len() / 3];
    let conclusion = &lines[lines.len() - 2..];
    [start, conclusion].concat().join("\n") + "\n"
}

#[test]
#[ignore = "needs rate"]
fn a_proof_is_refused_if_damaged_or_for_another_query() {
    let scratch = Scratch::of(
        "module top(input [5:0] a, b, output [11:0] p, q);
           assign p = a * b, q = b * a;
         endmodule",
    );
    prove_and_check(&scratch, "prove design.v --that 'p == q'", 0);

    scratch.write(
        "damaged.drat",
        without_middle(&scratch.read("out/proof.drat")),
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
    let scratch = Scratch::new();

    // Each of these has an output that is always 0.
    for name in ["iscas85/c2670.v", "epfl/router.v"] {
        prove_and_check(&scratch, &format!("solve '{}'", corpus(name)), 1);
    }

    for name in ["adder", "bar", "cavlc", "i2c", "priority", "router"] {
        let original = corpus(&format!("epfl/{name}.v"));
        let optimised = corpus(&format!("epfl/best/{name}.blif"));
        let command = format!("equiv '{original}' '{optimised}' --match position");
        prove_and_check(&scratch, &command, 0);
    }
}
