//! Every diagnostic code, with its severity.

use super::designs;
use crate::support::{Run, Scratch, gatesat};

const ERRORS: &[&str] = &[
    "unexpected-character",
    "unclosed-comment",
    "bad-literal",
    "missing-semicolon",
    "missing-comma",
    "unbalanced-bracket",
    "missing-end",
    "misspelled-keyword",
    "keyword-as-name",
    "syntax-error",
    "unknown-macro",
    "bad-directive",
    "missing-include",
    "malformed-file",
    "unsupported",
    "tri-state",
    "limit-exceeded",
    "no-module",
    "ambiguous-top",
    "unknown-module",
    "unknown-parameter",
    "unknown-port",
    "unknown-net",
    "duplicate-name",
    "missing-direction",
    "missing-port",
    "duplicate-connection",
    "connection-count",
    "connection-width",
    "open-input",
    "select-out-of-range",
    "reversed-select",
    "not-constant",
    "not-assignable",
    "bad-expression",
    "bad-table",
    "recursive-module",
    "driven-input",
    "multiple-drivers",
    "combinational-loop",
    "undriven-net",
    "unknown-value",
    "port-mismatch",
    "conflicting-constraints",
    "solver-failed",
    "unreadable-file",
    "unwritable-file",
    "bad-argument",
];

const WARNINGS: &[&str] = &[
    "truncated-literal",
    "trailing-comma",
    "width-mismatch",
    "undefined-result",
    "not-portable",
    "unused-net",
    "constant-net",
    "count-out-of-reach",
    "out-of-time",
    "tool-dependent",
    "left-out",
    "inferred-latch",
    "sensitivity-list",
    "unreachable-case",
];

const NOTES: &[&str] = &["forced-value"];

#[track_caller]
fn assert_explained(codes: &[&str], severity: &str) {
    let listing = gatesat("explain").expect(0).stdout;
    let listed: Vec<_> = listing
        .lines()
        .filter_map(|line| line.split(' ').next())
        .collect();

    for code in codes {
        assert!(listed.contains(code), "`{code}` is not listed");
        let explanation = gatesat(&format!("explain {code}")).expect(0).stdout;
        assert!(
            explanation.contains(&format!("Severity: {severity}.")),
            "{explanation}"
        );
    }
}

#[test]
fn each_code_is_explained_with_its_severity() {
    assert_explained(ERRORS, "error");
    assert_explained(WARNINGS, "warning");
    assert_explained(NOTES, "note");
}

#[test]
fn allow_and_deny_take_every_code() {
    let scratch = designs();
    let codes = [ERRORS, WARNINGS, NOTES].concat().join(",");
    for flag in ["--allow", "--deny"] {
        scratch
            .gatesat(&format!("check gate.v {flag} {codes}"))
            .expect(0);
    }
}

/// `design.v` must raise this warning, and have no error.
#[track_caller]
fn assert_can_be_allowed_and_denied(code: &str, scratch: &Scratch) {
    let check = |flags: &str| scratch.gatesat(&format!("check design.v --format json {flags}"));
    let is_reported = |run: Run| run.codes().iter().any(|found| found == code);

    assert!(is_reported(check("").expect(0)), "{code}");
    assert!(
        is_reported(check(&format!("--deny {code}")).expect(1)),
        "{code}"
    );
    assert!(
        !is_reported(check(&format!("--allow {code}")).expect(0)),
        "{code}"
    );
}

fn module(body: &str) -> Scratch {
    Scratch::of(format!(
        "module top(input [1:0] a, output y); {body} endmodule"
    ))
}

#[test]
fn a_warning_is_hidden_by_allow_and_an_error_under_deny() {
    assert_can_be_allowed_and_denied("truncated-literal", &module("assign y = a == 2'd7;"));
    assert_can_be_allowed_and_denied("trailing-comma", &Scratch::of(designs().read("warning.v")));
    assert_can_be_allowed_and_denied("width-mismatch", &module("assign y = a;"));
    assert_can_be_allowed_and_denied("undefined-result", &module("assign y = a[a];"));
    assert_can_be_allowed_and_denied("not-portable", &module("reg r; assign r = ^a, y = r;"));
    assert_can_be_allowed_and_denied("unused-net", &module("wire spare; assign y = ^a;"));
    assert_can_be_allowed_and_denied("constant-net", &module("assign y = a[0] & a[1] & ~a[0];"));
}
