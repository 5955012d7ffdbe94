//! Questions over time, and the runs that answer them.

use serde_json::json;

use super::{compare, module};
use crate::support::{Run, Scratch, list, project_text};

fn decade(line: &str) -> Run {
    Scratch::of(project_text("examples/decade.v")).gatesat(line)
}

#[test]
fn a_run_starts_with_the_reset_and_is_a_shortest_one() {
    let result = decade("prove design.v --reset rst --that 'q != 2' --format json")
        .expect(1)
        .json();

    let counting = json!({"clk": "0", "rst": "0", "en": "1"});
    let cycles = list(&result["run"]["cycles"]);
    assert_eq!(cycles.len(), 4);
    assert_eq!(cycles[0]["rst"], "1");
    assert_eq!(cycles[1..3], [counting.clone(), counting]);
    assert_eq!(result["counterexample"]["q[1]"], "1");
}

#[test]
fn a_limit_on_cycles_includes_the_last_and_proves_nothing() {
    let verdict = |options: &str| {
        let result = decade(&format!(
            "solve design.v --output last --reset rst {options} --format json"
        ));
        result.json()["outputs"][0]["verdict"].clone()
    };

    assert_eq!(verdict("--cycles 9"), "satisfiable");
    assert_eq!(verdict("--cycles 8"), "unknown");
    decade("prove design.v --that 'q < 10' --reset rst --cycles 1").expect(0);
}

#[test]
fn constraints_hold_in_every_cycle_but_that_of_the_reset() {
    decade("prove design.v --reset rst --require '!rst && q != 4' --that 'q < 4'").expect(0);
    decade("prove design.v --reset rst --require '!rst && q != 4' --that 'q < 3'").expect(1);

    for vacuous in ["--reset rst --require 'q == 1'", "--reset 'rst & !rst'"] {
        let refusal = decade(&format!("prove design.v --that 0 {vacuous} --format json"));
        assert!(
            refusal
                .expect(2)
                .codes()
                .contains(&"conflicting-constraints".into())
        );
    }
}

#[test]
fn an_asynchronous_reset_acts_at_once_and_through_a_synchroniser() {
    let scratch = Scratch::of(module(
        "reg held, q; assign y = q;
         always @(posedge clk, posedge rst) if (rst) held <= 1; else held <= 0;
         always @(posedge clk, posedge held) if (held) q <= 0; else q <= a;",
    ));

    scratch
        .gatesat("prove design.v --reachable --that 'rst -> !y'")
        .expect(0);
    let result = scratch
        .gatesat("solve design.v --reset rst --format json")
        .expect(0)
        .json();
    assert_eq!(list(&result["outputs"][0]["run"]["cycles"]).len(), 4);
}

#[test]
fn a_control_that_is_asserted_only_for_a_moment_acts_too() {
    let scratch = Scratch::of(module(
        "reg armed = 1, q = 0; wire pulse = rst & armed; assign y = q;
         always @(posedge clk, posedge rst) if (rst) armed <= 0;
         always @(posedge clk, posedge pulse) if (pulse) q <= 1;",
    ));
    scratch
        .gatesat("prove design.v --reachable --that !y")
        .expect(1);
}

#[test]
fn black_boxes_must_be_fed_alike_during_the_reset() {
    let design = |fed: &str| {
        format!(
            "wire o; reg q; box u({fed}, o); always @(posedge clk) q <= o; assign y = q;
                 endmodule module box(input i, output o); assign o = i;"
        )
    };
    let options = "--reset rst --require !rst --black-box box";

    compare(&design("a"), &design("!(!a)"), options).expect(0);
    compare(&design("a"), &design("a ^ rst"), options).expect(3);
}

#[test]
fn only_an_x_that_can_be_reached_is_an_error() {
    let machine = |last: u8| {
        Scratch::of(module(&format!(
            "reg [1:0] s; assign y = s[0];
             always @(posedge clk) if (rst) s <= 0; else s <= s == 3 ? 2'bx : s == {last} ? 0 : s + 1;"
        )))
    };

    machine(2)
        .gatesat("prove design.v --reset rst --that 's != 3'")
        .expect(0);
    let error = machine(3).gatesat("solve design.v --reset rst").expect(2);
    assert!(
        error.stderr.contains("that can happen in cycle 4"),
        "{}",
        error.stderr
    );
}

