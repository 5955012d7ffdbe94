//! External solvers: real ones, and scripts that misbehave.
#![cfg(unix)]

use std::path::Path;

use crate::support::{GATESAT, Run, Scratch, gatesat, list, text, words};

/// A folder with one AND gate, and with this script as its solver.
fn with_solver(script: &str) -> Scratch {
    Scratch::of("module top(input a, b, output y); and (y, a, b); endmodule")
        .with("solver.sh", script)
}

/// Asks the script about a claim that is false. It gets the formula's path as `-mono=PATH`.
fn prove_false_claim(scratch: &Scratch, options: &str) -> Run {
    let mut arguments = words("prove design.v --that !y --engine external");
    arguments.extend(["--external-solver", "sh 'solver.sh' -mono={}"]);
    arguments.extend(["--format", "json"]);
    arguments.extend(words(options));
    scratch.run(GATESAT, &arguments)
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
        let run = prove_false_claim(&with_solver(script), "").expect(2);
        assert_eq!(run.codes(), ["solver-failed"], "{script}");
        assert!(run.json()["verdict"].is_null(), "{script}");
    }
}

#[test]
fn output_in_the_manner_of_mallob_is_read() {
    let scratch = with_solver(concat!(
        "test -f ${1#-mono=} && printf '",
        r"c 0.1 0 SOLUTION #1 SAT\n",
        r"\033[97ms SATISFIABLE\n",
        r"\033[39m\033[97mv -1 2\n",
        r"v 3 4 0\n",
        r"\033[39m'",
    ));

    let result = prove_false_claim(&scratch, "").expect(1).json();
    assert_eq!(result["engine"], "external");
    assert_eq!(result["counterexample"]["a"], "1");
}

#[test]
fn a_timeout_ends_the_solver_s_children_and_removes_its_files() {
    let scratch =
        with_solver("echo ${1#-mono=} > formula; (trap '' TERM; sleep 3; touch survived) & wait");

    let run = prove_false_claim(&scratch, "--timeout 1");
    assert_eq!(run.expect(3).json()["verdict"], "unknown");

    let formula_path = scratch.read("formula");
    assert!(!Path::new(formula_path.trim()).exists());

    // A child that lived on would have left its file by the end of this.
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
        let outputs = list(&result["outputs"]);
        let verdicts: Vec<_> = outputs
            .iter()
            .map(|output| text(&output["verdict"]))
            .collect();
        assert_eq!(verdicts, ["satisfiable", "contradiction", "tautology"]);
        for output in outputs {
            assert_eq!(output["engine"], "external");
        }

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

#[test]
fn a_failure_quotes_the_lines_that_say_why() {
    let scratch = with_solver(
        "exec >&2; echo ------; echo 'There are not enough slots'; echo 'for 64 ranks.'; \
         echo ------; exit 1",
    );
    let result = prove_false_claim(&scratch, "").expect(2).json();
    let message = text(&result["diagnostics"][0]["message"]);
    assert!(
        message.ends_with("There are not enough slots for 64 ranks."),
        "{message}"
    );
}

/// The launcher takes two seconds to end, and notes whether the result was out by then.
#[test]
fn a_launcher_gets_its_time_to_end_after_the_result_is_printed() {
    let scratch = with_solver("trap 'sleep 2; cp result seen; exit' TERM; sleep 60 & wait");
    let command = "\"$0\" prove design.v --that '!y' --engine external --timeout 1 \
                   --external-solver 'sh solver.sh' > result";

    scratch.run("sh", &["-c", command, GATESAT]).expect(3);
    assert!(scratch.read("seen").contains("unknown"));
}

#[test]
#[ignore = "needs Open MPI"]
fn a_timeout_leaves_no_rank_of_mpirun() {
    let scratch = with_solver("trap '' TERM; echo $$ >> ranks; while :; do sleep 0.1; done");
    let launcher =
        "mpirun --allow-run-as-root --oversubscribe --host localhost:2 -np 2 sh solver.sh";
    let mut arguments = words("prove design.v --that !y --engine external --timeout 5");
    arguments.extend(["--external-solver", launcher]);
    scratch.run(GATESAT, &arguments).expect(3);

    let ranks = scratch.read("ranks");
    assert_eq!(ranks.lines().count(), 2);
    for rank in ranks.lines() {
        // A rank that has ended may still be listed, until its parent has been told.
        let status = std::fs::read_to_string(format!("/proc/{rank}/status")).unwrap_or_default();
        assert!(status.is_empty() || status.contains("zombie"), "{status}");
    }
}
