//! Constraints, proofs, equivalence, counts and reasons.

use serde_json::json;

use crate::support::{Scratch, gatesat, list, text};

fn number(value: &serde_json::Value) -> u32 {
    u32::from_str_radix(text(value), 2).unwrap()
}

#[test]
fn a_multiplier_factors() {
    let found =
        gatesat("solve examples/mul.v --require 'p == 143 && a > 1 && b > 1' --format json")
            .expect(0)
            .json();
    let output = &found["outputs"][0];
    assert_eq!(
        (
            &output["name"],
            number(&output["witness"]["a"]) * number(&output["witness"]["b"])
        ),
        (&json!("require"), 143)
    );
    gatesat("solve examples/mul.v --require 'p == 251' --require 'a > 1 && b > 1'").expect(1);
}

#[test]
fn constraints_narrow_the_verdicts() {
    let found =
        gatesat("solve examples/adder.v --require 'a > 127 && b > 127' --output sum[8] --output sum[0] --format json")
            .expect(0)
            .json();
    assert_eq!(
        [0, 1].map(|at| text(&found["outputs"][at]["verdict"])),
        ["tautology", "satisfiable"]
    );
    assert!(number(&found["outputs"][1]["falsifier"]["a"]) > 127);
}

#[test]
fn prove_holds_or_gives_a_counterexample() {
    assert_eq!(
        gatesat("prove examples/adder.v --that 'sum == a + b' --format json")
            .expect(0)
            .json()["verdict"],
        "holds"
    );
    gatesat("prove examples/adder.v --that 'stage[3].add.both <= carry[4]'").expect(0);
    let failed = gatesat("prove examples/lookahead.v --that 'sum == a + b' --format json")
        .expect(1)
        .json();
    let (a, b) = (
        number(&failed["counterexample"]["a"]),
        number(&failed["counterexample"]["b"]),
    );
    let computed = gatesat(&format!(
        "eval examples/lookahead.v --set a={a} --set b={b} --format json"
    ))
    .json();
    assert_ne!(number(&computed["outputs"]["sum"]), a + b);
}

#[test]
fn nothing_passes_under_conflicting_constraints() {
    let conflict = "--require 'a > 9' --require 'a < 3' --format json";
    for (command, status) in [
        ("prove examples/adder.v --that 0", 2),
        ("equiv examples/adder.v examples/lookahead.v", 2),
        ("solve examples/adder.v --output sum", 1),
        ("count examples/adder.v", 0),
    ] {
        assert_eq!(
            gatesat(&format!("{command} {conflict}"))
                .expect(status)
                .codes(),
            ["conflicting-constraints"],
            "{command}"
        );
    }
}

#[test]
fn equiv_finds_the_planted_bug_and_only_it() {
    let all = gatesat("equiv examples/adder.v examples/lookahead.v --all-outputs --format json")
        .expect(1)
        .json();
    let different: Vec<_> = list(&all["outputs"])
        .iter()
        .filter(|output| output["verdict"] != "equivalent")
        .map(|output| text(&output["name"]))
        .collect();
    assert_eq!(
        (different, &all["differing"], &all["match"]),
        (vec!["sum[7]"], &json!(["sum[7]"]), &json!("name"))
    );
    gatesat("equiv examples/adder.v examples/lookahead.v --require 'a[3:0] == 0'").expect(0);
}

#[test]
fn inner_names_are_not_assumed_equal() {
    let design = |gate| {
        format!("module top(input a, b, output y); wire t; {gate} (t, a, b); buf (y, t); endmodule")
    };
    Scratch::of(design("and"))
        .with("other.v", design("or"))
        .gatesat("equiv design.v other.v")
        .expect(1);
}