#[test]
fn a_design_without_one_clock_is_refused() {
    for body in [
        "reg p, q; always @(posedge clk) p <= a; always @(posedge b) q <= p; assign y = q;",
        "reg q; wire gated = clk & b; always @(posedge gated) q <= a; assign y = q;",
        "reg q; always_latch if (b) q <= a; assign y = q;",
        "reg q; always @(posedge clk) q <= a; assign y = q & clk;",
        "reg q; always @(posedge clk, posedge q) if (q) q <= 0; else q <= a; assign y = q;",
    ] {
        let refusal = Scratch::of(module(body)).gatesat("solve design.v --reachable --format json");
        assert!(
            refusal
                .expect(2)
                .codes()
                .contains(&"unsupported-clocking".into()),
            "{body}"
        );
    }

    let stage = |edge: &str| format!("reg q; always @({edge} clk) q <= a; assign y = q;");
    compare(&stage("posedge"), &stage("negedge"), "--reachable").expect(2);
    decade("prove design.v --that 'q < 10' --reset rst --proof out").expect(2);
}

#[test]
fn paired_flip_flops_start_equal_unless_the_left_one_declares_a_value() {
    let toggle = |name: &str, start: &str| {
        format!(
            "reg {name} {start}; always @(posedge clk) {name} <= {name} ^ a; assign y = {name} & b;"
        )
    };

    compare(&toggle("p", ""), &toggle("p", ""), "--reachable").expect(0);
    compare(&toggle("p", ""), &toggle("q", ""), "--reachable").expect(0);
    compare(&toggle("p", ""), &toggle("p", "= 1"), "--reachable").expect(0);
    compare(&toggle("p", "= 0"), &toggle("p", ""), "--reachable").expect(1);
}

#[test]
fn a_namesake_that_holds_the_inverse_starts_as_the_inverse() {
    let plain = "reg p; always @(posedge clk) p <= a; assign y = p & b;";
    let inverted = "reg p; always @(posedge clk) p <= !a; assign y = !p & b;";
    compare(plain, inverted, "--reachable").expect(0);
}

#[test]
fn eval_replays_the_run_of_either_design() {
    let stage = |name: &str, next: &str| {
        module(&format!(
            "reg {name} = 0; always @(posedge clk) {name} <= {next}; assign y = {name};"
        ))
    };
    let scratch = Scratch::of(stage("p", "a")).with("right.v", stage("q", "a & !q"));
    let result = scratch
        .gatesat("equiv design.v right.v --reachable --format json")
        .expect(1);
    scratch.write("result.json", result.stdout);

    let outputs = |design: &str| {
        let replay = scratch.gatesat(&format!("eval {design} --from result.json --format json"));
        let cycles = replay.expect(0).json()["cycles"].clone();
        list(&cycles)
            .iter()
            .map(|cycle| cycle["outputs"]["y"].clone())
            .collect::<Vec<_>>()
    };
    assert_eq!(outputs("design.v"), ["0", "1", "1"]);
    assert_eq!(outputs("right.v --right"), ["0", "1", "0"]);
}

#[test]
#[ignore = "needs Icarus"]
fn a_test_bench_passes_on_its_design_and_fails_on_another() {
    let design = |step: u8| {
        format!(
            "module top(input clk, rst_n, go, output [3:0] y);
               if (1) begin : block count \\u.1 (clk, rst_n, go, y); end
             endmodule
             module count(input clk, rst_n, go, output reg [3:0] n);
               reg [3:0] limit [0:1];
               always @(negedge clk) limit[0] <= limit[0];
               always @(negedge clk, negedge rst_n)
                 if (!rst_n) n <= 0; else if (go && limit[0] == 9) n <= n + {step};
             endmodule"
        )
    };
    let scratch = Scratch::of(design(1)).with("other.v", design(2));

    for question in [
        "solve design.v",
        "prove design.v --that 'y != 5'",
        "equiv design.v other.v",
    ] {
        scratch.gatesat(&format!("{question} --reset !rst_n --testbench bench.v"));
        assert_eq!(
            scratch.icarus(&["bench.v", "design.v"]).lines().next(),
            Some("PASS")
        );
        assert!(scratch.icarus(&["bench.v", "other.v"]).starts_with("FAIL"));
    }
    assert!(
        scratch
            .icarus(&["-DRIGHT", "bench.v", "other.v"])
            .starts_with("PASS")
    );
}

#[test]
fn a_waveform_has_the_values_of_each_cycle() {
    let scratch = Scratch::of(project_text("examples/decade.v"));
    scratch
        .gatesat("solve design.v --reset rst --output last --vcd run.vcd")
        .expect(0);

    let dump = scratch.read("run.vcd");
    let declaration = dump
        .lines()
        .find(|line| line.ends_with(" q [3:0] $end"))
        .unwrap();
    let code = declaration.split(' ').nth(3).unwrap();

    let changes = dump
        .lines()
        .filter_map(|line| line.strip_suffix(&format!(" {code}")));
    let counts: Vec<u8> = changes
        .map(|bits| u8::from_str_radix(&bits[1..], 2).unwrap())
        .collect();
    assert!(counts.ends_with(&[0, 1, 2, 3, 4, 5, 6, 7, 8, 9]), "{dump}");
    assert!(dump.ends_with("#110\n"), "{dump}");
}
