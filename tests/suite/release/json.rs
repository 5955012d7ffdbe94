//! The fields of each command's JSON, their types, and the fixed strings in them.

use serde_json::{Value, json};

use super::pattern::{BITS, NUMBER, STRING, assert_matches};
use super::{DESIGN_COMMANDS, designs};

/// Also checks what every document has: its schema and a list of diagnostics.
#[track_caller]
fn assert_json(command: &str, pattern: Value) {
    let result = designs()
        .gatesat(&format!("{command} --format json"))
        .json();
    assert_matches(&result, &json!({"schema": 1, "diagnostics": []}));
    assert_matches(&result, &pattern);
}

/// The note that `--why` gives, which has the fields of a diagnostic.
fn why() -> Value {
    json!({
        "code": "forced-value",
        "severity": "note",
        "message": STRING,
        "help": null,
        "notes": [],
        "labels": [{
            "file": STRING,
            "line": NUMBER,
            "column": NUMBER,
            "end_line": NUMBER,
            "end_column": NUMBER,
            "primary": true,
            "message": STRING,
        }],
        "replacements": [],
    })
}

#[test]
fn an_error_with_a_guess() {
    assert_json(
        "check error.v",
        json!({"diagnostics": [{
            "code": "unknown-net",
            "severity": "error",
            "message": STRING,
            "help": STRING,
            "notes": [],
            "labels": [{
                "file": "error.v",
                "line": 2,
                "column": 15,
                "end_line": 2,
                "end_column": 21,
                "primary": true,
                "message": STRING,
            }, {
                "line": 1,
                "primary": false,
            }],
            "replacements": [{
                "file": "error.v",
                "line": 2,
                "column": 15,
                "end_line": 2,
                "end_column": 21,
                "text": "carry",
                "certain": false,
            }],
        }]}),
    );
}

#[test]
fn a_warning_with_a_certain_replacement() {
    assert_json(
        "check warning.v",
        json!({"diagnostics": [{
            "code": "trailing-comma",
            "severity": "warning",
            "replacements": [{"text": "", "certain": true}],
        }]}),
    );
}

#[test]
fn an_error_with_a_note() {
    assert_json(
        "check open_input.v",
        json!({"diagnostics": [{"code": "open-input", "notes": [STRING]}]}),
    );
}

#[test]
fn a_failure_without_a_place() {
    let failure = |code: &str| {
        json!({"diagnostics": [{
            "code": code,
            "severity": "error",
            "message": STRING,
            "help": STRING,
            "notes": [],
            "labels": [],
            "replacements": [],
        }]})
    };
    assert_json("solve missing.v", failure("unreadable-file"));
    assert_json("solve --no-such-flag", failure("bad-argument"));
}

#[test]
fn a_result_about_one_design_names_it() {
    for command in DESIGN_COMMANDS {
        if !command.starts_with("check") && !command.starts_with("equiv") {
            assert_json(command, json!({"top": "adder", "flip_flops": 0}));
        }
    }
    assert_json(
        "stats register.v",
        json!({"top": "register", "flip_flops": 1, "note": STRING}),
    );
}

#[test]
fn check() {
    assert_json(
        "check warning.v",
        json!({"top": "warning", "errors": 0, "warnings": NUMBER, "fixed": []}),
    );
    assert_json("check error.v", json!({"errors": 1}));
    assert_json(
        "check warning.v --fix",
        json!({"fixed": [{"file": "warning.v", "edits": 1}]}),
    );
}

#[test]
fn solve() {
    assert_json(
        "solve verdicts.v --why --trace",
        json!({
            "outputs": [
                {
                    "name": "sometimes",
                    "verdict": "satisfiable",
                    "engine": STRING,
                    "witness": {"a": "1", "b": "0"},
                    "falsifier": {"a": BITS, "b": BITS},
                },
                {"name": "never", "verdict": "contradiction", "engine": STRING, "why": why()},
                {
                    "name": "ever",
                    "verdict": "tautology",
                    "engine": STRING,
                    "witness": {"a": BITS, "b": BITS},
                    "why": why(),
                },
            ],
            "trace": STRING,
        }),
    );
    assert_json(
        "solve adder.v --require 'sum == 17 && a == 14'",
        json!({"outputs": [{"name": "require", "witness": {"a": "1110", "b": "0011"}}]}),
    );
}

