//! The two forms of a fix: a code action with its edit, and a command.

use serde_json::{Value, json};

use super::NO_DIAGNOSTICS;
use crate::support::client::Client;
use crate::support::{Scratch, list};

/// Its two no-break spaces are one mistake, with a replacement for each.
const PASTED: &str = "module m(input a, output y);\n\u{a0}\u{a0}assign y = a;\nendmodule\n";

const INVALID_PARAMS: i32 = -32602;
const CONTENT_MODIFIED: i32 = -32801;

/// Starts a server for an editor that does not declare `codeActionLiteralSupport`. Also returns
/// the server's capabilities.
fn start_without_literals(scratch: &Scratch) -> (Client, Value) {
    let mut client = Client::spawn(scratch.path(), &[]);
    let capabilities = json!({"workspace": {"applyEdit": true}});
    let reply = client.request("initialize", json!({"capabilities": capabilities}));
    (client, reply["result"]["capabilities"].clone())
}

/// Opens `PASTED`, and returns the one action that is offered for it.
fn only_action(client: &mut Client) -> Value {
    let found = client.open("m.v", PASTED);
    let actions = client.actions("m.v", &found[0]["range"]);
    let [action] = list(&actions) else {
        panic!("{actions}");
    };
    action.clone()
}

#[track_caller]
fn assert_mends(client: &mut Client, workspace_edit: &Value) {
    let edits = list(&workspace_edit["changes"][client.uri("m.v")]);
    assert_eq!(edits.len(), 2);

    // Every range is one of the old text, so the last edit goes first.
    let mut version = None;
    for edit in edits.iter().rev() {
        let change = json!({"range": edit["range"], "text": edit["newText"]});
        version = Some(client.change("m.v", change));
    }
    assert_eq!(client.diagnostics("m.v", version), NO_DIAGNOSTICS);
}

#[test]
fn the_replacements_of_one_diagnostic_are_one_action() {
    let scratch = Scratch::new();
    let mut client = Client::start(scratch.path(), &[]);

    let action = only_action(&mut client);
    assert_eq!(action["kind"], "quickfix");
    assert_mends(&mut client, &action["edit"]);
}

#[test]
fn an_editor_without_action_literals_gets_a_command_that_applies_the_whole_fix() {
    let scratch = Scratch::new();
    let (mut client, capabilities) = start_without_literals(&scratch);

    let command = only_action(&mut client);
    assert_eq!(command.get("edit"), None);
    assert_eq!(capabilities["codeActionProvider"], true);
    assert_eq!(
        capabilities["executeCommandProvider"]["commands"],
        json!([command["command"]])
    );

    let reply = client.request("workspace/executeCommand", command);
    assert_eq!(reply.get("result"), Some(&Value::Null));

    let asked = client.wait_for(|message| message["method"] == "workspace/applyEdit");
    let applied = json!({"jsonrpc": "2.0", "id": asked["id"], "result": {"applied": true}});
    client.send(&applied.to_string());
    assert_mends(&mut client, &asked["params"]["edit"]);
}

#[test]
fn a_stale_or_malformed_command_edits_nothing() {
    let scratch = Scratch::new();
    let (mut client, _) = start_without_literals(&scratch);
    let command = only_action(&mut client);

    let unknown = json!({"command": "other", "arguments": command["arguments"]});
    let without_arguments = json!({"command": command["command"]});
    for malformed in [unknown, without_arguments, Value::Null] {
        let reply = client.request("workspace/executeCommand", malformed);
        assert_eq!(reply["error"]["code"], INVALID_PARAMS);
    }

    client.edit("m.v", &format!("\n{PASTED}"));
    let reply = client.request("workspace/executeCommand", command);
    assert_eq!(reply["error"]["code"], CONTENT_MODIFIED);

    let is_edit = |message: &Value| message["method"] == "workspace/applyEdit";
    assert!(!client.backlog.iter().any(is_edit));
}
