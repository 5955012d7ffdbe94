//! Designs with flip-flops: how they are read, how they are paired, and questions over time.

mod cores;
mod model;
mod pairing;
mod random;
mod time;

use crate::support::corpus::{corpus, suite};
use crate::support::{GATESAT, Run, Scratch, assert_shared_cases};

/// A module with a few inputs and one output, `y`.
fn module(body: &str) -> String {
    format!("module top(input clk, rst, a, b, output y);\n{body}\nendmodule")
}

/// Runs `equiv` on two such modules, with JSON as its format.
fn compare(left: &str, right: &str, options: &str) -> Run {
    Scratch::of(module(left))
        .with("right.v", module(right))
        .gatesat(&format!("equiv design.v right.v --format json {options}"))
}

#[test]
#[ignore = "needs ../shared"]
fn each_shared_case_has_its_right_result() {
    assert_shared_cases("state");
}

#[test]
#[ignore = "needs ../shared"]
fn the_retimed_pairs_that_abc_settles_are_settled() {
    let mut rows = suite("sequential.tsv");
    rows.retain(|row| row["peers"] == "solved");
    assert!(!rows.is_empty());

    for row in rows {
        let (left, right) = (corpus(&row["left"]), corpus(&row["right"]));
        let arguments = ["equiv", &left, &right, "--reachable", "--format", "json"];
        let result = Scratch::new().run(GATESAT, &arguments).json();
        assert_eq!(result["verdict"], row["expected"], "{right}");
    }
}
