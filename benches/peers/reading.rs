//! Large generated netlists, and one small example.

use crate::process::{Bench, GATESAT, shared};

fn generate(bench: &Bench, arguments: &[&str]) {
    let netlist = bench.run(
        600.0,
        &[&["python3", &shared("tools/big_netlist.py")], arguments].concat(),
    );
    std::fs::write(bench.path("big.v"), netlist.stdout).unwrap();
}

pub fn against_abc(bench: &Bench) {
    generate(bench, &["1000000"]);
    let runs = [(); 3].map(|()| {
        [
            bench.gatesat(&["stats", "big.v"]),
            bench.abc(60.0, "read big.v; strash"),
        ]
    });
    assert!(
        runs.iter()
            .all(|run| run[0].stdout.contains("\"output_bits\":64"))
    );
    let [ours, theirs] = [0, 1].map(|side| {
        runs.iter()
            .map(|run| &run[side])
            .min_by(|a, b| a.seconds.total_cmp(&b.seconds))
            .unwrap()
    });
    println!(
        "best of 3: gatesat {:.2} s {:.0} MB, ABC {:.2} s {:.0} MB",
        ours.seconds, ours.megabytes, theirs.seconds, theirs.megabytes
    );
    println!(
        "{:.2} times the speed, in {:.2} of the memory",
        theirs.seconds / ours.seconds,
        ours.megabytes / theirs.megabytes
    );

    let example = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/alarm.v");
    // Starting `time` and `timeout` would take longer than the answer.
    let mut times = [(); 21].map(|()| {
        let started = std::time::Instant::now();
        let output = std::process::Command::new(GATESAT)
            .args(["solve", example])
            .output()
            .unwrap();
        assert_eq!(output.status.code(), Some(1));
        started.elapsed()
    });
    times.sort();
    println!("a small example, median of 21: {:.1?}", times[10]);
}

pub fn scaling(bench: &Bench) {
    for arguments in [
        &["100000"][..],
        &["1000000"],
        &["1000000", "chain"],
        &["10000000"],
    ] {
        generate(bench, arguments);
        print!("{:16}", arguments.join(" "));
        for command in ["stats", "check", "solve"] {
            let run = bench.run(300.0, &[GATESAT, command, "big.v", "--format", "json"]);
            assert!(
                run.stdout.contains("\"top\"") && !run.stdout.contains("unknown"),
                "{command}: {:.300}",
                run.stdout
            );
            print!(
                "{command:>8} {:6.2} s {:5.0} MB",
                run.seconds, run.megabytes
            );
        }
        println!();
    }
}
