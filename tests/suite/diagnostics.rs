//! How diagnostics are ordered, fixed, silenced and printed.

use crate::mutate;
use crate::support::{Scratch, list};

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
    let faulty = concat!(
        "module top(input a, b, output y,);\n",
        "  wire \\t \n",
        "  and (t, a, b);\n",
        "  asign y =\u{a0}t ^ 1’b1;\n",
        "endmodule\n",
    );
    let mended = concat!(
        "module top(input a, b, output y);\n",
        "  wire \\t ; \n",
        "  and (t, a, b);\n",
        "  assign y = t ^ 1'b1;\n",
        "endmodule\n",
    );
    let scratch = Scratch::of(faulty);
    let before = scratch
        .gatesat("check design.v --format json")
        .expect(1)
        .json();
    for diagnostic in list(&before["diagnostics"]) {
        assert_eq!(list(&diagnostic["replacements"]).len(), 1, "{before}");
    }
    scratch.gatesat("check design.v --fix").expect(0);
    assert_eq!(scratch.read("design.v"), mended);

    // The replacement of a misspelled name is only a guess.
    let misspelled = "module top(input carry, output y); assign y = ~carrry; endmodule";
    let scratch = Scratch::of(misspelled);
    scratch.gatesat("check design.v --fix").expect(1);
    assert_eq!(scratch.read("design.v"), misspelled);
}

#[test]
fn warnings_can_be_allowed_denied_and_folded() {
    // The design is one long line, so that the excerpts of it have to be cut.
    let spares: Vec<_> = (0..3000).map(|number| format!("spare{number}")).collect();
    let spares = spares.join(", ");
    let scratch = Scratch::of(format!(
        "module top(input a, output y); wire {spares}; not (y, a); endmodule"
    ));

    let folded = scratch.gatesat("check design.v").expect(0).stderr;
    assert!(folded.contains("2995 more warnings"), "{folded}");
    assert!(folded.lines().count() < 60, "{folded}");
    assert!(folded.lines().all(|line| line.len() < 200), "{folded}");

    let unfolded = scratch.gatesat("check design.v --all-diagnostics --format short");
    assert_eq!(unfolded.stderr.lines().count(), 3000);

    let allowed = scratch.gatesat("check design.v --allow unused-net --deny-warnings");
    assert_eq!(allowed.expect(0).stderr, "");

    scratch.gatesat("check design.v --deny-warnings").expect(1);
    let denied = scratch.gatesat("solve design.v --deny unused-net --format json");
    assert_eq!(
        denied.expect(2).json()["diagnostics"][0]["severity"],
        "error"
    );

    // An error cannot be allowed.
    let undriven = Scratch::of("module top(output y); endmodule");
    undriven
        .gatesat("check design.v --allow undriven-net")
        .expect(1);
}

#[test]
fn control_characters_never_reach_the_terminal() {
    // The design is one line, so that the excerpt for the unused wire holds all of them.
    let scratch = Scratch::of(concat!(
        "module top(input \\a\u{1b}[2J\u{202e} , output y); ",
        "/* \u{7}\u{9b} */ ",
        "not (y, \\a\u{1b}[2J\u{202e} ); ",
        "wire \\w\u{1b}[m ; ",
        "endmodule",
    ));
    let control_characters = ['\u{1b}', '\u{7}', '\u{9b}', '\u{202e}'];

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
            assert!(printed.contains("unused-net"), "{printed:?}");
            assert!(!printed.contains(control_characters), "{printed:?}");
        }
    }
}
