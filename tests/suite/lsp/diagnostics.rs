//! The diagnostics that the server publishes for the text in the editor, and their fixes.

use serde_json::{Value, json};

use super::positions::covered;
use super::{ERROR, NO_DIAGNOSTICS, codes};
use crate::support::client::Client;
use crate::support::{Scratch, file_name, files_in, list, project, text};

#[test]
fn unsaved_text_is_checked_at_utf16_positions_and_mended_by_its_action() {
    let scratch = Scratch::of("this is what the disk holds");
    let mut client = Client::start(scratch.path(), &[]);
    let source = concat!(
        "module m(input a, output y);\r\n",
        "  /* é😀 */ wire ripple = a; assign y = riple;\r\n",
        "endmodule\r\n",
    );

    let found = client.open("design.v", source);
    assert_eq!(codes(&found), ["unknown-net"]);
    assert_eq!(covered(source, &found[0]["range"]), "riple");
    assert!(
        text(&found[0]["message"]).ends_with("help: did you mean `ripple`?"),
        "{found:?}"
    );

    let actions = client.actions("design.v", &found[0]["range"]);
    assert_eq!(actions[0]["title"], "Replace `riple` with `ripple`");

    let edit = &actions[0]["edit"]["changes"][client.uri("design.v")][0];
    let change = json!({"range": edit["range"], "text": edit["newText"]});
    let version = client.change("design.v", change);
    assert_eq!(
        client.diagnostics("design.v", Some(version)),
        NO_DIAGNOSTICS
    );
    assert_eq!(scratch.read("design.v"), "this is what the disk holds");
}

/// What the server and `check` must agree on about an error.
#[derive(Debug, PartialEq)]
struct Headline<'a> {
    code: &'a str,
    message: &'a str,
}

/// The server puts the help and the notes on further lines of the message.
fn published_errors(diagnostics: &[Value]) -> Vec<Headline<'_>> {
    diagnostics
        .iter()
        .filter(|found| found["severity"] == ERROR)
        .map(|error| Headline {
            code: text(&error["code"]),
            message: text(&error["message"]).lines().next().unwrap(),
        })
        .collect()
}

/// The server does not report that a file has no module, since every file starts out so.
fn checked_errors<'a>(report: &'a Value, source: &str) -> Vec<Headline<'a>> {
    list(&report["diagnostics"])
        .iter()
        .filter(|found| found["severity"] == "error")
        .filter(|error| error["code"] != "no-module" || source.contains("endmodule"))
        .map(|error| Headline {
            code: text(&error["code"]),
            message: text(&error["message"]),
        })
        .collect()
}

/// The two share a front end, so this holds the server's own work: places, order and actions.
#[test]
fn each_faulty_sample_has_the_errors_that_check_finds() {
    let mut compared = 0;

    for path in files_in(project().join("tests/diagnostics")) {
        let Ok(source) = std::fs::read_to_string(&path) else {
            continue;
        };
        let name = file_name(&path);
        if name.ends_with(".snap") || source.contains("`include") {
            continue;
        }

        let scratch = Scratch::new().with(name, &source);
        let published = Client::start(scratch.path(), &[]).open(name, &source);
        let report = scratch
            .gatesat(&format!("check {name} --format json --all-diagnostics"))
            .json();

        let errors = published_errors(&published);
        assert_eq!(errors, checked_errors(&report, &source), "{name}");
        compared += errors.len();
    }
    assert!(compared > 50, "{compared}");
}

#[test]
fn the_solver_gives_way_to_the_next_edit() {
    let scratch = Scratch::new();
    let mut client = Client::start(scratch.path(), &[]);
    let hard = "
        module m(input [31:0] a, b, c, output y, z);
          assign y = a * b * c != c * b * a, z = y & ~y;
        endmodule";
    let easy = "module m(input a, output y); assign y = a | ~a; endmodule";

    // The first diagnostics of a text come before the solver has looked at it.
    assert_eq!(client.open("m.v", hard), NO_DIAGNOSTICS);
    let version = client.change("m.v", json!({"text": easy}));
    assert_eq!(client.diagnostics("m.v", Some(version)), NO_DIAGNOSTICS);

    client.backlog.clear();
    let next = client.wait_for(|_| true);
    let message = text(&next["params"]["diagnostics"][0]["message"]);
    assert_eq!(next["params"]["version"], version);
    assert!(message.starts_with("`y` is always 1"), "{next}");
}
