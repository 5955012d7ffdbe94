//! Constraints, claims, equivalence and counts.

use num_bigint::BigUint;
use serde_json::{Value, json};

use crate::support::{Scratch, gatesat, list, text};

/// The number that a string of bits stands for.
fn number(bits: &Value) -> u32 {
    u32::from_str_radix(text(bits), 2).unwrap()
}

#[test]
fn a_multiplier_factors() {
    let composite =
        gatesat("solve examples/mul.v --require 'p == 143 && a > 1 && b > 1' --format json");
    let output = &composite.expect(0).json()["outputs"][0];
    let witness = &output["witness"];
    assert_eq!(output["name"], "require");
    assert_eq!(number(&witness["a"]) * number(&witness["b"]), 143);

    // 251 is prime.
    gatesat("solve examples/mul.v --require 'p == 251' --require 'a > 1 && b > 1'").expect(1);
}

#[test]
fn constraints_narrow_the_verdicts() {
    let run = gatesat(
        "solve examples/adder.v --require 'a > 127 && b > 127' --output sum[8] --output sum[0] \
         --format json",
    );

    let outputs = &run.expect(0).json()["outputs"];
    assert_eq!(outputs[0]["verdict"], "tautology");
    assert_eq!(outputs[1]["verdict"], "satisfiable");
    assert!(number(&outputs[1]["falsifier"]["a"]) > 127);
}

#[test]
fn prove_holds_or_gives_a_counterexample() {
    let held = gatesat("prove examples/adder.v --that 'sum == a + b' --format json");
    assert_eq!(held.expect(0).json()["verdict"], "holds");
    gatesat("prove examples/adder.v --that 'stage[3].add.both <= carry[4]'").expect(0);

    let failed = gatesat("prove examples/lookahead.v --that 'sum == a + b' --format json");
    let counterexample = &failed.expect(1).json()["counterexample"];
    let a = number(&counterexample["a"]);
    let b = number(&counterexample["b"]);

    let computed = gatesat(&format!(
        "eval examples/lookahead.v --set a={a} --set b={b} --format json"
    ));
    assert_ne!(number(&computed.json()["outputs"]["sum"]), a + b);
}

#[track_caller]
fn assert_reports_conflict(command: &str, status: i32) {
    let run = gatesat(&format!(
        "{command} --require 'a > 9' --require 'a < 3' --format json"
    ));
    assert_eq!(
        run.expect(status).codes(),
        ["conflicting-constraints"],
        "{command}"
    );
}

#[test]
fn nothing_passes_under_conflicting_constraints() {
    assert_reports_conflict("prove examples/adder.v --that 0", 2);
    assert_reports_conflict("equiv examples/adder.v examples/lookahead.v", 2);
    assert_reports_conflict("solve examples/adder.v --output sum", 1);
    assert_reports_conflict("count examples/adder.v", 0);
}

#[test]
fn equiv_finds_the_planted_bug_and_only_it() {
    let run = gatesat("equiv examples/adder.v examples/lookahead.v --all-outputs --format json");
    let result = run.expect(1).json();

    let not_equivalent: Vec<_> = list(&result["outputs"])
        .iter()
        .filter(|output| output["verdict"] != "equivalent")
        .map(|output| text(&output["name"]))
        .collect();
    assert_eq!(not_equivalent, ["sum[7]"]);
    assert_eq!(result["differing"], json!(["sum[7]"]));
    assert_eq!(result["match"], "name");

    gatesat("equiv examples/adder.v examples/lookahead.v --require 'a[3:0] == 0'").expect(0);
}

#[test]
fn inner_names_are_not_assumed_equal() {
    let design = |gate| {
        format!(
            "module top(input a, b, output y);
               wire t;
               {gate} (t, a, b);
               buf (y, t);
             endmodule"
        )
    };

    let scratch = Scratch::of(design("and")).with("other.v", design("or"));
    scratch.gatesat("equiv design.v other.v").expect(1);
}