#[test]
fn flip_flops_match_by_instance_or_net() {
    let cell = |body: &str| {
        format!("module top(input clock, d, output y); wire held; {body} not (y, held); endmodule")
    };
    let scratch = Scratch::of(cell("\\$_DFF_P_ ff1(.C(clock), .D(d), .Q(held));"))
        .with(
            "renamed.v",
            cell("\\$_DFF_P_ ff2(.C(clock), .D(d), .Q(held));"),
        )
        .with(
            "falling.v",
            cell("\\$_DFF_N_ ff1(.C(clock), .D(d), .Q(held));"),
        )
        .with(
            "reset.v",
            cell("\\$_DFF_PP0_ ff1(.C(clock), .D(d), .R(d), .Q(held));"),
        )
        .with(
            "plain.bench",
            "INPUT(d)\nOUTPUT(y)\nheld = DFF(d)\ny = NOT(held)",
        );
    for (other, status) in [
        ("renamed.v", 0),
        ("plain.bench", 0),
        ("falling.v", 1),
        ("reset.v", 1),
    ] {
        assert!(
            scratch
                .gatesat(&format!("equiv design.v {other}"))
                .expect(status)
                .stdout
                .contains("any state"),
            "{other}"
        );
    }
}

#[test]
fn counts_are_exact_at_any_width() {
    assert_eq!(
        gatesat("count examples/queens.v --format json")
            .expect(0)
            .json()["count"],
        "92"
    );
    let wide = gatesat(
        "count examples/adder.v --param WIDTH=100 --require 'sum[1:0] == 3' --list 5 --format json",
    )
    .expect(0)
    .json();
    assert_eq!(
        (text(&wide["count"]), text(&wide["fraction"])),
        (
            &*(num_bigint::BigUint::from(1_u8) << 198_u8).to_string(),
            "1/4"
        )
    );
    assert_eq!(list(&wide["solutions"]).len(), 5);
    let out_of_reach = gatesat(
        "count examples/adder.v --param WIDTH=100 --require sum[100] --list 2 --format json",
    )
    .expect(3);
    assert_eq!(
        (
            &out_of_reach.json()["count"],
            list(&out_of_reach.json()["solutions"]).len()
        ),
        (&json!(null), 2)
    );
}

#[test]
fn why_shows_where_x3_meets_its_negation() {
    let found = gatesat("solve examples/formula3.v --output y4 --why --format json")
        .expect(1)
        .json();
    let mut lines: Vec<_> = list(&found["outputs"][0]["why"]["labels"])
        .iter()
        .map(|label| label["line"].as_u64().unwrap())
        .collect();
    lines.sort_unstable();
    assert_eq!(lines, [4, 5, 6, 7]);
}

/// With every gate outside the core made a free input, the output is still constant, and with any
/// one of the core's gates made free as well, it is not.
#[test]
fn each_core_is_unsatisfiable_by_itself_and_minimal() {
    let mut cores = 0;
    for seed in 0..250 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut gate = |at: usize| {
            format!(
                "{} (n{at}, n{}, n{});",
                ["and", "or", "nand", "nor", "xor"][rng.usize(..5)],
                rng.usize(at.saturating_sub(4)..at),
                rng.usize(..at)
            )
        };
        let gates: Vec<_> = (3..16).map(&mut gate).collect();
        let solve = |kept: &dyn Fn(usize) -> bool| {
            let lines: Vec<_> = gates
                .iter()
                .enumerate()
                .map(|(at, gate)| {
                    if kept(at) {
                        gate.clone()
                    } else {
                        format!("assign n{} = free[{at}];", at + 3)
                    }
                })
                .collect();
            let design = format!(
                "module top(input n0, n1, n2, input [12:0] free, output n15);\n{}\nendmodule",
                lines.join("\n")
            );
            Scratch::of(design)
                .gatesat("solve design.v --why --format json")
                .json()["outputs"][0]
                .take()
        };
        let whole = solve(&|_| true);
        if whole["verdict"] != "satisfiable" {
            let core: Vec<_> = list(&whole["why"]["labels"])
                .iter()
                .map(|label| label["line"].as_u64().unwrap() as usize - 2)
                .collect();
            assert_eq!(
                solve(&|at| core.contains(&at))["verdict"],
                whole["verdict"],
                "seed {seed}"
            );
            for &dropped in &core {
                assert_eq!(
                    solve(&|at| at != dropped && core.contains(&at))["verdict"],
                    "satisfiable",
                    "seed {seed}"
                );
            }
            cores += 1;
        }
    }
    assert!(cores > 30, "{cores}");
}
