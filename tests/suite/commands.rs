//! What scripts rely on in a command's result: its exit status, its JSON and its text.

use serde_json::{Value, json};

use crate::support::{Scratch, gatesat, list, text};

/// What `solve` says of one output, without the parts that depend on the engine.
#[derive(Debug, PartialEq)]
struct Evidence<'a> {
    name: &'a str,
    verdict: &'a str,
    has_engine: bool,
    has_witness: bool,
    has_falsifier: bool,
}

impl<'a> Evidence<'a> {
    fn of(output: &'a Value) -> Self {
        Self {
            name: text(&output["name"]),
            verdict: text(&output["verdict"]),
            has_engine: output["engine"].is_string(),
            has_witness: output["witness"].is_object(),
            has_falsifier: output["falsifier"].is_object(),
        }
    }
}

#[test]
fn solve_gives_each_verdict_with_its_evidence() {
    let result = gatesat("solve examples/alarm.v --format json")
        .expect(1)
        .json();
    assert_eq!(result["schema"], 1);
    assert_eq!(result["top"], "alarm");
    assert_eq!(result["diagnostics"], json!([]));

    let found: Vec<_> = list(&result["outputs"]).iter().map(Evidence::of).collect();
    let expected = [
        Evidence {
            name: "siren",
            verdict: "satisfiable",
            has_engine: true,
            has_witness: true,
            has_falsifier: true,
        },
        Evidence {
            name: "fault",
            verdict: "contradiction",
            has_engine: true,
            has_witness: false,
            has_falsifier: false,
        },
        Evidence {
            name: "ready",
            verdict: "tautology",
            has_engine: true,
            has_witness: true,
            has_falsifier: false,
        },
    ];
    assert_eq!(found, expected);

    gatesat("solve examples/alarm.v --output siren --output ready").expect(0);
}

#[test]
fn a_saved_result_replays_in_eval() {
    let scratch = Scratch::of(
        r#"module top(input [3:0] \a="b , input c, output [1:0] y);
             assign y = {\a="b == 9, c};
           endmodule"#,
    );
    let solved = scratch.gatesat("solve design.v --format json").expect(0);
    scratch.write("result.json", solved.stdout);

    let named = scratch.gatesat("eval design.v --from result.json --witness y[1] --format json");
    assert_eq!(named.expect(0).json()["outputs"]["y"], "10");

    let first = scratch.gatesat("eval design.v --from result.json --format json");
    assert_eq!(first.expect(0).json()["outputs"]["y"], "01");

    scratch.gatesat("eval design.v --from design.v").expect(2);
}

#[test]
fn every_failure_is_one_json_document() {
    for command in [
        "solve",
        "solve missing.v",
        "solve examples/malformed.v",
        "solve examples/alarm.v --output sirne",
        "frobnicate",
        "eval examples/alarm.v --set code=16",
        "check examples/alarm.v --top x",
    ] {
        let run = gatesat(&format!("{command} --format json")).expect(2);
        assert_eq!(
            run.json()["diagnostics"][0]["severity"],
            "error",
            "{command}"
        );
        assert_eq!(run.stderr, "", "{command}");
    }
}

#[test]
fn stats_counts_ports_gates_and_depth() {
    let stats = gatesat("stats examples/formula1.v --format json")
        .expect(0)
        .json();
    assert_eq!(stats["input_bits"], 5);
    assert_eq!(stats["output_bits"], 1);
    assert_eq!(stats["gates"], 10);
    assert_eq!(stats["and"], 5);
    assert_eq!(stats["or"], 2);
    assert_eq!(stats["not"], 3);
    assert_eq!(stats["depth"], 5);
}

/// A design with 5000 scalar outputs of mixed verdicts, and a bus whose top bit alone is constant.
fn design_with_thousands_of_outputs() -> String {
    let mut names = Vec::new();
    let mut assignments = String::new();
    for number in 0..5000 {
        names.push(format!("y{number}"));
        assignments += &format!(
            "assign y{number} = a[{}] & ~a[{}];\n",
            number % 7,
            number % 5
        );
    }

    let scalars = names.join(", ");
    format!(
        "module top(input [6:0] a, output {scalars}, output [4999:0] bus);
           {assignments}
           assign bus = {{1'b1, {{4999{{a[0]}}}}}};
         endmodule"
    )
}

#[test]
fn thousands_of_outputs_take_a_few_lines() {
    let scratch = Scratch::of(design_with_thousands_of_outputs());

    let all = scratch.gatesat("solve design.v").expect(1).stdout;
    assert!(all.lines().count() < 10, "{all}");
    assert!(all.contains("715 bits"), "{all}");

    let bus = scratch
        .gatesat("solve design.v --output bus")
        .expect(0)
        .stdout;
    assert!(bus.contains("bus[4998:0]   satisfiable"), "{bus}");
    assert!(bus.contains("bus[4999]     tautology"), "{bus}");
}

#[test]
fn colour_is_only_for_a_terminal_or_on_request() {
    let piped = gatesat("check examples/malformed.v").stderr;
    assert!(!piped.contains('\u{1b}'));

    let requested = gatesat("check examples/malformed.v --color always").stderr;
    assert!(requested.contains('\u{1b}'));
}
