//! Going to a definition, and the outline of a file.

use serde_json::Value;

use super::positions::{covered, position};
use super::{HALF, TOP};
use crate::support::client::Client;
use crate::support::{Scratch, list, text};

/// A file of the workspace.
#[derive(Clone, Copy)]
struct File {
    name: &'static str,
    source: &'static str,
}

impl File {
    /// The place that the `|` of the pattern marks.
    fn at(self, pattern: &'static str) -> Place {
        Place {
            file: self,
            pattern,
        }
    }
}

struct Place {
    file: File,
    pattern: &'static str,
}

impl Place {
    fn position(&self) -> Value {
        position(self.file.source, self.pattern)
    }
}

#[track_caller]
fn assert_leads(client: &mut Client, usage: Place, definition: Place) {
    let pattern = usage.pattern;
    let found = client.definitions(usage.file.name, usage.position());
    let [found] = list(&found) else {
        panic!("{pattern}: {found}");
    };
    assert_eq!(found["uri"], client.uri(definition.file.name), "{pattern}");
    assert_eq!(found["range"]["start"], definition.position(), "{pattern}");
}

/// It has two nets named `t`, a net that is never declared, and a statement without its `;`.
const SCOPED: &str = "\
module s(a, y);
  input [1:0] a; output y; wire t = a[0];
  genvar i;
  for (i = 0; i < 2; i = i + 1) begin : stage wire t; not (t, a[i]); end
  and (bare, t, stage[1].t); buf (y, bare) // unfinished
endmodule
";

#[test]
fn definitions_are_found_for_modules_ports_and_nets() {
    let top = File {
        name: "top.v",
        source: TOP,
    };
    let half = File {
        name: "half.v",
        source: HALF,
    };
    let scoped = File {
        name: "s.v",
        source: SCOPED,
    };

    let scratch = Scratch::new().with(half.name, half.source);
    let mut client = Client::start(scratch.path(), &[]);
    client.open(top.name, top.source);
    client.open(scoped.name, scoped.source);

    assert_leads(&mut client, top.at("ha|lf h"), half.at("module |half"));
    assert_leads(&mut client, top.at(".|carry"), half.at("sum, |carry"));
    assert_leads(&mut client, top.at(".b(x|[1])"), top.at("[1:0] |x"));
    assert_leads(&mut client, top.at("& |both"), top.at("[1:0] |both"));

    assert_leads(&mut client, scoped.at("s(|a,"), scoped.at("[1:0] |a"));
    assert_leads(
        &mut client,
        scoped.at("not (|t"),
        scoped.at("stage wire |t"),
    );
    assert_leads(&mut client, scoped.at("bare, |t"), scoped.at("y; wire |t"));
    assert_leads(&mut client, scoped.at("[1].|t"), scoped.at("stage wire |t"));
    assert_leads(&mut client, scoped.at("a[|i]"), scoped.at("genvar |i"));
    assert_leads(&mut client, scoped.at("y, ba|re"), scoped.at("and (|bare"));

    let keyword = top.at("ass|ign").position();
    assert_eq!(client.definitions(top.name, keyword), Value::Null);
}

#[test]
fn the_outline_lists_what_each_module_declares() {
    let scratch = Scratch::new();
    let mut client = Client::start(scratch.path(), &[]);
    let source = format!("{HALF}\n{TOP}");
    client.open("design.v", &source);
    let outline = client.outline("design.v");

    let modules: Vec<_> = list(&outline)
        .iter()
        .map(|module| covered(&source, &module["range"]))
        .collect();
    assert_eq!(modules, [HALF.trim(), TOP.trim()]);

    let members: Vec<_> = list(&outline[1]["children"])
        .iter()
        .map(|member| format!("{} {}", text(&member["detail"]), text(&member["name"])))
        .collect();
    assert_eq!(
        members,
        [
            "input x",
            "output y",
            "output never",
            "output padded",
            "net both",
            "half h",
            "or g"
        ]
    );
}

const PROCEDURAL: &str = "\
module p(input [3:0] a, output logic [3:0] y);
  typedef enum logic {IDLE, BUSY} mode_t;
  mode_t mode;
  function [3:0] twice(input [3:0] a); twice = a << 1; endfunction
  always_comb begin : work
    integer i;
    mode = a[0] ? BUSY : IDLE;
    for (i = 0; i < 4; i++) y[i] = ^twice(a + i) ^ mode;
  end
endmodule
";

#[test]
fn procedural_code_has_definitions_an_outline_and_hovers() {
    let file = File {
        name: "p.sv",
        source: PROCEDURAL,
    };
    let scratch = Scratch::new();
    let mut client = Client::start(scratch.path(), &[]);
    client.open(file.name, file.source);

    assert_leads(&mut client, file.at("^|twice"), file.at("[3:0] |twice"));
    assert_leads(
        &mut client,
        file.at("= |a <<"),
        file.at("twice(input [3:0] |a"),
    );
    assert_leads(
        &mut client,
        file.at("twice(|a +"),
        file.at("p(input [3:0] |a"),
    );
    assert_leads(&mut client, file.at("y[|i]"), file.at("integer |i"));
    assert_leads(&mut client, file.at("? |BUSY"), file.at("IDLE, |BUSY"));

    let outline = client.outline(file.name);
    let names: Vec<_> = list(&outline[0]["children"])
        .iter()
        .map(|member| text(&member["name"]))
        .collect();
    assert_eq!(
        names,
        ["a", "y", "IDLE", "BUSY", "mode_t", "mode", "twice", "work"]
    );

    let mut hover = |pattern| client.hover(file.name, position(file.source, pattern));
    assert_eq!(
        hover("^ |mode"),
        "net mode: 1 bit\nDriven by an `always` block (line 7).\nNot proved constant."
    );
    assert_eq!(hover("^|twice"), "function twice (line 4)\nArguments: `a`");
}
