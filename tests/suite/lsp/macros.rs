//! Definitions and hovers of macros and included files.

use serde_json::{Value, json};

use super::positions::position;
use crate::support::client::Client;
use crate::support::{Scratch, list};

const SIZES: &str = "\
`ifndef SIZES
`define SIZES
`include \"deep/width.vh\"
`define BOTH(p, q) \\
\t((p) & (q)) // of two bits
`endif
";

const WIDTH: &str = "// In bits.\n`define WIDTH 4\n";

const SOURCE: &str = "\
`include \"sizes.vh\"
`define TOP (`WIDTH - 1)
module m(input [`TOP:0] a, output y, z);
`ifdef WIDTH
  assign y = `BOTH(a[0], a[`WIDTH-1]); // `TOP is not used here
`elsif SIZES
  assign y = a[`TOP];
`endif
`undef WIDTH
`ifndef WIDTH
`define WIDTH 2
`endif
  assign z = ^a[`WIDTH:`LOW];
endmodule
";

fn open_source() -> (Scratch, Client) {
    let scratch = Scratch::new()
        .with("sizes.vh", SIZES)
        .with("deep/width.vh", WIDTH);
    let mut client = Client::start(scratch.path(), &["-D", "LOW=1"]);
    client.open("m.v", SOURCE);
    (scratch, client)
}

#[track_caller]
fn assert_leads(client: &mut Client, pattern: &str, file: &str, start: &Value) {
    let found = client.definitions("m.v", position(SOURCE, pattern));
    assert_eq!(found[0]["uri"], client.uri(file), "{pattern}");
    assert_eq!(&found[0]["range"]["start"], start, "{pattern}");
    assert_eq!(list(&found).len(), 1, "{pattern}");
}

#[test]
fn a_macro_leads_to_the_define_that_is_in_force() {
    let (_scratch, mut client) = open_source();

    let width = position(WIDTH, "|WIDTH");
    for pattern in [
        "a[|`WIDTH-1",
        "a[`WIDTH|-1",
        "(`WI|DTH - 1",
        "`ifdef |WIDTH",
        "`undef W|IDTH",
    ] {
        assert_leads(&mut client, pattern, "deep/width.vh", &width);
    }
    assert_leads(
        &mut client,
        "`|WIDTH:",
        "m.v",
        &position(SOURCE, "|WIDTH 2"),
    );
    assert_leads(&mut client, "`|BOTH", "sizes.vh", &position(SIZES, "|BOTH"));

    // These stand in a branch that is not taken.
    let guard = position(SIZES, "`define |SIZES");
    assert_leads(&mut client, "`elsif |SIZES", "sizes.vh", &guard);
    assert_leads(&mut client, "a[`|TOP]", "m.v", &position(SOURCE, "|TOP ("));

    // An argument is still a net.
    assert_leads(&mut client, "`BOTH(|a", "m.v", &position(SOURCE, "0] |a,"));

    for pattern in ["// `|TOP", "`|LOW", "`|endif"] {
        let found = client.definitions("m.v", position(SOURCE, pattern));
        assert_eq!(found, Value::Null, "{pattern}");
    }
}

#[test]
fn an_include_leads_to_its_file() {
    let (_scratch, mut client) = open_source();

    let start = json!({"line": 0, "character": 0});
    for pattern in ["`inc|lude", "\"si|zes.vh"] {
        assert_leads(&mut client, pattern, "sizes.vh", &start);
    }
}

#[test]
fn a_hover_shows_a_macro_and_says_if_it_is_not_in_force() {
    let (_scratch, mut client) = open_source();

    let mut hover = |pattern| client.hover("m.v", position(SOURCE, pattern));
    assert_eq!(
        hover("`|WIDTH-1"),
        "`define WIDTH 4\nDefined at width.vh:2."
    );
    assert_eq!(hover("`|LOW"), "`define LOW 1\nDefined by `-D`.");
    assert_eq!(
        hover("`|BOTH"),
        "`define BOTH(p, q) \\\n  ((p) & (q))\nDefined at sizes.vh:4."
    );
    assert_eq!(
        hover("`ifndef |WIDTH"),
        "`define WIDTH 4\nDefined at width.vh:2, and undefined at line 9."
    );

    client.open("sizes.vh", SIZES);
    assert_eq!(
        client.hover("sizes.vh", position(SIZES, "`ifndef |SIZES")),
        "`define SIZES\nDefined only later, at line 2."
    );
}
