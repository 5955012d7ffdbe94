//! Every flag of every command. Each is given to the program, which must then succeed.

use super::{DESIGN_COMMANDS, designs, serve_and_shut_down};
use crate::support::{GATESAT, words};

/// Every command takes these.
const MESSAGE_FLAGS: &[&str] = &[
    "--format human",
    "--format short",
    "--format json",
    "--color auto",
    "--color always",
    "--color never",
    "--allow unused-net,constant-net --allow trailing-comma",
    "--deny unused-net,not-portable --deny trailing-comma",
    "--deny-warnings",
    "--all-diagnostics",
    "--stats",
];

/// The commands that read a design take these, and so does `lsp`.
const READING_FLAGS: &[&str] = &[
    "--lib cells.lib --lib register.v",
    "-I include -I saved",
    "-D SWITCH -D NAME=text",
    "-Iinclude -DSWITCH",
    "--x-as 0",
    "--x-as 1",
    "--limit width=1000 --limit depth=100",
    "--limit size=1_000_000",
    "--limit iterations=100",
    "--limit expansion=1000",
];

/// The commands that read a design take these, but `lsp` does not.
const DESIGN_FLAGS: &[&str] = &[
    "--top adder",
    "--param WIDTH=3",
    "--timeout 1000",
    "--timeout 999.5",
    "--threads 1",
    "--threads 1024",
    "--seed 18446744073709551615",
];

/// `solve`, `prove` and `equiv` take these.
const SOLVING_FLAGS: &[&str] = &[
    "--require 'a || b' --require -a",
    "--testbench bench.v",
    "--why",
    "--draw picture.svg",
    "--draw picture.dot --depth 2",
    "--engine auto",
    "--trace",
    "--proof proof",
    // The built-in stages leave nothing for it, so it is never started.
    "--external-solver 'solver {}'",
];

const COMMAND_NAMES: [&str; 12] = [
    "check",
    "solve",
    "prove",
    "equiv",
    "count",
    "eval",
    "stats",
    "convert",
    "explain",
    "lsp",
    "completions",
    "man",
];

#[track_caller]
fn assert_accepted(command: &str, flags: &[&str]) {
    let scratch = designs();
    for flag in flags {
        let line = format!("{command} {flag}");
        let run = scratch.gatesat(&line);
        assert_eq!(run.status, 0, "{line}\n{}{}", run.stdout, run.stderr);
    }
}

#[test]
fn help_and_version() {
    let scratch = designs();
    for flag in ["-V", "--version"] {
        let printed = scratch.gatesat(flag).expect(0).stdout;
        assert_eq!(printed, format!("gatesat {}\n", env!("CARGO_PKG_VERSION")));
    }

    assert_accepted("", &["-h", "--help", "help"]);
    assert_accepted("help", &COMMAND_NAMES);
    for command in COMMAND_NAMES {
        assert_accepted(command, &["-h", "--help"]);
    }
}

#[test]
fn every_command_takes_the_flags_for_messages() {
    for command in DESIGN_COMMANDS {
        assert_accepted(command, MESSAGE_FLAGS);
    }
    for command in ["explain", "completions bash", "man"] {
        assert_accepted(command, MESSAGE_FLAGS);
    }
}

#[test]
fn the_flags_for_messages_may_come_before_the_command() {
    for flag in MESSAGE_FLAGS {
        assert_accepted(flag, &["check adder.v"]);
    }
}

#[test]
fn every_command_with_a_design_takes_the_flags_for_reading_it() {
    for command in DESIGN_COMMANDS {
        assert_accepted(command, READING_FLAGS);
        assert_accepted(command, DESIGN_FLAGS);
    }
}

#[test]
fn the_flags_for_reading_keep_their_meaning() {
    let run = designs().gatesat(
        "eval configured.v --top configured -I include -D DEFINED=1 -D SWITCH --param VALUE=7 \
         --x-as 1 --lib cells.lib --format json",
    );
    assert_eq!(run.expect(0).json()["outputs"]["y"], "111111");
}

#[test]
fn a_design_may_be_several_files() {
    for command in DESIGN_COMMANDS {
        if !command.starts_with("equiv") {
            assert_accepted(command, &["verdicts.v --top adder"]);
        }
    }
}

#[test]
fn check() {
    let scratch = designs();
    scratch.gatesat("check warning.v --fix").expect(0);
    scratch.gatesat("check warning.v --deny-warnings").expect(0);
}