#[test]
fn solve_with_the_paper_s_engine() {
    assert_json(
        "solve verdicts.v --engine paper",
        json!({"outputs": [
            {"name": "sometimes", "paper_claim": "satisfiable"},
            {"name": "never", "paper_claim": "contradiction"},
            {"name": "ever", "paper_claim": "tautology"},
        ]}),
    );
    assert_json(
        "solve by_cases.v --engine paper",
        json!({"outputs": [{"name": "y", "verdict": "unknown", "engine": null, "reason": STRING}]}),
    );
}

#[test]
fn prove() {
    assert_json(
        "prove verdicts.v --that ever --why --trace",
        json!({"verdict": "holds", "engine": STRING, "why": [why()], "trace": STRING}),
    );
    assert_json(
        "prove faulty_adder.v --that 'sum == a + b'",
        json!({"verdict": "fails", "engine": STRING, "counterexample": {"a": "1011", "b": "0010"}}),
    );
    assert_json(
        "prove by_cases.v --that !y --engine paper",
        json!({"verdict": "unknown", "engine": null, "reason": STRING}),
    );
}

#[test]
fn equiv() {
    assert_json(
        "equiv adder.v renamed_adder.v --match position --why --trace",
        json!({
            "left": {"top": "adder", "flip_flops": 0},
            "right": {"top": "renamed_adder", "flip_flops": 0},
            "verdict": "equivalent",
            "engine": STRING,
            "match": "position",
            "differing": [],
            "why": why(),
            "trace": STRING,
        }),
    );
    assert_json(
        "equiv register.v register.v",
        json!({
            "left": {"flip_flops": 1, "note": STRING},
            "right": {"flip_flops": 1, "note": STRING},
        }),
    );
    assert_json(
        "equiv adder.v faulty_adder.v --all-outputs",
        json!({
            "verdict": "different",
            "engine": STRING,
            "match": "name",
            "counterexample": {"a": "1011", "b": "0010"},
            "differing": ["sum[0]"],
            "outputs": [
                {
                    "name": "sum[0]",
                    "verdict": "different",
                    "engine": STRING,
                    "counterexample": {"a": "1011", "b": "0010"},
                },
                {"name": "sum[1]", "verdict": "equivalent", "engine": STRING},
            ],
        }),
    );
    assert_json(
        "equiv by_cases.v zero.v --engine paper --all-outputs",
        json!({
            "verdict": "unknown",
            "engine": null,
            "reason": STRING,
            "outputs": [{"name": "y", "verdict": "unknown", "engine": null, "reason": STRING}],
        }),
    );
}

#[test]
fn count() {
    assert_json(
        "count adder.v --require 'sum == 29' --list 1",
        json!({
            "count": "2",
            "fraction": "1/128",
            "input_bits": 8,
            "solutions": [{"a": BITS, "b": BITS}],
        }),
    );
    assert_json(
        "count wide.v",
        json!({
            "count": null,
            "fraction": null,
            "input_bits": 4096,
            "reason": STRING,
            "diagnostics": [{"code": "count-out-of-reach", "severity": "warning"}],
        }),
    );
}

#[test]
fn eval() {
    assert_json(
        "eval adder.v --set a=3 --set b=8",
        json!({"inputs": {"a": "0011", "b": "1000"}, "outputs": {"sum": "01011"}}),
    );
    assert_json(
        "eval gate.v --set a=1 --table",
        json!({
            "top": "gate",
            "flip_flops": 0,
            "table": [
                {"inputs": {"a": "1", "b": "0"}, "outputs": {"y": "0"}},
                {"inputs": {"a": "1", "b": "1"}, "outputs": {"y": "1"}},
            ],
        }),
    );
}

#[test]
fn stats() {
    assert_json(
        "stats undecided.v",
        json!({"gates": 5, "and": 2, "or": 2, "not": 1, "depth": 4}),
    );
    assert_json(
        "stats adder.v",
        json!({
            "inputs": [{"name": "a", "width": 4}, {"name": "b", "width": 4}],
            "outputs": [{"name": "sum", "width": 5}],
            "input_bits": 8,
            "output_bits": 5,
        }),
    );
}

#[test]
fn convert() {
    assert_json(
        "convert adder.v -o out.svg --depth 1",
        json!({"file": "out.svg", "omissions": [STRING]}),
    );
}

#[test]
fn the_commands_that_print_a_text() {
    for command in ["explain", "explain unused-net", "completions bash", "man"] {
        assert_json(command, json!({"text": STRING}));
    }
}
