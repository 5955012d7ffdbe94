//! Plain `equiv` on designs whose flip-flops do not simply share their names.

use serde_json::{Value, json};

use super::{compare, module};
use crate::support::{Scratch, list};

/// A machine of four states, with the code of each.
fn detector(name: &str, width: usize, codes: [u8; 4]) -> String {
    let [idle, one, two, done] = codes;
    format!(
        "reg [{}:0] {name}; assign y = {name} == {done};
         always @(posedge clk) if (rst) {name} <= {idle}; else case ({name})
           {idle}: {name} <= a ? {one} : {idle};  {one}: {name} <= a ? {one} : {two};
           {two}: {name} <= a ? {done} : {idle};  default: {name} <= a ? {one} : {two};
         endcase",
        width - 1
    )
}

#[track_caller]
fn assert_assumes(left: &str, right: &str, assumption: &Value) {
    let result = compare(left, right, "").expect(0).json();
    assert!(
        list(&result["assumptions"]).contains(assumption),
        "{result}"
    );
}

#[test]
fn flip_flops_may_be_renamed_inverted_merged_constant_or_unused() {
    let left = "reg p, q, zero, spare; assign y = p & b | q & !b | zero;
        always @(posedge clk) begin p <= a; q <= a; zero <= 0; spare <= b ^ spare; end";
    let right = "reg stored; always @(posedge clk) stored <= !a; assign y = !stored;";

    for assumption in [
        json!({"kind": "pair", "left": "p", "right": "stored", "inverted": true}),
        json!({"kind": "merged", "side": "left", "name": "q", "with": "p", "inverted": false}),
        json!({"kind": "constant", "side": "left", "name": "zero", "value": "0"}),
    ] {
        assert_assumes(left, right, &assumption);
    }
}

#[test]
fn the_names_that_tools_give_their_cells_pair_them_for_any_state() {
    let left = "reg [1:0] r; always @(posedge clk) r <= {a, r[1] & b}; assign y = r[0] & rst;";

    for [low, high] in [["\\r_reg[0] ", "\\r_reg[1] "], ["r_reg_0_", "r_reg_1_"]] {
        let right = |gate: &str| {
            format!(
                "\\$_DFF_P_ {high}(.C(clk), .D(a), .Q(n1)); {gate} (n2, n1, b);
                 \\$_DFF_P_ {low}(.C(clk), .D(n2), .Q(n3)); and (y, n3, rst);"
            )
        };
        compare(left, &right("and"), "").expect(0);

        let result = compare(left, &right("or"), "").expect(1).json();
        assert_eq!(result["differing"], json!(["r$next[0]"]));
        assert!(result["hint"].as_str().unwrap().contains("--reset"));
    }
}

#[test]
fn generated_names_never_make_a_difference() {
    let pipeline = |first: &str, second: &str| {
        format!(
            "reg {first}, {second}; assign y = {second} ^ b;
                 always @(posedge clk) begin {first} <= a; {second} <= {first}; end"
        )
    };

    for [one, two] in [["_1_", "_2_"], ["n1", "n2"], ["lo0", "lo1"]] {
        compare(&pipeline(one, two), &pipeline(two, one), "").expect(0);
    }
}

#[test]
fn a_state_machine_may_be_recoded() {
    let binary = detector("s", 2, [0, 1, 2, 3]);
    let one_hot = detector("s", 4, [2, 8, 1, 4]);
    let decoder = json!({"kind": "pair", "left": "s == 2'b11", "right": "s[2]", "inverted": false});

    assert_assumes(&binary, &one_hot, &decoder);
    compare(&one_hot, &binary, "").expect(0);
    compare(&binary, &detector("g", 2, [0, 1, 3, 2]), "").expect(0);
}

#[test]
fn a_flip_flop_may_hold_a_function_of_the_other_design_s() {
    let before =
        "reg p, q; always @(posedge clk) begin p <= a; q <= rst; end assign y = p & q & b;";
    let after = "reg both; always @(posedge clk) both <= a & rst; assign y = both & b;";

    compare(before, after, "").expect(0);
    compare(after, before, "").expect(0);
    compare(before, &after.replace("a & rst", "a | rst"), "").expect(1);
}

#[test]
fn a_flip_flop_that_only_the_left_design_needs_is_among_the_assumptions() {
    let shared = "reg p, q; always @(posedge clk) begin p <= a; q <= b; end";
    let left =
        format!("{shared} reg r; always @(posedge clk) r <= a & b; assign y = rst ? r : p ^ q;");
    let right = format!("{shared} wire both = p & q; assign y = rst ? both : p ^ q;");

    assert_assumes(
        &left,
        &right,
        &json!({"kind": "pair", "left": "r", "right": "both", "inverted": false}),
    );
}

#[test]
fn namesakes_are_compared_in_any_state() {
    let binary = detector("s", 2, [0, 1, 2, 3]);
    let gray = detector("s", 2, [0, 1, 3, 2]);

    compare(&binary, &gray, "").expect(1);
    compare(&binary, &gray, "--reset rst").expect(0);
}

#[test]
fn a_pairing_that_fails_is_unknown_and_says_what_is_left() {
    let design = |state: &str| {
        format!("module top(input clk, a, b, output y, z); assign z = a & b; {state} endmodule")
    };
    let before =
        "reg p, q; always @(posedge clk) begin p <= p ^ a; q <= q ^ b; end assign y = p & q;";
    let after = "reg r; always @(posedge clk) r <= r ^ a ^ b; assign y = r;";

    let result = Scratch::of(design(before))
        .with("right.v", design(after))
        .gatesat("equiv design.v right.v --format json");
    let expected = json!({"left": ["p", "q"], "right": ["r"], "proved": ["z"]});
    assert_eq!(result.expect(3).json()["unpaired"], expected);
}

