//! `gatesat lsp`, over the real protocol.

use serde_json::{Value, json};

use crate::support::client::Client;
use crate::support::{Scratch, files_in, list, project, text};

const HALF: &str = "module half(input a, b, output sum, carry);\n  xor (sum, a, b);\n  and (carry, a, b);\nendmodule\n";
const TOP: &str = "module top(input [1:0] x, output y, never, output [3:0] padded);
  wire [1:0] both;
  half h(.a(x[0]), .b(x[1]), .sum(both[0]), .carry(both[1]));
  or g(y, both[0], both[1]);
  assign never = both[0] & both[1];
  assign padded = {2'b0, x};
endmodule
";

/// Where `|` stands in the pattern, which is found in the text.
fn position(source: &str, pattern: &str) -> Value {
    let before = &source
        [..source.find(&pattern.replace('|', "")).expect(pattern) + pattern.find('|').unwrap()];
    let line = before.rsplit('\n').next().unwrap();
    json!({"line": before.matches('\n').count(), "character": line.encode_utf16().count()})
}

fn offset(source: &str, position: &Value) -> usize {
    let (line, units) = (
        position["line"].as_u64().unwrap() as usize,
        position["character"].as_u64().unwrap() as usize,
    );
    let start: usize = source.split_inclusive('\n').take(line).map(str::len).sum();
    start
        + String::from_utf16(
            &source[start..]
                .encode_utf16()
                .take(units)
                .collect::<Vec<_>>(),
        )
        .unwrap()
        .len()
}

fn covered<'a>(source: &'a str, range: &Value) -> &'a str {
    &source[offset(source, &range["start"])..offset(source, &range["end"])]
}

fn codes(diagnostics: &[Value]) -> Vec<&str> {
    diagnostics
        .iter()
        .map(|diagnostic| text(&diagnostic["code"]))
        .collect()
}

impl Client {
    fn ask(&mut self, question: &str, name: &str, mut params: Value) -> Value {
        params["textDocument"] = json!({"uri": self.uri(name)});
        let reply = self.request(&format!("textDocument/{question}"), params);
        reply
            .get("result")
            .unwrap_or_else(|| panic!("{reply}"))
            .clone()
    }

    /// Asks again until the solver is done.
    fn hover(&mut self, name: &str, position: Value) -> String {
        let texts = (0..300).map(|_| self.ask("hover", name, json!({"position": position})));
        let mut texts = texts.map(|hover| text(&hover["contents"]["value"]).to_owned());
        texts.find(|text| !text.contains("still looking")).unwrap()
    }

    fn actions(&mut self, name: &str, range: &Value) -> Value {
        self.ask(
            "codeAction",
            name,
            json!({"range": range, "context": {"diagnostics": []}}),
        )
    }
}

#[test]
fn unsaved_text_is_checked_at_utf16_positions_and_mended_by_its_action() {
    let scratch = Scratch::of("this is what the disk holds");
    let mut client = Client::start(scratch.path(), &[]);
    let source = "module m(input a, output y);\r\n  /* é😀 */ wire ripple = a; assign y = riple;\r\nendmodule\r\n";
    let found = client.open("design.v", source);
    assert_eq!(
        (codes(&found), covered(source, &found[0]["range"])),
        (vec!["unknown-net"], "riple")
    );
    assert!(
        text(&found[0]["message"]).ends_with("help: did you mean `ripple`?"),
        "{found:?}"
    );

    let actions = client.actions("design.v", &found[0]["range"]);
    assert_eq!(actions[0]["title"], "Replace `riple` with `ripple`");
    let edit = &actions[0]["edit"]["changes"][client.uri("design.v")][0];
    let version = client.change(
        "design.v",
        json!({"range": edit["range"], "text": edit["newText"]}),
    );
    assert_eq!(
        client.diagnostics("design.v", Some(version)),
        [] as [Value; 0]
    );
    assert_eq!(scratch.read("design.v"), "this is what the disk holds");
}

