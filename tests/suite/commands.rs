//! What scripts rely on: exit statuses, JSON, streams and signals.

use std::io::{Read, Write};
use std::process::{Command, Stdio};

use serde_json::json;

use crate::support::{GATESAT, HARD, Scratch, gatesat, list, text};

#[test]
fn solve_gives_each_verdict_with_its_evidence() {
    let result = gatesat("solve examples/alarm.v --format json")
        .expect(1)
        .json();
    assert_eq!(
        (&result["schema"], &result["top"], &result["diagnostics"]),
        (&json!(1), &json!("alarm"), &json!([]))
    );
    let shape = |output: &serde_json::Value| {
        json!([
            output["name"],
            output["verdict"],
            output["engine"].is_string(),
            output["witness"].is_object(),
            output["falsifier"].is_object()
        ])
    };
    let expected = [
        json!(["siren", "satisfiable", true, true, true]),
        json!(["fault", "contradiction", true, false, false]),
        json!(["ready", "tautology", true, true, false]),
    ];
    assert_eq!(
        list(&result["outputs"])
            .iter()
            .map(shape)
            .collect::<Vec<_>>(),
        expected
    );
    gatesat("solve examples/alarm.v --output siren --output ready").expect(0);
}

#[test]
fn a_saved_result_replays_in_eval() {
    let scratch = Scratch::of(
        "module top(input [3:0] \\a=\"b , input c, output [1:0] y); assign y = {\\a=\"b == 9, c}; endmodule",
    );
    scratch.write(
        "result.json",
        scratch
            .gatesat("solve design.v --format json")
            .expect(0)
            .stdout,
    );
    assert_eq!(
        scratch
            .gatesat("eval design.v --from result.json --witness y[1] --format json")
            .expect(0)
            .json()["outputs"]["y"],
        "10"
    );
    assert_eq!(
        scratch
            .gatesat("eval design.v --from result.json --format json")
            .expect(0)
            .json()["outputs"]["y"],
        "01"
    );
    scratch.gatesat("eval design.v --from design.v").expect(2);
}

#[test]
fn every_failure_is_one_json_document() {
    for command in [
        "solve",
        "solve missing.v",
        "solve examples/malformed.v",
        "solve examples/alarm.v --output sirne",
        "frobnicate",
        "eval examples/alarm.v --set code=16",
        "check examples/alarm.v --top x",
    ] {
        let run = gatesat(&format!("{command} --format json")).expect(2);
        assert_eq!(
            (
                run.json()["diagnostics"][0]["severity"].clone(),
                &*run.stderr
            ),
            (json!("error"), ""),
            "{command}"
        );
    }
}

#[test]
fn stats_counts_ports_gates_and_depth() {
    let stats = gatesat("stats examples/formula1.v --format json")
        .expect(0)
        .json();
    let found = [
        "input_bits",
        "output_bits",
        "gates",
        "and",
        "or",
        "not",
        "depth",
    ]
    .map(|field| stats[field].as_u64().unwrap());
    assert_eq!(found, [5, 1, 10, 5, 2, 3, 5]);
}

#[test]
fn thousands_of_outputs_take_a_few_lines() {
    let names: Vec<_> = (0..5000).map(|number| format!("y{number}")).collect();
    let assignments: String = names
        .iter()
        .enumerate()
        .map(|(number, name)| format!("assign {name} = a[{}] & ~a[{}];\n", number % 7, number % 5))
        .collect();
    let scratch = Scratch::of(format!(
        "module top(input [6:0] a, output {}, output [4999:0] bus);\n{assignments}assign bus = {{1'b1, {{4999{{a[0]}}}}}};\nendmodule",
        names.join(", ")
    ));
    let printed = scratch.gatesat("solve design.v").expect(1).stdout;
    assert!(
        printed.lines().count() < 10 && printed.contains("715 bits"),
        "{printed}"
    );
    let printed = scratch
        .gatesat("solve design.v --output bus")
        .expect(0)
        .stdout;
    assert!(
        printed.contains("bus[4998:0]   satisfiable")
            && printed.contains("bus[4999]     tautology"),
        "{printed}"
    );
}