#[test]
fn solve() {
    assert_accepted("solve verdicts.v --output sometimes", SOLVING_FLAGS);
    assert_accepted(
        "solve adder.v",
        &[
            "--output sum",
            "--output sum[4] --output sum[2:1]",
            "--all-outputs",
        ],
    );
}

#[test]
fn prove() {
    assert_accepted("prove verdicts.v --that ever", SOLVING_FLAGS);
    assert_accepted("prove verdicts.v", &["--that -ever --that !never"]);
}

#[test]
fn equiv() {
    assert_accepted("equiv gate.v gate.v", SOLVING_FLAGS);
    assert_accepted(
        "equiv adder.v",
        &[
            "adder.v --all-outputs",
            "adder.v --match name",
            "renamed_adder.v --match position",
            "--left-top adder --right-top adder",
        ],
    );
    assert_accepted(
        "equiv gate.v gate.v --match position",
        &["--left-file adder.v --left-file zero.v --left-top adder \
           --right-file renamed_adder.v --right-file zero.v --right-top renamed_adder"],
    );
}

#[test]
fn count() {
    assert_accepted(
        "count adder.v",
        &[
            "--require 'sum == 9' --require -a",
            "--output sum[0] --output sum[4]",
            "--list 0",
            "--list 10000000",
        ],
    );
}

#[test]
fn eval() {
    assert_accepted(
        "eval adder.v",
        &[
            "--table",
            "--from saved/count.json",
            "--from saved/solve.json --witness sum[4]",
        ],
    );

    let scratch = designs();
    for value in ["12", "-4", "0xC", "0b1100", "4'hC", "1100"] {
        let setting = format!("a={value}");
        let mut arguments = words("eval adder.v --format json --set b[0]=1 --set");
        arguments.push(&setting);
        let result = scratch.run(GATESAT, &arguments).expect(0).json();
        assert_eq!(result["outputs"]["sum"], "01101", "{value}");
    }
}

#[test]
fn convert() {
    let scratch = designs();
    for extension in ["v", "aig", "aag", "blif", "bench", "cnf", "svg", "dot"] {
        let file = format!("out.{extension}");
        scratch
            .gatesat(&format!("convert adder.v -o {file}"))
            .expect(0);
        assert!(scratch.path().join(&file).is_file(), "{file}");
    }

    assert_accepted(
        "convert adder.v",
        &[
            "-o out.cnf --require 'sum == 9' --require -a",
            "-o out.cnf --output sum[0] --output sum[4]",
            "-o out.svg --depth 2",
        ],
    );
}

#[test]
fn evidence_is_written_under_the_same_names() {
    let scratch = designs();
    scratch
        .gatesat("solve verdicts.v --testbench bench.v --draw picture.svg --proof proof")
        .expect(1);
    for file in [
        "bench.v",
        "picture.svg",
        "proof/query.cnf",
        "proof/proof.drat",
    ] {
        assert!(scratch.path().join(file).is_file(), "{file}");
    }
}

#[test]
fn the_paper_s_engine_can_work_alone() {
    let flags = &["--engine paper"];
    assert_accepted("solve gate.v", flags);
    assert_accepted("prove verdicts.v --that ever", flags);
    designs()
        .gatesat("equiv by_cases.v zero.v --engine paper")
        .expect(3);
}

#[test]
#[cfg(unix)]
fn an_external_solver_can_work_alone() {
    let flags = "--engine external --external-solver 'sh unsatisfiable.sh {}'";
    assert_accepted("prove verdicts.v --that ever", &[flags]);
    assert_accepted("equiv adder.v renamed_adder.v --match position", &[flags]);
    designs()
        .gatesat(&format!("solve verdicts.v --output never {flags}"))
        .expect(1);
}

#[test]
fn explain() {
    assert_accepted("explain", &["unused-net", "--all"]);
}

#[test]
fn lsp() {
    let scratch = designs();
    for flag in [MESSAGE_FLAGS, READING_FLAGS, &["--stdio"]].concat() {
        assert_eq!(
            serve_and_shut_down(&scratch, &words(flag)),
            Some(0),
            "{flag}"
        );
    }
}

#[test]
fn completions() {
    assert_accepted(
        "completions",
        &["bash", "elvish", "fish", "powershell", "zsh"],
    );
}