/// The two share a front end, so this holds the server's own work: places, order and actions.
#[test]
fn each_faulty_sample_has_the_errors_that_check_finds() {
    let mut compared = 0;
    for path in files_in(project().join("tests/diagnostics")) {
        let Ok(source) = std::fs::read_to_string(&path) else {
            continue;
        };
        let name = path.file_name().unwrap().to_str().unwrap();
        if name.ends_with(".snap") || source.contains("`include") {
            continue;
        }
        let scratch = Scratch::new().with(name, &source);
        let mut client = Client::start(scratch.path(), &[]);
        let found = client.open(name, &source);
        let report = scratch
            .gatesat(&format!("check {name} --format json --all-diagnostics"))
            .json();
        let is_shown = |found: &&Value| {
            found["severity"] == "error"
                && (found["code"] != "no-module" || source.contains("endmodule"))
        };
        let errors = list(&report["diagnostics"]).iter().filter(is_shown);
        let expected: Vec<_> = errors
            .map(|error| (text(&error["code"]), text(&error["message"])))
            .collect();
        let errors = found.iter().filter(|found| found["severity"] == 1);
        let shown: Vec<_> = errors
            .map(|error| {
                (
                    text(&error["code"]),
                    text(&error["message"]).lines().next().unwrap(),
                )
            })
            .collect();
        assert_eq!(shown, expected, "{name}");
        compared += shown.len();
    }
    assert!(compared > 50, "{compared}");
}

#[test]
fn modules_come_from_the_workspace_and_follow_its_edits() {
    let scratch = Scratch::new()
        .with("parts/old parts.v", HALF)
        .with(".hidden/half.v", "module half; endmodule");
    let mut client = Client::start(scratch.path(), &["--allow", "constant-net"]);
    assert_eq!(codes(&client.open("top.v", TOP)), [] as [&str; 0]);

    client.open("parts/old parts.v", HALF);
    client.ask("documentSymbol", "top.v", json!({}));
    for (part, expected, place) in [
        (HALF.replace("carry", "high"), "unknown-port", "carry"),
        (
            HALF.replace("a, b);\n  and", "a, b)\n  and"),
            "missing-semicolon",
            "half",
        ),
        (
            HALF.replace("module half", "module other"),
            "unknown-module",
            "half",
        ),
    ] {
        client.backlog.clear();
        client.edit("parts/old parts.v", &part);
        let found = client.diagnostics("top.v", None);
        assert_eq!(
            (codes(&found)[0], covered(TOP, &found[0]["range"])),
            (expected, place),
            "{found:?}"
        );
    }
    // Closed without saving, so the file on the disk counts again.
    client.notify(
        "textDocument/didClose",
        json!({"textDocument": {"uri": client.uri("parts/old parts.v")}}),
    );
    assert_eq!(codes(&client.diagnostics("top.v", None)), [] as [&str; 0]);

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
    let source = "`include \"sizes.vh\"\nmodule m(input [`W-1:0] a, output y); assign y = ^a[3:0]; endmodule\n";
    assert_eq!(
        (
            client.open("m.v", source),
            client.open("sizes.vh", "`define W 2\n")
        ),
        (vec![], vec![])
    );
    assert_eq!(
        codes(&client.diagnostics("m.v", None)),
        ["select-out-of-range"]
    );
}

#[test]
fn a_far_file_lends_only_what_no_nearer_one_has() {
    let far = "module half(input other); endmodule\nmodule pass(input a, output y); assign y = a; endmodule
module \\$_NOT_ (input other); endmodule";
    let scratch = Scratch::new()
        .with("old/deep/all.v", far)
        .with("half.v", HALF);
    let source = "module m(input a, b, output s, c, y, z);
  pass p(a, y); half h(.a(a), .b(b), .sum(s), .carry(c)); \\$_NOT_ n(.A(a), .Y(z));\nendmodule";
    assert_eq!(
        Client::start(scratch.path(), &[]).open("m.v", source),
        [] as [Value; 0]
    );
}

#[test]
fn a_library_is_read_again_when_what_it_includes_is_edited() {
    let scratch = Scratch::new()
        .with("cells.v", "`include \"half.vh\"\n")
        .with("half.vh", HALF);
    let mut client = Client::start(
        scratch.path(),
        &["--lib", "cells.v", "--allow", "constant-net"],
    );
    assert_eq!(client.open("top.v", TOP), [] as [Value; 0]);
    client.open("half.vh", &HALF.replace("carry", "high"));
    assert_eq!(codes(&client.edit("top.v", TOP))[0], "unknown-port");
}

