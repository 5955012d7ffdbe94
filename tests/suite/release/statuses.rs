//! The exit statuses: 0 for yes, 1 for no, 2 if the question could not be asked, 3 for undecided.

use std::process::{Command, Stdio};

use super::{DESIGN_COMMANDS, designs, serve_and_shut_down};
use crate::support::client::Client;
use crate::support::{GATESAT, words};

/// The status must not depend on the format.
#[track_caller]
fn assert_status(status: i32, commands: &[&str]) {
    let scratch = designs();
    for command in commands {
        for format in ["human", "short", "json"] {
            let line = format!("{command} --format {format}");
            let run = scratch.gatesat(&line);
            assert_eq!(run.status, status, "{line}\n{}{}", run.stdout, run.stderr);
        }
    }
}

#[test]
fn yes_is_0() {
    assert_status(0, &DESIGN_COMMANDS);
    assert_status(
        0,
        &[
            "check warning.v",
            "solve verdicts.v --output sometimes --output ever",
            "count verdicts.v --output never",
            "explain",
            "explain unused-net",
            "completions bash",
            "man",
        ],
    );
}

#[test]
fn no_is_1() {
    assert_status(
        1,
        &[
            "check error.v",
            "check warning.v --deny-warnings",
            "solve verdicts.v",
            "solve adder.v --require 'a > 9' --require 'a < 3'",
            "prove adder.v --that 'sum > a'",
            "equiv adder.v faulty_adder.v",
        ],
    );
}

#[test]
fn bad_usage_is_2() {
    for command in DESIGN_COMMANDS {
        assert_status(2, &[&format!("{command} --no-such-flag")]);
        assert_status(2, &[&format!("{command} --top no_such_module")]);
    }
    assert_status(
        2,
        &[
            "no-such-command",
            "solve adder.v --output no_such_net",
            "eval adder.v --set a=16",
            "convert adder.v -o out.no-such-format",
            "explain no-such-code",
            "lsp --no-such-flag",
            "completions no-such-shell",
            "man --no-such-flag",
        ],
    );
}

#[test]
fn an_unreadable_file_is_2() {
    for command in DESIGN_COMMANDS {
        assert_status(2, &[&command.replace("adder.v", "missing.v")]);
    }
}

#[test]
fn a_question_without_a_meaning_is_2() {
    assert_status(
        2,
        &[
            "solve error.v",
            "solve warning.v --deny-warnings",
            "prove error.v --that y",
            "prove adder.v --that 0 --require 'a > 9' --require 'a < 3'",
            "equiv error.v error.v",
            "equiv adder.v renamed_adder.v",
            "equiv adder.v adder.v --require 'a > 9' --require 'a < 3'",
            "count error.v",
            "eval error.v",
            "stats error.v",
            "convert error.v -o out.aig",
        ],
    );
}

#[test]
fn undecided_is_3() {
    assert_status(
        3,
        &[
            "solve by_cases.v --engine paper",
            "prove by_cases.v --that !y --engine paper",
            "equiv by_cases.v zero.v --engine paper",
            "count wide.v",
        ],
    );
}

/// Standard input stays open and empty, so the time runs out however fast the machine is.
#[test]
fn running_out_of_time_while_reading_is_3() {
    let scratch = designs();
    for command in DESIGN_COMMANDS {
        let line = command.replacen("adder.v", "-", 1) + " --timeout 0 --format json";
        let mut child = Command::new(GATESAT)
            .args(words(&line))
            .current_dir(scratch.path())
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let _open_input = child.stdin.take();
        let output = child.wait_with_output().unwrap();

        let result: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
        assert_eq!(output.status.code(), Some(3), "{line}");
        assert_eq!(result["schema"], 1, "{line}");
        assert_eq!(result["verdict"], "unknown", "{line}");
        assert_eq!(result["diagnostics"][0]["code"], "out-of-time", "{line}");
    }
}

#[test]
fn the_server_gives_0_after_a_shutdown_and_1_without() {
    let scratch = designs();
    assert_eq!(serve_and_shut_down(&scratch, &[]), Some(0));
    assert_eq!(Client::start(scratch.path(), &[]).leave(), Some(1));
}
