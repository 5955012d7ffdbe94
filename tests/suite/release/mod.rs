//! What release 0.1.0 offers, and every later release must keep.
//!
//! These tests only ever grow. A new flag, field or code passes them as they are, and gets a case
//! of its own when it is released. If one of them fails, mend the program and not the test.
//!
//! Their designs are in `tests/release`, so that no edit to an example can change what they hold.

mod codes;
mod engines;
mod flags;
mod json;
mod library;
mod pattern;
mod saved;
mod signatures;
mod statuses;

use crate::support::client::Client;
use crate::support::{Scratch, files_in, project};

/// A command that answers "yes" for each command that reads a design.
const DESIGN_COMMANDS: [&str; 8] = [
    "check adder.v",
    "solve adder.v",
    "prove adder.v --that 'sum >= a'",
    "equiv adder.v adder.v",
    "count adder.v",
    "eval adder.v",
    "stats adder.v",
    "convert adder.v -o out.aig",
];

/// A copy of `tests/release`, in which commands may write.
fn designs() -> Scratch {
    let folder = project().join("tests/release");
    let scratch = Scratch::new();
    for path in files_in(&folder) {
        let name = path.strip_prefix(&folder).unwrap().to_str().unwrap();
        scratch.write(name, std::fs::read(&path).unwrap());
    }
    scratch
}

/// Starts `gatesat lsp`, ends it as an editor should, and returns its exit status.
fn serve_and_shut_down(scratch: &Scratch, options: &[&str]) -> Option<i32> {
    let mut client = Client::start(scratch.path(), options);
    client.request("shutdown", serde_json::Value::Null);
    client.leave()
}