#[test]
fn what_is_wrong_in_an_included_file_is_shown_at_the_include_and_not_edited() {
    let scratch = Scratch::new().with("body.vh", "wire spare = a;\n");
    let mut client = Client::start(scratch.path(), &[]);
    let source = "module m(input a, output y);\n`include \"body.vh\"\nassign y = a;\nendmodule\n";
    let found = client.open("m.v", source);
    assert_eq!(
        (
            found.len(),
            &found[0]["severity"],
            &found[0]["range"]["start"]["line"]
        ),
        (1, &json!(2), &json!(1))
    );
    scratch.write("body.vh", "wire spare = a\n");
    let found = client.edit("m.v", source);
    assert_eq!(codes(&found)[0], "missing-semicolon");
    assert_eq!(client.actions("m.v", &found[0]["range"]), json!([]));
}

#[test]
#[cfg(unix)]
fn a_linked_file_includes_what_is_beside_the_link() {
    let source =
        "`include \"sizes.vh\"\nmodule m(input [`W-1:0] a, output y); assign y = ^a; endmodule\n";
    let scratch = Scratch::new()
        .with("store/m.v", source)
        .with("chip/sizes.vh", "`define W 4\n");
    std::os::unix::fs::symlink("../store/m.v", scratch.path().join("chip/m.v")).unwrap();
    scratch.gatesat("check chip/m.v").expect(0);
    assert_eq!(
        Client::start(scratch.path(), &[]).open("chip/m.v", source),
        [] as [Value; 0]
    );
}

#[test]
fn definitions_are_found_for_modules_ports_and_nets() {
    let scratch = Scratch::new().with("half.v", HALF);
    let mut client = Client::start(scratch.path(), &[]);
    let scoped = "module s(a, y);\n  input [1:0] a; output y; wire t = a[0];\n  genvar i;
  for (i = 0; i < 2; i = i + 1) begin : stage wire t; not (t, a[i]); end
  and (bare, t, stage[1].t); buf (y, bare) // unfinished\nendmodule\n";
    let sources = [("top.v", TOP), ("half.v", HALF), ("s.v", scoped)];
    client.open("top.v", TOP);
    client.open("s.v", scoped);
    for (from, used, to, defined) in [
        (0, "ha|lf h", 1, "module |half"),
        (0, ".|carry", 1, "sum, |carry"),
        (0, ".b(x|[1])", 0, "[1:0] |x"),
        (0, "& |both", 0, "[1:0] |both"),
        (2, "s(|a,", 2, "[1:0] |a"),
        (2, "not (|t", 2, "stage wire |t"),
        (2, "bare, |t", 2, "y; wire |t"),
        (2, "[1].|t", 2, "stage wire |t"),
        (2, "a[|i]", 2, "genvar |i"),
        (2, "y, ba|re", 2, "and (|bare"),
    ] {
        let found = client.ask(
            "definition",
            sources[from].0,
            json!({"position": position(sources[from].1, used)}),
        );
        let expected = (
            client.uri(sources[to].0).into(),
            position(sources[to].1, defined),
        );
        let [found] = list(&found) else {
            panic!("{used}: {found}")
        };
        assert_eq!(
            (found["uri"].clone(), found["range"]["start"].clone()),
            expected,
            "{used}"
        );
    }
    assert_eq!(
        client.ask(
            "definition",
            "top.v",
            json!({"position": position(TOP, "ass|ign")})
        ),
        Value::Null
    );
}

