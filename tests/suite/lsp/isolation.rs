//! Each file is read by itself, so that nothing reaches it from the files that were read before.

use serde_json::Value;

use super::{NO_DIAGNOSTICS, codes};
use crate::support::Scratch;
use crate::support::client::Client;

const FIRST: &str = "module first(input a, output y); assign y = a; endmodule\n";
const SECOND: &str = "module second(input a, output y); buf (t, a), (y, t); endmodule\n";

/// The diagnostics of a module that uses the two, once for each order of its instances.
fn in_both_orders(scratch: &Scratch, options: &[&str], preamble: &str) -> [Vec<Value>; 2] {
    let orders = [
        "first f(a, y); second s(a, z);",
        "second s(a, z); first f(a, y);",
    ];
    orders.map(|instances| {
        let top = format!("{preamble}module top(input a, output y, z); {instances} endmodule");
        Client::start(scratch.path(), options).open("top.v", &top)
    })
}

#[test]
fn a_macro_of_one_file_is_unknown_in_the_next() {
    let scratch = Scratch::new()
        .with("first.v", format!("`define VALUE a\n{FIRST}"))
        .with("second.v", SECOND.replace("(t, a)", "(t, `VALUE)"));

    for found in in_both_orders(&scratch, &[], "") {
        assert_eq!(codes(&found), ["unknown-macro"]);
    }
    for found in in_both_orders(&scratch, &["-D", "VALUE=a"], "") {
        assert_eq!(found, NO_DIAGNOSTICS);
    }
}

#[test]
fn the_default_net_type_of_one_file_does_not_reach_another() {
    let scratch = Scratch::new()
        .with("first.v", format!("`default_nettype none\n{FIRST}"))
        .with("second.v", SECOND);

    for options in [&[][..], &["--lib", "first.v"]] {
        for found in in_both_orders(&scratch, options, "`default_nettype none\n") {
            assert_eq!(found, NO_DIAGNOSTICS, "{options:?}");
        }
    }
}

#[test]
fn every_file_gets_one_copy_of_a_guarded_header() {
    let header = "`ifndef SIZES\n`define SIZES\nlocalparam LOW = 0;\n`endif\n";
    let include = "`include \"sizes.svh\"\n";
    let using_header =
        |module: &str| format!("{include}{}", module.replace("input", "input [LOW:0]"));
    let scratch = Scratch::new()
        .with("sizes.svh", header)
        .with("first.v", using_header(FIRST))
        .with("second.v", using_header(SECOND));

    for found in in_both_orders(&scratch, &[], include) {
        assert_eq!(found, NO_DIAGNOSTICS);
    }
}

#[test]
fn what_one_file_declares_outside_its_modules_is_unknown_in_the_next() {
    let scratch = Scratch::new()
        .with("first.v", format!("localparam LOW = 0;\n{FIRST}"))
        .with("second.v", SECOND.replace("input", "input [LOW:0]"));

    for found in in_both_orders(&scratch, &[], "") {
        assert_eq!(found.len(), 1, "{found:?}");
        assert!(
            found[0]["message"].to_string().contains("`LOW`"),
            "{found:?}"
        );
    }
}

#[test]
fn an_open_file_lends_no_macro_to_another() {
    let scratch = Scratch::new();
    let mut client = Client::start(scratch.path(), &[]);
    client.open("first.v", &format!("`define VALUE a\n{FIRST}"));

    let found = client.open("second.v", &SECOND.replace("(t, a)", "(t, `VALUE)"));
    assert_eq!(codes(&found), ["unknown-macro"]);
}

#[test]
fn a_condition_on_a_macro_of_a_library_has_the_warning_that_check_gives() {
    let source = format!("`ifdef FAST\n`endif\n{FIRST}");
    let scratch = Scratch::new()
        .with("cells.v", format!("`define FAST\n{SECOND}"))
        .with("first.v", &source);

    let report = scratch
        .gatesat("check first.v --lib cells.v --format json")
        .json();
    assert_eq!(report["diagnostics"][0]["code"], "tool-dependent");

    let mut client = Client::start(scratch.path(), &["--lib", "cells.v"]);
    assert_eq!(codes(&client.open("first.v", &source)), ["tool-dependent"]);
}
