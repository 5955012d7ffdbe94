//! How the server finds the other files of a design: modules, included files and libraries.

use serde_json::json;

use super::positions::covered;
use super::{HALF, NO_DIAGNOSTICS, TOP, WARNING, codes};
use crate::support::Scratch;
use crate::support::client::Client;

/// A text of `HALF` with a mistake, and what that causes in `TOP`.
struct BrokenPart {
    text: String,
    code: &'static str,
    /// The text of `TOP` that the diagnostic covers.
    place: &'static str,
}

#[test]
fn modules_come_from_the_workspace_and_follow_its_edits() {
    let part = "parts/old parts.v";
    let scratch = Scratch::new()
        .with(part, HALF)
        .with(".hidden/half.v", "module half; endmodule");
    let mut client = Client::start(scratch.path(), &["--allow", "constant-net"]);
    assert_eq!(client.open("top.v", TOP), NO_DIAGNOSTICS);

    // The reply comes after the diagnostics that opening the part causes, so none is left over.
    client.open(part, HALF);
    client.outline("top.v");

    let edits = [
        BrokenPart {
            text: HALF.replace("carry", "high"),
            code: "unknown-port",
            place: "carry",
        },
        BrokenPart {
            text: HALF.replace("a, b);\n  and", "a, b)\n  and"),
            code: "missing-semicolon",
            place: "half",
        },
        BrokenPart {
            text: HALF.replace("module half", "module other"),
            code: "unknown-module",
            place: "half",
        },
    ];
    for BrokenPart { text, code, place } in edits {
        client.backlog.clear();
        client.edit(part, &text);

        let found = client.diagnostics("top.v", None);
        assert_eq!(codes(&found)[0], code, "{found:?}");
        assert_eq!(covered(TOP, &found[0]["range"]), place, "{found:?}");
    }

    // The part is closed without saving, so the file on the disk counts again.
    client.notify(
        "textDocument/didClose",
        json!({"textDocument": {"uri": client.uri(part)}}),
    );
    assert_eq!(client.diagnostics("top.v", None), NO_DIAGNOSTICS);

    std::fs::remove_dir_all(scratch.path().join("parts")).unwrap();
    client.notify("workspace/didChangeWatchedFiles", json!({"changes": []}));
    assert_eq!(
        codes(&client.diagnostics("top.v", None)),
        ["unknown-module"]
    );
}

#[test]
fn an_included_file_counts_as_it_is_in_the_editor() {
    let scratch = Scratch::new().with("sizes.vh", "`define W 4\n");
    let mut client = Client::start(scratch.path(), &[]);
    let source = r#"
        `include "sizes.vh"
        module m(input [`W-1:0] a, output y);
          assign y = ^a[3:0];
        endmodule"#;
    assert_eq!(client.open("m.v", source), NO_DIAGNOSTICS);

    assert_eq!(client.open("sizes.vh", "`define W 2\n"), NO_DIAGNOSTICS);
    assert_eq!(
        codes(&client.diagnostics("m.v", None)),
        ["select-out-of-range"]
    );
}

#[test]
fn a_far_file_lends_only_what_no_nearer_one_has() {
    let far = r"
        module half(input other); endmodule
        module pass(input a, output y); assign y = a; endmodule
        module \$_NOT_ (input other); endmodule";
    let source = r"
        module m(input a, b, output s, c, y, z);
          pass p(a, y);
          half h(.a(a), .b(b), .sum(s), .carry(c));
          \$_NOT_ n(.A(a), .Y(z));
        endmodule";
    let scratch = Scratch::new()
        .with("old/deep/all.v", far)
        .with("half.v", HALF);

    let mut client = Client::start(scratch.path(), &[]);
    assert_eq!(client.open("m.v", source), NO_DIAGNOSTICS);
}

#[test]
fn a_library_is_read_again_when_what_it_includes_is_edited() {
    let scratch = Scratch::new()
        .with("cells.v", "`include \"half.vh\"\n")
        .with("half.vh", HALF);
    let options = ["--lib", "cells.v", "--allow", "constant-net"];
    let mut client = Client::start(scratch.path(), &options);
    assert_eq!(client.open("top.v", TOP), NO_DIAGNOSTICS);

    client.open("half.vh", &HALF.replace("carry", "high"));
    assert_eq!(codes(&client.edit("top.v", TOP))[0], "unknown-port");
}

#[test]
fn what_is_wrong_in_an_included_file_is_shown_at_the_include_and_not_edited() {
    let scratch = Scratch::new().with("body.vh", "wire spare = a;\n");
    let mut client = Client::start(scratch.path(), &[]);
    let source = concat!(
        "module m(input a, output y);\n",
        "`include \"body.vh\"\n",
        "assign y = a;\n",
        "endmodule\n",
    );

    let found = client.open("m.v", source);
    assert_eq!(found.len(), 1);
    assert_eq!(found[0]["severity"], WARNING);
    assert_eq!(found[0]["range"]["start"]["line"], 1);

    scratch.write("body.vh", "wire spare = a\n");
    let found = client.edit("m.v", source);
    assert_eq!(codes(&found)[0], "missing-semicolon");
    assert_eq!(client.actions("m.v", &found[0]["range"]), json!([]));
}

#[test]
#[cfg(unix)]
fn a_linked_file_includes_what_is_beside_the_link() {
    let source = r#"
        `include "sizes.vh"
        module m(input [`W-1:0] a, output y);
          assign y = ^a;
        endmodule"#;
    let scratch = Scratch::new()
        .with("store/m.v", source)
        .with("chip/sizes.vh", "`define W 4\n");
    std::os::unix::fs::symlink("../store/m.v", scratch.path().join("chip/m.v")).unwrap();

    scratch.gatesat("check chip/m.v").expect(0);
    let mut client = Client::start(scratch.path(), &[]);
    assert_eq!(client.open("chip/m.v", source), NO_DIAGNOSTICS);
}