#[test]
fn the_outline_lists_what_each_module_declares() {
    let scratch = Scratch::new();
    let (mut client, source) = (Client::start(scratch.path(), &[]), format!("{HALF}\n{TOP}"));
    client.open("design.v", &source);
    let outline = client.ask("documentSymbol", "design.v", json!({}));
    let ranges: Vec<_> = list(&outline)
        .iter()
        .map(|module| covered(&source, &module["range"]))
        .collect();
    assert_eq!(ranges, [HALF.trim(), TOP.trim()]);
    let members = list(&outline[1]["children"]).iter();
    let members: Vec<_> = members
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

#[test]
fn a_hover_gives_width_driver_and_what_is_proved() {
    let scratch = Scratch::new().with("half.v", HALF);
    let mut client = Client::start(scratch.path(), &[]);
    client.open("top.v", TOP);
    for (pattern, expected) in [
        (
            "] |x",
            "input [1:0] x: 2 bits\nDriven from outside the module.",
        ),
        (
            "g(|y",
            "output y: 1 bit\nDriven by the `or` gate `g` (line 4).\nNot proved constant.",
        ),
        (
            "|never =",
            "output never: 1 bit\nDriven by `assign never = both[0] & both[1]` (line 5).\nProved constant: always 0.",
        ),
        (
            "|both;",
            "net [1:0] both: 2 bits\nDriven by port `sum` of `half h` (line 3).\n\
             Driven by port `carry` of `half h` (line 3).\nNot proved constant.",
        ),
        (
            "|padded =",
            "output [3:0] padded: 4 bits\nDriven by `assign padded = {2'b0, x}` (line 6).\n\
             Proved constant in part: padded[3] = 0, padded[2] = 0.",
        ),
    ] {
        assert_eq!(client.hover("top.v", position(TOP, pattern)), expected);
    }
    assert_eq!(codes(&client.diagnostics("top.v", None)), ["constant-net"]);
}

#[test]
fn what_is_constant_only_sometimes_is_not_called_constant() {
    let scratch = Scratch::new();
    let mut client = Client::start(scratch.path(), &[]);
    let source = "module gate #(parameter ON = 1) (input a, output y); assign y = a & ON; endmodule
module m(input clock, input [39:0] a, output p, q, rare, output reg held, output [1:0] each);
  gate #(0) off(a[0], p); gate #(1) on(a[0], q);
  assign rare = a == 40'h123456789a;
  always @(posedge clock) held <= 0;
  for (genvar i = 0; i < 2; i++) begin : turn wire odd = i[0]; assign each[i] = odd; end
endmodule";
    client.open("m.v", source);
    for pattern in ["assign |y", "|rare =", "|held <=", "wire |odd", "a[0], |q"] {
        assert!(
            client
                .hover("m.v", position(source, pattern))
                .contains("Not proved constant."),
            "{pattern}"
        );
    }
    assert!(
        client
            .hover("m.v", position(source, "a[0], |p"))
            .ends_with("Proved constant: always 0.")
    );
    assert!(
        client
            .hover("m.v", position(source, "|each[i]"))
            .ends_with("Proved constant: always 2'b10.")
    );
}

#[test]
fn a_hover_names_its_parameters_and_skips_branches_that_are_not_taken() {
    let scratch = Scratch::new();
    let mut client = Client::start(scratch.path(), &[]);
    let source = "module m #(parameter ON = 1) (input clock, a, output y, output reg held);
  if (!ON) begin : part wire t = 0; end
  else begin : part wire t = a; end
  assign y = part.t;
  always @(posedge clock) held <= a;
endmodule";
    client.open("m.v", source);
    let expected = "net t: 1 bit\nDriven by `a` (line 3).\nNot proved constant.\nThis is for the default parameters.";
    assert_eq!(client.hover("m.v", position(source, "part.|t")), expected);
    assert!(
        client
            .hover("m.v", position(source, "|held <="))
            .contains("Driven by a flip-flop (line 5).")
    );
    let found = client.ask(
        "definition",
        "m.v",
        json!({"position": position(source, "part.|t")}),
    );
    let starts: Vec<_> = list(&found)
        .iter()
        .map(|found| found["range"]["start"].clone())
        .collect();
    assert_eq!(starts, [position(source, "|t = a")]);
}

#[test]
fn the_solver_gives_way_to_the_next_edit() {
    let scratch = Scratch::new();
    let mut client = Client::start(scratch.path(), &[]);
    let hard = "module m(input [31:0] a, b, c, output y, z); assign y = a * b * c != c * b * a, z = y & ~y; endmodule";
    assert_eq!(client.open("m.v", hard), [] as [Value; 0]);
    let version = client.change(
        "m.v",
        json!({"text": "module m(input a, output y); assign y = a | ~a; endmodule"}),
    );
    assert_eq!(client.diagnostics("m.v", Some(version)), [] as [Value; 0]);
    client.backlog.clear();
    let next = client.wait_for(|_| true);
    assert_eq!(next["params"]["version"], version);
    assert!(
        text(&next["params"]["diagnostics"][0]["message"]).starts_with("`y` is always 1"),
        "{next}"
    );
}

#[test]
fn half_typed_text_never_stops_the_server() {
    let scratch = Scratch::new().with("half.v", HALF);
    let (mut client, mut rng) = (
        Client::start(scratch.path(), &[]),
        fastrand::Rng::with_seed(1),
    );
    client.open("design.v", "");
    let files = ["examples", "tests/language"]
        .map(|folder| files_in(project().join(folder)))
        .concat();
    let sources = files.iter().filter(|path| path.extension().unwrap() == "v");
    for source in sources
        .map(|path| std::fs::read_to_string(path).unwrap())
        .chain([TOP.into()])
    {
        for round in 0..crate::support::seeds(12) {
            let (cut, lost) = (
                rng.usize(..source.len()),
                if round % 3 == 0 {
                    source.len()
                } else {
                    rng.usize(..30)
                },
            );
            let stray = ["", "", "😀", "\\", "`", "/*", "("][rng.usize(..7)].chars();
            let typed: String = source
                .chars()
                .take(cut)
                .chain(stray)
                .chain(source.chars().skip(cut + lost))
                .collect();
            for found in client.edit("design.v", &typed) {
                covered(&typed, &found["range"]);
                assert!(client.actions("design.v", &found["range"]).is_array());
            }
            assert!(
                client
                    .ask("documentSymbol", "design.v", json!({}))
                    .is_array()
            );
            for question in ["hover", "definition"].repeat(6) {
                let position = json!({"line": rng.usize(..typed.lines().count() + 2), "character": rng.usize(..60)});
                client.ask(question, "design.v", json!({"position": position}));
            }
            client.backlog.clear();
        }
    }
}

#[test]
fn messages_out_of_turn_are_refused_and_the_exit_status_follows_the_protocol() {
    let scratch = Scratch::new();
    let mut early = Client::spawn(scratch.path(), &["--stdio"]);
    assert_eq!(
        early.request("shutdown", Value::Null)["error"]["code"],
        -32002
    );
    assert_eq!(early.leave(), Some(1));

    let mut client = Client::start(scratch.path(), &[]);
    client.send("{not json");
    client.change("never opened.v", json!({"text": ""}));
    assert_eq!(
        client.request("textDocument/rename", json!({}))["error"]["code"],
        -32601
    );
    assert_eq!(
        client.request("textDocument/hover", json!({"position": "here"}))["error"]["code"],
        -32602
    );
    assert_eq!(
        client.ask("documentSymbol", "never opened.v", json!({})),
        Value::Null
    );
    assert_eq!(
        client.request("shutdown", Value::Null).get("result"),
        Some(&Value::Null)
    );
    assert_eq!(
        client.request("textDocument/hover", json!({}))["error"]["code"],
        -32600
    );
    assert_eq!(client.leave(), Some(0));
}

#[test]
#[ignore = "needs Neovim"]
fn neovim_works_with_the_set_up_in_the_manual() {
    let manual = std::fs::read_to_string(project().join("docs/editor.md")).unwrap();
    let set_up = crate::support::markdown::code_blocks(&manual)
        .into_iter()
        .find(|block| block.language == "lua")
        .unwrap()
        .text;
    let top = "module top(input a, b, output never);\n  wire both, one;
  half h(.a(a), .b(b), .sum(one), .carry(both));\n  /* é😀 */ assign never = one & bpth;\nendmodule\n";
    let scratch = Scratch::new()
        .with("init.lua", set_up)
        .with("top.v", top)
        .with("parts/half.v", HALF);
    scratch.write("steps.lua", include_str!("neovim.lua"));
    let programs = std::path::Path::new(crate::support::GATESAT)
        .parent()
        .unwrap()
        .display();
    let path = format!("PATH={programs}:{}", std::env::var("PATH").unwrap());
    let homes = ["CACHE", "STATE", "DATA", "CONFIG"]
        .map(|kind| format!("XDG_{kind}_HOME={}", scratch.path().display()));
    let editor = [
        &path,
        "nvim",
        "--headless",
        "-n",
        "-i",
        "NONE",
        "-u",
        "init.lua",
        "-c",
        "luafile steps.lua",
    ];
    let run = scratch
        .run(
            "env",
            &[&homes.each_ref().map(String::as_str)[..], &editor].concat(),
        )
        .expect(0);
    let expected = [
        "unknown-net: bpth",
        "constant-net: one & both",
        "  /* é😀 */ assign never = one & both;",
        "output never: 1 bit",
        "Driven by `assign never = one & both` (line 4).",
        "Proved constant: always 0.",
        "half.v: carry);",
        "[Module] half, [Field] a, [Field] b, [Field] sum, [Field] carry",
    ];
    assert_eq!(run.stdout.lines().collect::<Vec<_>>(), expected);
}
