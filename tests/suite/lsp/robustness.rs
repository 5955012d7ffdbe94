//! The server goes on after broken text and after messages that break the protocol.

use fastrand::Rng;
use serde_json::{Value, json};

use super::positions::covered;
use super::{HALF, TOP};
use crate::support::client::Client;
use crate::support::{Scratch, files_in, project, seeds};

/// The error codes of JSON-RPC and of the Language Server Protocol.
const SERVER_NOT_INITIALIZED: i32 = -32002;
const INVALID_REQUEST: i32 = -32600;
const METHOD_NOT_FOUND: i32 = -32601;
const INVALID_PARAMS: i32 = -32602;

fn verilog_samples() -> Vec<String> {
    let mut samples = Vec::new();
    for folder in ["examples", "tests/language"] {
        for path in files_in(project().join(folder)) {
            if path.extension().unwrap() == "v" {
                samples.push(std::fs::read_to_string(path).unwrap());
            }
        }
    }
    samples.push(TOP.into());
    samples
}

/// The source with a gap at a random place, which may hold a stray character. In every third round
/// the gap reaches to the end.
fn half_typed(source: &str, round: u64, rng: &mut Rng) -> String {
    let gap_start = rng.usize(..source.len());
    let gap_length = if round.is_multiple_of(3) {
        source.len()
    } else {
        rng.usize(..30)
    };
    let stray = ["", "", "😀", "\\", "`", "/*", "("][rng.usize(..7)];

    let before: String = source.chars().take(gap_start).collect();
    let after: String = source.chars().skip(gap_start + gap_length).collect();
    format!("{before}{stray}{after}")
}

/// Makes each kind of request about the text. Every one must get a result, and not an error.
fn edit_and_ask_everything(client: &mut Client, source: &str, rng: &mut Rng) {
    for found in client.edit("design.v", source) {
        // This panics unless the range is a valid one.
        covered(source, &found["range"]);
        assert!(client.actions("design.v", &found["range"]).is_array());
    }
    assert!(client.outline("design.v").is_array());

    // A position may lie past the end of its line, or of the text.
    for question in ["hover", "definition"].repeat(6) {
        let line = rng.usize(..source.lines().count() + 2);
        let character = rng.usize(..60);
        let position = json!({"line": line, "character": character});
        client.ask(question, "design.v", json!({"position": position}));
    }
}

#[test]
fn half_typed_text_never_stops_the_server() {
    let scratch = Scratch::new().with("half.v", HALF);
    let mut client = Client::start(scratch.path(), &[]);
    client.open("design.v", "");

    let mut rng = Rng::with_seed(1);
    for sample in verilog_samples() {
        for round in 0..seeds(12) {
            let source = half_typed(&sample, round, &mut rng);
            edit_and_ask_everything(&mut client, &source, &mut rng);
            client.backlog.clear();
        }
    }
}

#[test]
fn messages_out_of_turn_are_refused_and_the_exit_status_follows_the_protocol() {
    let scratch = Scratch::new();

    let mut uninitialized = Client::spawn(scratch.path(), &["--stdio"]);
    let too_early = uninitialized.request("shutdown", Value::Null);
    assert_eq!(too_early["error"]["code"], SERVER_NOT_INITIALIZED);
    assert_eq!(uninitialized.leave(), Some(1));

    let mut client = Client::start(scratch.path(), &[]);
    client.send("{not json");
    client.change("never opened.v", json!({"text": ""}));

    let unknown = client.request("textDocument/rename", json!({}));
    assert_eq!(unknown["error"]["code"], METHOD_NOT_FOUND);
    let malformed = client.request("textDocument/hover", json!({"position": "here"}));
    assert_eq!(malformed["error"]["code"], INVALID_PARAMS);
    assert_eq!(client.outline("never opened.v"), Value::Null);

    let shutdown = client.request("shutdown", Value::Null);
    assert_eq!(shutdown.get("result"), Some(&Value::Null));
    let too_late = client.request("textDocument/hover", json!({}));
    assert_eq!(too_late["error"]["code"], INVALID_REQUEST);
    assert_eq!(client.leave(), Some(0));
}