#[test]
fn flip_flops_match_by_instance_or_net() {
    let design = |flip_flop: &str| {
        format!(
            "module top(input clock, d, output y);
               wire held;
               {flip_flop}
               not (y, held);
             endmodule"
        )
    };
    let scratch = Scratch::of(design(r"\$_DFF_P_ ff1(.C(clock), .D(d), .Q(held));"))
        .with(
            "renamed.v",
            design(r"\$_DFF_P_ ff2(.C(clock), .D(d), .Q(held));"),
        )
        .with(
            "falling.v",
            design(r"\$_DFF_N_ ff1(.C(clock), .D(d), .Q(held));"),
        )
        .with(
            "reset.v",
            design(r"\$_DFF_PP0_ ff1(.C(clock), .D(d), .R(d), .Q(held));"),
        )
        .with(
            "plain.bench",
            "INPUT(d)\nOUTPUT(y)\nheld = DFF(d)\ny = NOT(held)",
        );

    let assert_compares = |other: &str, status: i32| {
        let run = scratch
            .gatesat(&format!("equiv design.v {other}"))
            .expect(status);
        assert!(run.stdout.contains("any state"), "{other}");
    };
    assert_compares("renamed.v", 0);
    assert_compares("plain.bench", 0);
    assert_compares("falling.v", 1);
    assert_compares("reset.v", 1);
}

#[test]
fn counts_are_exact_at_any_width() {
    let queens = gatesat("count examples/queens.v --format json")
        .expect(0)
        .json();
    assert_eq!(queens["count"], "92");

    let count_on_wide_adder = |question| {
        gatesat(&format!(
            "count examples/adder.v --param WIDTH=100 {question} --format json"
        ))
    };

    // Only four of the 200 input bits matter to this.
    let low_bits = count_on_wide_adder("--require 'sum[1:0] == 3' --list 5")
        .expect(0)
        .json();
    let a_quarter = BigUint::from(1_u8) << 198_u8;
    assert_eq!(low_bits["count"], a_quarter.to_string());
    assert_eq!(low_bits["fraction"], "1/4");
    assert_eq!(list(&low_bits["solutions"]).len(), 5);

    // All of them matter to the carry, which 1 + 2 + ... + (2^100 - 1) pairs set.
    let carry = count_on_wide_adder("--require sum[100] --list 2")
        .expect(0)
        .json();
    let words = BigUint::from(1_u8) << 100_u8;
    assert_eq!(
        carry["count"],
        (&words * (&words - 1_u8) / 2_u8).to_string()
    );
    assert_eq!(list(&carry["solutions"]).len(), 2);
}

#[test]
fn sums_and_comparisons_of_wide_words_are_counted() {
    let n = BigUint::from(1_u8) << 128_u8;
    let pairs_in_order = &n * (&n - 1_u8) / 2_u8;
    let sum_of_squares = (&n - 1_u8) * &n * (&n * 2_u8 - 1_u8) / 6_u8;

    for (expression, expected) in [
        ("a < b", &pairs_in_order * n.pow(2)),
        ("a + b == c", n.pow(3)),
        ("a + b + c == d", n.pow(3)),
        ("a - b > c + d", &pairs_in_order * n.pow(2)),
        ("a < b && c < d", pairs_in_order.pow(2)),
        ("(a > b ? a : b) < c", sum_of_squares * &n),
    ] {
        let scratch = Scratch::new();
        let design = format!(
            "module top(input [127:0] a, b, c, d, output y); assign y = {expression}; endmodule"
        );
        scratch.write("words.v", design);

        let result = scratch
            .gatesat("count words.v --format json")
            .expect(0)
            .json();
        assert_eq!(result["count"], expected.to_string(), "{expression}");
    }
}

#[test]
fn what_cannot_be_counted_still_has_solutions() {
    let result = gatesat("count tests/release/wide.v --list 2 --format json")
        .expect(3)
        .json();
    assert_eq!(result["count"], Value::Null);
    assert_eq!(list(&result["solutions"]).len(), 2);
}