#[test]
fn a_timeout_keeps_what_is_settled() {
    let result = Scratch::of(HARD)
        .gatesat("solve design.v --timeout 3 --format json")
        .expect(3)
        .json();
    assert_eq!(
        [0, 1].map(|at| text(&result["outputs"][at]["verdict"])),
        ["satisfiable", "unknown"]
    );
    assert_eq!(result["outputs"][1]["reason"], "the time ran out");
}

#[test]
fn a_timeout_ends_a_read_that_never_would() {
    let mut command = Command::new(GATESAT);
    command.args([
        "prove",
        "-",
        "--that",
        "y",
        "--timeout",
        "0.1",
        "--format",
        "json",
    ]);
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let _still_open = child.stdin.take();
    let output = child.wait_with_output().unwrap();
    let result: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!(output.status.code(), Some(3));
    assert_eq!(
        [&result["verdict"], &result["diagnostics"][0]["code"]],
        ["unknown", "out-of-time"]
    );
}

#[test]
#[cfg(unix)]
fn ctrl_c_keeps_what_is_settled() {
    // The warning is printed once the handler is in place.
    let scratch = Scratch::of(HARD.replace("endmodule", "wire spare; endmodule"));
    let mut child = Command::new(GATESAT)
        .args(["solve", "design.v"])
        .current_dir(scratch.path())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child.stderr.as_mut().unwrap().read_exact(&mut [0]).unwrap();
    scratch
        .run("sh", &["-c", &format!("sleep 1; kill -INT {}", child.id())])
        .expect(0);
    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.code(), Some(3));
    assert!(
        String::from_utf8_lossy(&output.stdout)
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
    child
        .stdin
        .take()
        .unwrap()
        .write_all(b"module top(input [17:0] a, output y); assign y = ^a; endmodule")
        .unwrap();
    child
        .stdout
        .take()
        .unwrap()
        .read_exact(&mut [0; 100])
        .unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[test]
fn colour_is_only_for_a_terminal_or_on_request() {
    assert!(
        !gatesat("check examples/malformed.v")
            .stderr
            .contains('\u{1b}')
    );
    assert!(
        gatesat("check examples/malformed.v --color always")
            .stderr
            .contains('\u{1b}')
    );
}

fn commands() -> Vec<String> {
    let help = gatesat("--help").expect(0).stdout;
    let listed = help
        .lines()
        .skip_while(|line| *line != "Commands:")
        .skip(1)
        .take_while(|line| !line.is_empty());
    let names = listed.filter_map(|line| line.strip_prefix("  ")?.split(' ').next());
    let commands: Vec<_> = names
        .filter(|name| !["", "help"].contains(name))
        .map(String::from)
        .collect();
    assert!(commands.len() >= 12);
    commands
}

#[test]
fn each_command_has_an_example() {
    for command in commands() {
        assert!(
            gatesat(&format!("{command} --help"))
                .expect(0)
                .stdout
                .contains(&format!("\n  gatesat {command}")),
            "{command}"
        );
    }
}

#[test]
fn the_manual_page_describes_each_command_and_option() {
    let page = gatesat("man").expect(0).stdout.replace("\\-", "-");
    assert!(page.contains(".TH gatesat 1"), "{page:.300}");
    let entries: Vec<_> = page
        .split(".TP\n")
        .skip(1)
        .filter_map(|entry| entry.lines().next())
        .collect();
    for command in commands() {
        assert!(
            page.contains(&format!("\n  gatesat {command}")),
            "{command}"
        );
        let help = gatesat(&format!("{command} --help")).stdout;
        let options = help
            .lines()
            .filter_map(|line| line.strip_prefix("      --")?.split(' ').next());
        for option in options.map(|name| format!("\\fB--{name}\\fR")) {
            assert!(
                entries.iter().any(|entry| entry.contains(&option)),
                "{command} {option}"
            );
        }
    }
}
