//! gatesat as a process: time limits, signals and pipes.

use std::io::{Read, Write};
use std::process::{Command, Stdio};

use serde_json::Value;

use crate::support::{GATESAT, HARD, Scratch};

#[test]
fn a_timeout_keeps_what_is_settled() {
    let run = Scratch::of(HARD).gatesat("solve design.v --timeout 3 --format json");

    let outputs = &run.expect(3).json()["outputs"];
    assert_eq!(outputs[0]["verdict"], "satisfiable");
    assert_eq!(outputs[1]["verdict"], "unknown");
    assert_eq!(outputs[1]["reason"], "the time ran out");
}

#[test]
fn a_timeout_ends_a_read_that_never_would() {
    let mut child = Command::new(GATESAT)
        .args([
            "prove",
            "-",
            "--that",
            "y",
            "--timeout",
            "0.1",
            "--format",
            "json",
        ])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();

    // Waiting would close the child's input, unless it is taken out first.
    let _open_input = child.stdin.take();
    let output = child.wait_with_output().unwrap();

    let result: Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!(output.status.code(), Some(3));
    assert_eq!(result["verdict"], "unknown");
    assert_eq!(result["diagnostics"][0]["code"], "out-of-time");
}

#[test]
#[cfg(unix)]
fn ctrl_c_keeps_what_is_settled() {
    let scratch = Scratch::of(HARD.replace("endmodule", "wire spare; endmodule"));
    let mut child = Command::new(GATESAT)
        .args(["solve", "design.v"])
        .current_dir(scratch.path())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();

    // The warning about `spare` is printed once the handler of the signal is in place.
    child.stderr.as_mut().unwrap().read_exact(&mut [0]).unwrap();
    let interrupt = format!("sleep 1; kill -INT {}", child.id());
    scratch.run("sh", &["-c", &interrupt]).expect(0);

    let output = child.wait_with_output().unwrap();
    let printed = String::from_utf8_lossy(&output.stdout);
    assert_eq!(output.status.code(), Some(3));
    assert!(
        printed
            .lines()
            .any(|line| line.starts_with("hard") && line.contains("interrupted"))
    );
}

#[test]
fn standard_input_is_read_and_a_closed_pipe_is_quiet() {
    let mut child = Command::new(GATESAT)
        .args(["eval", "-", "--table"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();

    // The table is far larger than a pipe holds, so gatesat is still writing when that is closed.
    let design = b"module top(input [17:0] a, output y); assign y = ^a; endmodule";
    child.stdin.take().unwrap().write_all(design).unwrap();
    child
        .stdout
        .take()
        .unwrap()
        .read_exact(&mut [0; 100])
        .unwrap();

    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.code(), Some(0));
    assert_eq!(output.stderr, b"");
}
