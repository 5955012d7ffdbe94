//! Results that release 0.1.0 saved with `--format json`, which `eval --from` must go on reading.
//!
//! The files in `tests/release/saved` are never written again. A later release adds its own.

use serde_json::{Value, json};

use super::designs;

/// The inputs that `eval` takes from a saved result, and the sum that it computes from them.
#[track_caller]
fn replay(arguments: &str) -> Value {
    let result = designs()
        .gatesat(&format!("eval {arguments} --format json"))
        .expect(0)
        .json();
    json!({
        "a": result["inputs"]["a"],
        "b": result["inputs"]["b"],
        "sum": result["outputs"]["sum"],
    })
}

/// Saved by `solve adder.v`.
#[test]
fn a_witness_of_solve() {
    assert_eq!(
        replay("adder.v --from saved/solve.json"),
        json!({"a": "0001", "b": "0000", "sum": "00001"})
    );
    assert_eq!(
        replay("adder.v --from saved/solve.json --witness sum[4]"),
        json!({"a": "1000", "b": "1000", "sum": "10000"})
    );
}

/// Saved by `solve adder.v --require 'sum == 17 && a == 14'`.
#[test]
fn a_witness_of_constraints() {
    assert_eq!(
        replay("adder.v --from saved/solve_require.json --witness require"),
        json!({"a": "1110", "b": "0011", "sum": "10001"})
    );
}

/// Saved by `prove faulty_adder.v --that 'sum == a + b'`.
#[test]
fn a_counterexample_of_prove() {
    assert_eq!(
        replay("faulty_adder.v --from saved/prove.json"),
        json!({"a": "1011", "b": "0010", "sum": "01100"})
    );
}

/// Saved by `equiv adder.v faulty_adder.v --all-outputs`.
#[test]
fn a_counterexample_of_equiv() {
    assert_eq!(
        replay("adder.v --from saved/equiv.json"),
        json!({"a": "1011", "b": "0010", "sum": "01101"})
    );
    assert_eq!(
        replay("faulty_adder.v --from saved/equiv.json --witness sum[0]"),
        json!({"a": "1011", "b": "0010", "sum": "01100"})
    );
}

/// Saved by `count adder.v --require 'sum == 28' --list 3`.
#[test]
fn the_first_solution_of_count() {
    assert_eq!(
        replay("adder.v --from saved/count.json"),
        json!({"a": "1111", "b": "1101", "sum": "11100"})
    );
}

/// Saved by `eval adder.v --set a=3 --set b=12`.
#[test]
fn the_inputs_of_eval() {
    assert_eq!(
        replay("adder.v --from saved/eval.json"),
        json!({"a": "0011", "b": "1100", "sum": "01111"})
    );
}

#[test]
fn set_overrides_a_saved_input() {
    assert_eq!(
        replay("adder.v --from saved/eval.json --set b=1"),
        json!({"a": "0011", "b": "0001", "sum": "00100"})
    );
}
