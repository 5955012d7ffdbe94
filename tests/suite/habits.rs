//! The mistakes that people make get their cause, and a cure that gives what they meant.

use gatesat::{Diagnostic, Loader, Severity};

use crate::support::{GATESAT, Scratch, file_name, files_in, project, project_text};

/// One line of `tests/habits.txt`, with its text put into a design.
struct Example {
    line: String,
    mistake: String,
    expected: Expected,
}

enum Expected {
    Mended(String),
    Words(String),
}

fn in_design(place: &str, text: &str) -> String {
    const HEADER: &str = "module unit #(parameter N = 1) (input i, output o);\n  assign o = i;\nendmodule\n\
        module top(input clk, rst, a, b, c, input [3:0] v, w, output y, output [3:0] u, output reg q, output reg [3:0] r);\n  unit spare(a, );";

    let text = text.replace("\\n", "\n");
    let body = match place {
        "[file]" => return text,
        "[items]" => text,
        "[clocked]" => format!("integer i;\n  always @(posedge clk) begin\n    {text}\n  end"),
        "[logic]" => format!("integer i;\n  always @* begin\n    {text}\n  end"),
        _ => panic!("{place}"),
    };
    format!("{HEADER}\n  {body}\nendmodule\n")
}

fn examples() -> Vec<Example> {
    let text = project_text("tests/habits.txt");
    let mut place = "";
    let mut examples = Vec::new();

    for line in text.lines().skip_while(|line| *line != "[items]") {
        let (mistake, expected) = if let Some((mistake, mended)) = line.split_once(" ==> ") {
            (mistake, Expected::Mended(in_design(place, mended)))
        } else if let Some((mistake, words)) = line.split_once(" ==? ") {
            (mistake, Expected::Words(words.into()))
        } else {
            place = line;
            continue;
        };

        examples.push(Example {
            line: line.into(),
            mistake: in_design(place, mistake),
            expected,
        });
    }
    examples
}

fn check(text: &str) -> Vec<Diagnostic> {
    Loader::new().text("design.v", text).check().unwrap()
}

/// No example drives all the outputs of its design, or reads all its nets.
fn mistakes_in(text: &str) -> Vec<Diagnostic> {
    let is_spare = |found: &Diagnostic| {
        found.message.starts_with("nothing drives output") || found.code == "unused-net"
    };
    check(text)
        .into_iter()
        .filter(|found| !is_spare(found))
        .collect()
}

fn with_cure(text: &str, diagnostic: &Diagnostic) -> String {
    let mut replacements: Vec<_> = diagnostic.replacements.iter().collect();
    replacements
        .sort_by_key(|replacement| (replacement.range.bytes.start, replacement.range.bytes.end));

    let mut mended = text.to_owned();
    for replacement in replacements.into_iter().rev() {
        mended.replace_range(replacement.range.bytes.clone(), &replacement.text);
    }
    mended
}

/// Where the start of the diagnostic is, once its cure is applied.
fn after_cure(diagnostic: &Diagnostic) -> usize {
    let start = diagnostic.labels[0].range.bytes.start;
    let mut moved = start;
    for earlier in diagnostic
        .replacements
        .iter()
        .filter(|replacement| replacement.range.bytes.end <= start)
    {
        moved = moved + earlier.text.len() - earlier.range.bytes.len();
    }
    moved
}

/// Follows the first cure, again and again, as a user would.
fn followed(text: &str) -> String {
    const MOST_ROUNDS: usize = 8;

    let mut text = text.to_owned();
    for _ in 0..MOST_ROUNDS {
        if let Some(first) = mistakes_in(&text).first() {
            text = with_cure(&text, first);
        }
    }
    text
}

fn words(text: &str) -> Vec<&str> {
    text.split_whitespace().collect()
}

