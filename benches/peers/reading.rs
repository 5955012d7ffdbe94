//! Large generated netlists, and one small example.

use std::process::Command;
use std::time::{Duration, Instant};

use crate::corpus::shared;
use crate::process::{Bench, GATESAT, Timed};
use crate::statistics::median;

pub fn against_abc(bench: &Bench) {
    generate_netlist(bench, "1000000");

    // The two take turns, so that a drift in the machine's speed favours neither.
    let mut our_runs = Vec::new();
    let mut abc_runs = Vec::new();
    for _ in 0..3 {
        our_runs.push(bench.gatesat(&["stats", "big.v"]));
        abc_runs.push(bench.abc(60.0, "read big.v; strash"));
    }
    assert!(
        our_runs
            .iter()
            .all(|run| run.stdout.contains("\"output_bits\":64"))
    );

    let ours = fastest(&our_runs);
    let abc = fastest(&abc_runs);
    println!(
        "best of 3: gatesat {:.2} s {:.0} MB, ABC {:.2} s {:.0} MB",
        ours.seconds, ours.megabytes, abc.seconds, abc.megabytes
    );
    println!(
        "{:.2} times the speed, in {:.2} of the memory",
        abc.seconds / ours.seconds,
        ours.megabytes / abc.megabytes
    );

    let times: Vec<_> = (0..21).map(|_| solve_small_example()).collect();
    println!("a small example, median of 21: {:.1?}", median(&times));
}

pub fn scaling(bench: &Bench) {
    for shape in ["100000", "1000000", "1000000 chain", "10000000"] {
        generate_netlist(bench, shape);
        print!("{shape:16}");

        for command in ["stats", "check", "solve"] {
            let run = bench.run(300.0, &[GATESAT, command, "big.v", "--format", "json"]);
            let is_answered = run.stdout.contains("\"top\"") && !run.stdout.contains("unknown");
            assert!(is_answered, "{command}: {:.300}", run.stdout);
            print!(
                "{command:>8} {:6.2} s {:5.0} MB",
                run.seconds, run.megabytes
            );
        }
        println!();
    }
}

/// Writes `big.v`. Its shape is the number of gates, which `chain` may follow.
pub fn generate_netlist(bench: &Bench, shape: &str) {
    let generator = shared("tools/big_netlist.py");
    let mut command = vec!["python3", &generator];
    command.extend(shape.split(' '));

    let netlist = bench.run(600.0, &command).stdout;
    std::fs::write(bench.path("big.v"), netlist).unwrap();
}

fn fastest(runs: &[Timed]) -> &Timed {
    runs.iter()
        .min_by(|a, b| a.seconds.total_cmp(&b.seconds))
        .unwrap()
}

/// It does not use `Bench`, since starting `time` and `timeout` would take longer than the answer.
fn solve_small_example() -> Duration {
    let example = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/alarm.v");

    let started = Instant::now();
    let output = Command::new(GATESAT)
        .args(["solve", example])
        .output()
        .unwrap();
    assert_eq!(output.status.code(), Some(1));
    started.elapsed()
}
