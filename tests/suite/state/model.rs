//! What is kept of a flip-flop: its initial value, its kind, its controls and its pins.

use super::{compare, module};
use crate::support::Scratch;

/// The values that `y` can have in the first cycle.
fn first_values(scratch: &Scratch, file: &str) -> Vec<u8> {
    let can_be = |value: &u8| {
        let claim = format!("prove {file} --cycles 0 --that 'y != {value}' --format json");
        scratch.gatesat(&claim).json()["verdict"] == "fails"
    };
    [0, 1].into_iter().filter(can_be).collect()
}

#[test]
fn verilog_gives_initial_values_in_several_ways() {
    let cases: [(&str, &[u8]); 11] = [
        ("reg [1:0] q;", &[0, 1]),
        ("reg [1:0] q = 2;", &[1]),
        ("reg [1:0] q = 2'bx1;", &[0, 1]),
        ("bit [1:0] q;", &[0]),
        ("bit [1:0] q = 2'bx1;", &[0]),
        ("enum {A, B} q;", &[0]),
        ("reg [1:0] q; initial q = 2;", &[1]),
        ("reg [1:0] q; initial q[0] <= 1;", &[0, 1]),
        ("reg [1:0] q = 1; initial q = q << 1;", &[1]),
        ("reg [1:0] q; task fill; q = 1; endtask initial fill;", &[0]),
        ("reg q [0:1]; initial $readmemb(\"q.txt\", q);", &[1]),
    ];

    for (declaration, expected) in cases {
        let body = format!("{declaration} always @(posedge clk) q[a] <= b; assign y = q[1];");
        let scratch = Scratch::of(module(&body)).with("q.txt", "0 1");
        assert_eq!(
            first_values(&scratch, "design.v"),
            expected,
            "{declaration}"
        );
    }
}

#[test]
fn blif_and_aiger_give_initial_values_too() {
    let cases: [(&str, &str, &[u8]); 3] = [("0", "0", &[0]), ("1", "1", &[1]), ("3", "4", &[0, 1])];

    for (in_blif, in_aiger, expected) in cases {
        let scratch = Scratch::new()
            .with(
                "m.blif",
                format!(".model m\n.inputs a\n.outputs y\n.latch a y {in_blif}\n.end\n"),
            )
            .with(
                "m.aag",
                format!("aag 2 1 1 1 0\n2\n4 2 {in_aiger}\n4\no0 y\n"),
            );
        assert_eq!(first_values(&scratch, "m.blif"), expected);
        assert_eq!(first_values(&scratch, "m.aag"), expected);
    }
}

#[test]
fn an_initial_value_that_cannot_be_worked_out_stops_only_questions_over_time() {
    for start in [
        "initial q = a;",
        "initial $sformat(q, \"%d\", 1);",
        "initial top.q = 1;",
        "initial q = 0; initial q = 1;",
        "initial $readmemh(\"none\", q);",
    ] {
        let body = format!("reg q; {start} always @(posedge clk) q <= a; assign y = q;");
        let scratch = Scratch::of(module(&body));

        scratch.gatesat("solve design.v --output y").expect(0);
        let refusal = scratch.gatesat("solve design.v --reachable").expect(2);
        assert!(
            refusal.stderr.contains("initial value of `q`"),
            "{}",
            refusal.stderr
        );
    }
}

#[test]
fn initial_values_that_conflict_are_a_difference() {
    let register =
        |start: &str| format!("reg q {start}; always @(posedge clk) q <= a; assign y = q;");

    let result = compare(&register("= 0"), &register("= 1"), "")
        .expect(1)
        .json();
    assert_eq!(result["differing"][0], "q$initial");
    compare(&register("= 1"), &register(""), "").expect(0);
}

#[test]
fn a_reset_is_no_set_and_hides_the_next_value() {
    let register = |forced: u8, next: &str| {
        format!(
            "reg q; always @(posedge clk, posedge rst) if (rst) q <= {forced}; else q <= {next}; assign y = q;"
        )
    };

    for options in ["", "--match position"] {
        compare(&register(0, "a"), &register(1, "a"), options).expect(1);
    }
    let masked = format!("wire both = a & !rst; {}", register(0, "both"));
    compare(&register(0, "a"), &masked, "").expect(0);
}

#[test]
fn a_latch_is_no_flip_flop() {
    let latch = "reg q; always_latch if (clk) q <= a; assign y = q;";
    let flip_flop = "reg q; always @(posedge clk) q <= a; assign y = q;";
    assert!(
        compare(latch, flip_flop, "")
            .expect(2)
            .codes()
            .contains(&"port-mismatch".into())
    );
}

#[test]
fn only_one_edge_of_one_input_is_left_out_against_a_format_without_clocks() {
    let status = |first: &str, second: &str, options: &str| {
        let design = format!(
            "module m(input clk, d, output reg p, q); wire n = !clk;
             always @({first}) p <= d; always @({second}) q <= p; endmodule"
        );
        Scratch::of(design)
            .with(
                "m.bench",
                "INPUT(d)\nOUTPUT(p)\nOUTPUT(q)\np = DFF(d)\nq = DFF(p)\n",
            )
            .gatesat(&format!("equiv design.v m.bench {options}"))
            .status
    };

    assert_eq!(status("negedge clk", "posedge n", ""), 0);
    assert_eq!(status("posedge clk", "posedge clk", "--match position"), 0);
    assert_eq!(status("posedge clk", "negedge clk", ""), 2);
    assert_eq!(status("posedge clk", "posedge p", ""), 2);
    assert_eq!(status("posedge clk", "posedge d", ""), 2);
}

#[test]
fn a_cell_does_what_its_library_says_under_both_controls() {
    let holds = |first: char, second: char, claim: &str| {
        let library = format!(
            "library(l) {{ cell(F) {{ pin(C, D, R, S) {{ direction: input; }}
               ff(M, N) {{ clocked_on: C; next_state: D; clear: R; preset: S;
                 clear_preset_var1: {first}; clear_preset_var2: {second}; }}
               pin(QN) {{ direction: output; function: N; }} }} }}"
        );
        Scratch::of(module("F f(.C(clk), .D(rst), .R(a), .S(b), .QN(y));"))
            .with("cells.lib", library)
            .gatesat(&format!(
                "prove design.v --lib cells.lib --require 'a & b' --that '{claim}'"
            ))
            .status
    };

    assert_eq!(holds('L', 'L', "f$clear & !f$preset & !y"), 0);
    assert_eq!(holds('H', 'H', "!f$clear & f$preset & y"), 0);
    assert_eq!(
        holds('N', 'N', "!f$clear & !f$preset & f$next == f$state"),
        0
    );
    assert_eq!(holds('X', 'L', "f$clear"), 2);
}

#[test]
fn a_question_may_name_the_pins_of_a_flip_flop() {
    let design = module(
        "wire [1:0] w; stage u(clk, {a, b}, w); assign y = w[0] & w[1];
         endmodule module stage(input c, input [1:0] d, output reg [1:0] q); always @(negedge c) q <= ~d;",
    );
    let prove =
        |claim: &str| Scratch::of(&design).gatesat(&format!("prove design.v --that '{claim}'"));

    prove("w$next == ~{a, b} && u.q$next[1] != a && w$clock[0] != clk && !w$clear").expect(0);
    prove("w$next[0] == b").expect(1);
    assert!(
        prove("y$next")
            .expect(2)
            .stderr
            .contains("there is no such pin")
    );
}
