//! The catalogue's examples, the snapshots, and single mistakes in correct designs.

use crate::mutate;
use crate::support::{GATESAT, Scratch, files_in, gatesat, list, project, run_in, text, words};

fn codes() -> Vec<String> {
    gatesat("explain")
        .expect(0)
        .stdout
        .lines()
        .map(|line| line.split(' ').next().unwrap().into())
        .collect()
}

/// Each fenced block's language and text.
pub fn blocks(markdown: &str) -> Vec<(&str, &str)> {
    markdown
        .split("```")
        .skip(1)
        .step_by(2)
        .filter_map(|block| block.split_once('\n'))
        .collect()
}

#[test]
fn each_example_raises_its_code_and_each_cure_does_not() {
    for code in codes() {
        let explanation = gatesat(&format!("explain {code}")).expect(0).stdout;
        let [bad, mended] = match blocks(&explanation)[..] {
            [(_, design), ("sh", bad), ("sh", mended)] => [bad, mended].map(|command| {
                Scratch::of(design).gatesat(&format!(
                    "{} --format short",
                    command.trim_start_matches("gatesat")
                ))
            }),
            [(language, bad), (_, mended)] => [bad, mended].map(|design| {
                let name = format!("design.{language}");
                Scratch::new()
                    .with(&name, design)
                    .gatesat(&format!("check {name} --format short"))
            }),
            _ => panic!("{explanation}"),
        };
        let printed = bad.stderr + &bad.stdout;
        assert_eq!(printed.matches("]: ").count(), 1, "{code}: {printed}");
        assert!(
            printed.contains(&format!("[{code}]: ")),
            "{code}: {printed}"
        );
        assert!(
            mended.stderr.is_empty() && !mended.stdout.contains(&code),
            "{code}: {}",
            mended.stderr
        );
    }
}

#[test]
fn the_page_of_diagnostics_is_the_catalogue() {
    let page = std::fs::read_to_string(project().join("docs/diagnostics.md")).unwrap();
    assert!(
        page == gatesat("explain --all").stdout,
        "run `gatesat explain --all > docs/diagnostics.md`"
    );
}

/// A file in `tests/diagnostics` is checked, unless its first line is `// gatesat ARGUMENTS`.
#[test]
fn each_file_gives_its_snapshot_and_each_code_has_one() {
    let (folder, mut all) = (project().join("tests/diagnostics"), String::new());
    for path in files_in(&folder)
        .into_iter()
        .filter(|path| path.parent() == Some(&folder))
    {
        let (name, source) = (
            path.file_name().unwrap().to_str().unwrap(),
            std::fs::read_to_string(&path).unwrap(),
        );
        let command = source
            .lines()
            .next()
            .and_then(|line| line.strip_prefix("// gatesat "))
            .map_or(format!("check {name}"), String::from);
        let run = run_in(&folder, GATESAT, &words(&command));
        let printed = format!("{}{}exit status {}", run.stderr, run.stdout, run.status);
        insta::with_settings!({snapshot_path => "../diagnostics/snapshots", prepend_module_to_snapshot => false, omit_expression => true}, {
            insta::assert_snapshot!(name, printed);
        });
        all += &(printed + "\n");
    }
    for code in codes() {
        assert!(
            all.contains(&format!("[{code}]")) || all.lines().any(|line| line == code),
            "no snapshot shows `{code}`"
        );
    }
}

#[test]
fn a_single_mistake_is_the_first_diagnostic_and_gives_at_most_two_errors() {
    let mutants = mutate::mutants();
    assert!(mutants.len() > 1000);
    let failures: Vec<_> = mutants
        .iter()
        .filter_map(|mutant| mutant.judge().err())
        .collect();
    assert!(
        failures.is_empty(),
        "{} of {}:\n{}",
        failures.len(),
        mutants.len(),
        failures.join("\n")
    );
}

#[test]
fn fix_applies_the_certain_replacements_and_no_others() {
    let scratch = Scratch::of(
        "module top(input a, b, output y,);\n  wire \\t \n  and (t, a, b);\n  asign y =\u{a0}t ^ 1’b1;\nendmodule\n",
    );
    let before = scratch
        .gatesat("check design.v --format json")
        .expect(1)
        .json();
    assert!(
        list(&before["diagnostics"])
            .iter()
            .all(|diagnostic| list(&diagnostic["replacements"]).len() == 1),
        "{before}"
    );
    scratch.gatesat("check design.v --fix").expect(0);
    assert_eq!(
        scratch.read("design.v"),
        "module top(input a, b, output y);\n  wire \\t ; \n  and (t, a, b);\n  assign y = t ^ 1'b1;\nendmodule\n"
    );

    let guess = "module top(input carry, output y); assign y = ~carrry; endmodule";
    let scratch = Scratch::of(guess);
    scratch.gatesat("check design.v --fix").expect(1);
    assert_eq!(scratch.read("design.v"), guess);
}

#[test]
fn warnings_can_be_allowed_denied_and_folded() {
    let spare: Vec<_> = (0..3000).map(|number| format!("spare{number}")).collect();
    let scratch = Scratch::of(format!(
        "module top(input a, output y); wire {}; not (y, a); endmodule",
        spare.join(", ")
    ));
    let folded = scratch.gatesat("check design.v").expect(0).stderr;
    assert!(
        folded.contains("2995 more warnings")
            && folded.lines().count() < 60
            && folded.lines().all(|line| line.len() < 200),
        "{folded}"
    );
    assert_eq!(
        scratch
            .gatesat("check design.v --all-diagnostics --format short")
            .stderr
            .lines()
            .count(),
        3000
    );
    assert_eq!(
        scratch
            .gatesat("check design.v --allow unused-net --deny-warnings")
            .expect(0)
            .stderr,
        ""
    );
    scratch.gatesat("check design.v --deny-warnings").expect(1);
    assert_eq!(
        text(
            &scratch
                .gatesat("solve design.v --deny unused-net --format json")
                .expect(2)
                .json()["diagnostics"][0]["severity"]
        ),
        "error"
    );
    Scratch::of("module top(output y); endmodule")
        .gatesat("check design.v --allow undriven-net")
        .expect(1);
}

#[test]
fn control_characters_never_reach_the_terminal() {
    let scratch = Scratch::of(
        "module top(input \\a\u{1b}[2J\u{202e} , output y); /* \u{7}\u{9b} */ not (y, \\a\u{1b}[2J\u{202e} ); wire \\w\u{1b}[m ; endmodule",
    );
    for command in [
        "check",
        "solve",
        "stats",
        "eval --table",
        "solve --trace --why",
        "count --list 1",
    ] {
        for format in ["human", "short", "json"] {
            let run = scratch
                .gatesat(&format!("{command} design.v --format {format}"))
                .expect(0);
            let printed = run.stdout + &run.stderr;
            assert!(
                printed.contains("unused-net")
                    && !printed.contains(['\u{1b}', '\u{7}', '\u{9b}', '\u{202e}']),
                "{printed:?}"
            );
        }
    }
}