#[test]
fn no_assumption_contradicts_a_declared_value() {
    let left =
        |start: u8| format!("reg q = {start}; always @(posedge clk) q <= 0; assign y = q | a;");

    compare(&left(0), "assign y = a;", "").expect(0);
    let result = compare(&left(1), "assign y = a;", "").expect(1).json();
    assert_eq!(result["run"]["start"], json!({"q": "1"}));
}

#[test]
fn a_declared_value_is_not_met_by_taking_the_left_design_for_x() {
    let left = "reg [1:0] s; assign y = s[1];
        always @(posedge clk) s <= rst ? 0 : s == 0 ? (a ? 2'bx : 1) : s == 1 ? 2 : 0;";
    let right = |start: &str| {
        format!(
            "reg [2:0] t {start}; assign y = t[2] | t == 0; always @(posedge clk) t <= rst ? 1 : {{t[1:0], t[2]}};"
        )
    };

    compare(left, &right("= 1"), "").expect(0);
    compare(left, &right("= 0"), "").expect(3);
}

#[test]
fn designs_are_not_equivalent_for_standing_still() {
    let feedback =
        "reg [2:0] r; always @(posedge clk) r <= {r[1:0], r[2] ^ r[1]}; assign y = r[0] & a;";
    compare(feedback, "assign y = 0;", "").expect(3);

    let flag = |name: &str, input: &str| {
        format!(
            "reg {name}; always @(posedge clk) {name} <= {name} & {input}; assign y = {name} & rst;"
        )
    };
    compare(&flag("p", "a"), &flag("q", "b"), "").expect(3);

    let product = |name: &str, factor: u8| {
        format!(
            "module top(input clk, e, input [31:0] address, output [7:0] y);
             reg [7:0] {name}; assign y = e ? {name} : 0;
             always @(posedge clk) if (address == 4096) {name} <= {name} * {factor}; endmodule"
        )
    };
    let scratch = Scratch::of(product("p", 3)).with("right.v", product("q", 5));
    scratch.gatesat("equiv design.v right.v").expect(3);
}

#[test]
fn only_a_register_that_nothing_computes_is_assumed_to_hold_an_x() {
    let register = |value: &str| {
        format!("reg p; always @(posedge clk) p <= a ? 1'bx : {value}; assign y = p;")
    };

    compare(&register("p"), "assign y = b;", "").expect(0);
    compare(&register("p ^ b"), "assign y = b;", "").expect(3);

    let machine = "reg [2:0] s; assign y = s < 3 ? s[1] : 1'bx;
        always @(posedge clk) case (s) 0: s <= a; 1: s <= 2; 2: s <= 0; default: s <= 'bx; endcase";
    compare(machine, "assign y = a;", "").expect(3);
}

#[test]
fn a_word_that_is_always_x_is_not_said_to_have_none_of_its_codes() {
    let left = "reg [1:0] q; always @(posedge clk) q <= {rst ? 1'b0 : 1'bx, 1'bx}; assign y = ^q;";
    let right = "reg p; always @(posedge clk) p <= a; assign y = p;";

    let result = compare(left, right, "").expect(0).json();
    let unconditional =
        json!({"kind": "constant", "side": "left", "name": "q == 2'b00", "value": "0"});
    assert!(
        !list(&result["assumptions"]).contains(&unconditional),
        "{result}"
    );
}

#[test]
fn a_constraint_may_not_read_a_register_that_holds_an_x() {
    let left = "reg p = 0, q = 0; always @(posedge clk) begin q <= a ? 1'bx : 0; p <= a; end assign y = p;";

    for options in ["--require q==p", "--require q==p --reachable"] {
        let refusal = compare(left, "assign y = 0;", options).expect(2);
        assert!(refusal.codes().contains(&"unknown-value".into()));
    }
    let claim =
        Scratch::of(module(left)).gatesat("prove design.v --reachable --require !q --that !y");
    claim.expect(2);
}

#[test]
fn pairing_by_function_keeps_clocks_and_controls_apart() {
    let stage = |name: &str, events: &str| {
        format!(
            "reg {name}, {name}_spare; assign y = {name} & b;
                 always @({events}) if (rst) {name} <= 0; else {name} <= a;"
        )
    };
    let left = stage("p", "posedge clk, posedge rst") + "always @(negedge b) p_spare <= a;";

    compare(&left, &stage("q", "posedge clk, posedge rst"), "").expect(0);
    for events in [
        "negedge clk, posedge rst",
        "posedge clk",
        "posedge b, posedge rst",
    ] {
        assert_ne!(
            compare(&left, &stage("q", events), "").status,
            0,
            "{events}"
        );
    }
}

#[test]
fn an_x_in_a_register_is_a_dont_care_there_too() {
    let left = "reg p, spare; always @(posedge clk) begin p <= b ? a : 1'bx; spare <= a; end assign y = p;";
    let right = |next: &str| format!("reg p; always @(posedge clk) p <= {next}; assign y = p;");

    for options in ["", "--reachable"] {
        compare(left, &right("b ? a : rst"), options).expect(0);
        compare(left, &right("b ? rst : a"), options).expect(1);
    }
}

#[test]
fn a_proof_is_refused_where_it_cannot_cover_the_pairing() {
    let scratch = Scratch::of(module("reg p; always @(posedge clk) p <= 0; assign y = p;"))
        .with("right.v", module("assign y = 0;"));

    let refusal = scratch
        .gatesat("equiv design.v right.v --proof out")
        .expect(2);
    assert!(
        refusal.stderr.contains("`--proof` cannot cover"),
        "{}",
        refusal.stderr
    );
}