#[test]
fn each_habit_gets_its_cause_and_its_cure() {
    let examples = examples();
    assert!(examples.len() > 300);

    let mut failures = Vec::new();
    for Example {
        line,
        mistake,
        expected,
    } in examples
    {
        let found = mistakes_in(&mistake);
        let message = found.first().map_or("", |first| &first.message);

        let is_right = match expected {
            Expected::Words(words) => message.contains(&words),
            Expected::Mended(mended) => {
                let is_generic = message.contains("belong") && !message.contains("belongs to");
                !is_generic
                    && words(&followed(&mistake)) == words(&mended)
                    && mistakes_in(&mended).is_empty()
            }
        };
        if !is_right {
            failures.push(format!(
                "{line}\n    {message}\n    {}",
                followed(&mistake)
                    .rsplit_once("spare(a, );")
                    .map_or("", |(_, body)| body)
                    .trim()
            ));
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

/// After a cure, the same message is not at the same place again.
#[test]
fn every_cure_that_is_offered_removes_its_diagnostic() {
    let folders =
        ["tests/diagnostics", "tests/mistakes"].map(|folder| files_in(project().join(folder)));
    let is_verilog = |path: &std::path::PathBuf| file_name(path).ends_with(".v");
    let files = folders
        .into_iter()
        .flatten()
        .filter(is_verilog)
        .map(|path| std::fs::read_to_string(path).unwrap());
    let habits = examples().into_iter().map(|example| example.mistake);
    let mutants = crate::mutate::mutants()
        .into_iter()
        .map(|mutant| mutant.text);

    let mut cures = 0;
    let mut failures = Vec::new();
    for text in files.chain(habits).chain(mutants) {
        let before = check(&text);
        for diagnostic in before.iter().filter(|found| !found.replacements.is_empty()) {
            let place = after_cure(diagnostic);
            let is_same = |other: &Diagnostic| {
                other.message == diagnostic.message && other.labels[0].range.bytes.start == place
            };
            if check(&with_cure(&text, diagnostic)).iter().any(is_same) {
                failures.push(format!(
                    "{}: {diagnostic}\n{text}",
                    diagnostic.labels[0].range
                ));
            }
            cures += 1;
        }
    }

    assert!(cures > 1000, "{cures}");
    assert!(
        failures.is_empty(),
        "{} of {cures}:\n{}",
        failures.len(),
        failures.join("\n")
    );
}

#[test]
fn fix_applies_several_cures_to_one_line() {
    let scratch = Scratch::of(
        "module top(input a; input b; output y) {\n  y <= a and not b; -- the gate\n}\n",
    );
    scratch
        .gatesat("check design.v --fix --deny-warnings")
        .expect(0);

    let mended =
        "module top(input a, input b, output y);\n  assign y = a & ~b; // the gate\nendmodule\n";
    assert_eq!(scratch.read("design.v"), mended);
}

#[test]
fn a_mended_text_is_never_answered() {
    let design = "module top(input [1:0] s, output y); assign y = &s; endmodule";
    let scratch = Scratch::of(design).with("habit.v", design.replace("&s", "s[0] and s[1]"));
    scratch.gatesat("solve habit.v").expect(2);
    scratch.gatesat("equiv design.v habit.v").expect(2);

    let asked = scratch
        .run(GATESAT, &["prove", "design.v", "--that", "y and s[0]"])
        .expect(2);
    assert!(
        asked.stderr.contains("write `y & s[0]`"),
        "{}",
        asked.stderr
    );
}

#[test]
fn a_question_that_can_never_match_gets_a_warning() {
    let scratch = Scratch::of("module top(input [1:0] s, output y); assign y = &s; endmodule");
    let asked = scratch.gatesat("prove design.v --that s!=10").expect(0);
    assert!(asked.stderr.contains("write `2'b10`"), "{}", asked.stderr);
}

#[test]
fn idiomatic_designs_get_warnings_only_on_request() {
    let idioms = project_text("tests/mistakes/correct/idioms.v");
    assert_eq!(check(&idioms).first().map(ToString::to_string), None);

    let scratch = Scratch::of(idioms);
    let pedantic = scratch
        .gatesat("check design.v --pedantic --format short")
        .expect(0)
        .stderr;
    for code in [
        "width-mismatch",
        "unused-net",
        "undefined-result",
        "constant-net",
    ] {
        assert!(pedantic.contains(code), "{pedantic}");
        scratch
            .gatesat(&format!("check design.v --deny {code}"))
            .expect(1);
    }

    // An answer rests on the value that is taken for an index out of range.
    assert!(
        scratch
            .gatesat("solve design.v")
            .stderr
            .contains("undefined-result")
    );
}

#[test]
fn the_leftovers_in_a_netlist_from_a_tool_are_no_warnings() {
    let spare = |number| {
        format!("wire n{number}, z{number}; not (n{number}, a); and (z{number}, a, n{number});\n")
    };
    let netlist = |spares: usize| {
        let gates: String = (0..spares).map(spare).collect();
        format!("module top(input a, output y);\n{gates}buf (y, a);\nendmodule")
    };

    assert_eq!(check(&netlist(2)).len(), 4);
    assert!(check(&netlist(200)).is_empty());
    assert!(check(&format!("/* Generated by Yosys */\n{}", netlist(2))).is_empty());
}

#[test]
fn a_library_error_shows_the_lines_of_the_netlist_through_miette() {
    fn load(text: &str) -> miette::Result<gatesat::Design> {
        Ok(gatesat::Design::from_verilog(text)?)
    }

    let text = "module top(input a, b, output y, z); // \u{1b}[2J\n  assign y = a and b;\n  assign z = c;\nendmodule\n";
    let report = load(text).unwrap_err();
    let mut drawn = String::new();
    miette::NarratableReportHandler::new()
        .render_report(&mut drawn, report.as_ref())
        .unwrap();

    for part in [
        "design.v",
        "assign y = a and b;",
        "this should be `&`",
        "syntax-error",
        "there is no net `c`",
    ] {
        assert!(drawn.contains(part), "{part}: {drawn}");
    }
    assert!(!drawn.contains('\u{1b}'), "{drawn:?}");
}

#[test]
fn a_loaded_design_has_its_warnings_as_data() {
    let design = gatesat::Design::from_verilog(
        "module top(input a, output y,);\n  assign y = a;\nendmodule",
    )
    .unwrap();
    let [warning] = design.diagnostics() else {
        panic!("{}", design.warnings());
    };

    assert_eq!(
        (warning.code, warning.severity),
        ("trailing-comma", Severity::Warning)
    );
    assert_eq!(warning.labels[0].range.to_string(), "design.v:1:29");
    assert!(warning.replacements[0].certain);
}

/// Each has a habit in a module that the design does not use, or whose inside is left out.
#[test]
fn a_habit_in_an_unused_module_changes_nothing_for_the_design() {
    let top = "module top(input a, output y);\n`ifdef ZERO\n  assign y = 0;\n`else\n  assign y = a;\n`endif\nendmodule\n";
    let model = |name: &str| {
        format!("module {name}(input a, output reg y); always begin y = a; end endmodule\n")
    };

    for others in [
        "module bench;\n#define ZERO\ninitial $finish;\nendmodule\n".to_owned(),
        model("one") + &model("two"),
    ] {
        Scratch::of(others + top)
            .gatesat("prove design.v --top top --that y==a")
            .expect(0);
    }

    let boxed =
        "module part(y); output [4] y; endmodule module top(output [3:0] y); part u(y); endmodule";
    Scratch::of(boxed)
        .gatesat("solve design.v --black-box part")
        .expect(2);
}

#[test]
fn a_mistake_in_a_module_that_is_not_the_top_is_still_told() {
    let found = check(concat!(
        "module spare(input i, output o); assign o = ~i; endmodule\n",
        "module top(input a, b, output reg y); always @* y = a and b; endmodule\n",
    ));
    assert!(
        found[0].message.contains("`and` is not an operator"),
        "{found:?}"
    );
}

#[test]
fn fix_leaves_alone_what_could_mean_something_else() {
    for (place, text) in [
        ("[clocked]", "if a then q <= b; r <= v; end if;"),
        (
            "[clocked]",
            "for i in range(4):\\n      r[i] <= a;\\n      q <= b;",
        ),
        ("[clocked]", "#DELAY q <= a\\n    r <= v;"),
        ("[clocked]", "if (a) if (b) q <= a; r <= 1; else q <= 0;"),
        ("[items]", "assign y = not v == w;"),
        ("[items]", "always_comb @(posedge clk) r <= v;"),
    ] {
        let found = mistakes_in(&in_design(place, text));
        assert!(
            found[0]
                .replacements
                .iter()
                .all(|replacement| !replacement.certain),
            "{text}: {}",
            found[0]
        );
    }
}

#[test]
fn no_warning_says_what_is_not_so() {
    for (place, text) in [
        ("[items]", "assign y = ~(v - w) == 0 || v == 1 && 1;"),
        (
            "[items]",
            "function f(input x); f = q & x; endfunction always @* begin q = a; r = f(b); q = b; end",
        ),
        (
            "[items]",
            "reg [1:0] i; function more(input x); more = r < 9; endfunction always @* begin r = 0; for (i = 0; more(a); i = i + 1) r = r + 1; end",
        ),
        (
            "[clocked]",
            "q <= a; begin : inner reg q; q = b; r[0] <= q; end",
        ),
        (
            "[clocked]",
            "if (a === 1'bx) q <= 0; else if (a === 1'bz) q <= 1; else q <= b;",
        ),
    ] {
        let found = mistakes_in(&in_design(place, text));
        assert!(found.is_empty(), "{text}: {}", found[0]);
    }

    let undeclared = check(&in_design("[items]", "always @(clock_typo) q <= a;"));
    assert_eq!(undeclared[0].code, "unknown-net");
}
