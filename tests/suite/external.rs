//! External solvers: real ones, and scripts that misbehave.
#![cfg(unix)]

use crate::support::{GATESAT, Run, Scratch, gatesat, list, text};

fn with_script(script: &str, options: &[&str]) -> (Scratch, Run) {
    let scratch = Scratch::of("module top(input a, b, output y); and (y, a, b); endmodule")
        .with("solver.sh", script);
    let arguments = [
        "prove",
        "design.v",
        "--that",
        "!y",
        "--engine",
        "external",
        "--external-solver",
        "sh 'solver.sh' -mono={}",
        "--format",
        "json",
    ];
    let run = scratch.run(GATESAT, &[&arguments, options].concat());
    (scratch, run)
}

#[test]
fn a_bad_answer_is_an_error_and_never_a_verdict() {
    let scripts = [
        "echo hello",
        "echo s UNSATISFIABLE; kill -KILL $$",
        "echo s UNSATISFIABLE; exit 10",
        "echo s UNSATISFIABLE; echo s SATISFIABLE",
        "echo s SATISFIABLE",
        "echo s SATISFIABLE; echo v -1 2 -3 4 0",
        "echo s SATISFIABLE; echo v 2 x 0",
    ];
    for script in scripts {
        let run = with_script(script, &[]).1.expect(2);
        assert_eq!(
            (run.codes(), run.json()["verdict"].is_null()),
            (vec!["solver-failed".to_owned()], true),
            "{script}"
        );
    }
}

#[test]
fn output_in_the_manner_of_mallob_is_read() {
    let script = r"test -f ${1#-mono=} && printf 'c 0.1 0 SOLUTION #1 SAT\n\033[97ms SATISFIABLE\n\033[39m\033[97mv -1 2\nv 3 4 0\n\033[39m'";
    let result = with_script(script, &[]).1.expect(1).json();
    assert_eq!(
        (
            text(&result["engine"]),
            text(&result["counterexample"]["a"])
        ),
        ("external", "1")
    );
}

#[test]
fn a_timeout_ends_the_solver_s_children_and_removes_its_files() {
    let (scratch, run) = with_script(
        "echo ${1#-mono=} > formula; (trap '' TERM; sleep 3; touch survived) & wait",
        &["--timeout", "1"],
    );
    assert_eq!(run.expect(3).json()["verdict"], "unknown");
    assert!(!std::path::Path::new(scratch.read("formula").trim()).exists());
    scratch.run("sleep", &["3"]);
    assert!(!scratch.path().join("survived").exists());
}

#[test]
#[ignore = "needs CaDiCaL and CryptoMiniSat"]
fn real_solvers_give_the_same_verdicts() {
    for solver in ["cadical {}", "cryptominisat5"] {
        let options = format!("--engine external --external-solver '{solver}' --format json");
        let result = gatesat(&format!("solve examples/alarm.v {options}"))
            .expect(1)
            .json();
        let found: Vec<_> = list(&result["outputs"])
            .iter()
            .map(|output| (text(&output["verdict"]), text(&output["engine"])))
            .collect();
        assert_eq!(
            found,
            ["satisfiable", "contradiction", "tautology"].map(|verdict| (verdict, "external"))
        );
        gatesat(&format!(
            "equiv examples/adder.v examples/lookahead.v {options}"
        ))
        .expect(1);
        gatesat(&format!(
            "prove examples/alu.v --that 'op != 1 || y + b == a' {options}"
        ))
        .expect(0);
    }
}
