//! Headers that make sense only where they are included.

use super::positions::covered;
use super::{HALF, NO_DIAGNOSTICS, codes};
use crate::support::client::Client;
use crate::support::{Scratch, text};

#[test]
fn a_fragment_by_itself_has_no_errors() {
    let fragments = [
        "",
        "`define WIDTH 8\n",
        "parameter W = 8;\nlocalparam TOP = W + `EXTRA;\n",
        "function flip(input a); flip = ~a; endfunction\n",
        "wire [W-1:0] t;\nassign t = a;\nalways @(posedge clock) q <= t;\n",
        "input a,\noutput y\n",
        "half h(.a(a), .b(b));\n",
        "model u(a, y);\nwire t;\n",
    ];
    let scratch = Scratch::new();
    let mut client = Client::start(scratch.path(), &[]);

    for name in ["part.vh", "part.svh", "OLD.VH"] {
        client.open(name, "");
        for fragment in fragments {
            let found = client.edit(name, fragment);
            assert_eq!(found, NO_DIAGNOSTICS, "{name}: {fragment}");
        }
    }
}

#[test]
fn a_header_with_a_module_is_checked_like_any_file() {
    let scratch = Scratch::new();
    let mut client = Client::start(scratch.path(), &[]);

    let unfinished = HALF.replace("endmodule", "");
    assert_eq!(codes(&client.open("half.vh", &unfinished)), ["missing-end"]);

    let misspelled = HALF.replace("module half", "modul half");
    let found = client.edit("half.vh", &misspelled);
    assert_eq!(codes(&found), ["misspelled-keyword"]);
}

#[test]
fn a_mistake_in_an_open_fragment_is_shown_where_it_is_included() {
    let source = "module m(input a, output y);\n`include \"body.vh\"\nendmodule\n";
    let scratch = Scratch::new().with("body.vh", "assign y = a;\n");
    let mut client = Client::start(scratch.path(), &[]);
    assert_eq!(client.open("m.v", source), NO_DIAGNOSTICS);

    assert_eq!(client.open("body.vh", "assign y = b;\n"), NO_DIAGNOSTICS);

    let found = client.diagnostics("m.v", None);
    assert_eq!(codes(&found), ["unknown-net"]);
    assert_eq!(covered(source, &found[0]["range"]), "\"body.vh\"");
    assert!(text(&found[0]["message"]).starts_with("in body.vh:1: "));
}
