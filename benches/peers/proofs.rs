//! What a DRAT proof costs, beside a run without one and beside CaDiCaL on the same formula.

use crate::process::{Bench, TIME_LIMIT};
use crate::question::Question;
use crate::statistics::geometric_mean;

pub fn cost(bench: &Bench) {
    let checker_time_limit = checker_time_limit();
    let mut slowdowns = Vec::new();
    let mut speedups = Vec::new();

    for question in Question::solved_by_peers() {
        if question.expected != "equivalent" {
            continue;
        }
        let name = &question.name;

        let plain = question.ask(bench, &[]);
        let proving = question.ask(bench, &["--proof", "out"]);
        if proving.verdict() == "unknown" {
            println!(
                "{name:20}{:6.2} s   no proof within the limit",
                plain.seconds
            );
            continue;
        }
        let check = check_proof(bench, name, checker_time_limit);

        // Stopping CaDiCaL early understates the speedup.
        let time_limit = (proving.seconds * 1.5).clamp(0.5, TIME_LIMIT);
        let cadical = bench.run(time_limit, &["cadical", "-q", "out/query.cnf"]);
        let has_finished = cadical.stdout.contains("s UNSATISFIABLE");
        let bound = if has_finished { " " } else { ">" };

        println!(
            "{name:20}{:6.2} s   with proof {:6.2} s   CaDiCaL {bound}{:5.2} s   {check}",
            plain.seconds, proving.seconds, cadical.seconds
        );
        slowdowns.push(proving.seconds / plain.seconds);
        speedups.push(cadical.seconds / proving.seconds);
    }

    println!(
        "a proof takes {:.2} times the time; at least {:.1} times CaDiCaL's speed",
        geometric_mean(&slowdowns),
        geometric_mean(&speedups)
    );
}

/// The seconds that the checker gets for each proof. `CHECK_SECONDS` sets them.
fn checker_time_limit() -> f64 {
    match std::env::var("CHECK_SECONDS") {
        Ok(seconds) => seconds.parse().unwrap(),
        Err(_) => 3600.0,
    }
}

/// Has `rate` check the proof in `out`, and returns what to say of that. It panics if the proof is
/// refused.
fn check_proof(bench: &Bench, name: &str, time_limit: f64) -> String {
    let command = [
        "rate",
        "--skip-unit-deletions",
        "out/query.cnf",
        "out/proof.drat",
    ];
    let run = bench.run(time_limit, &command);
    if run.stdout.contains("s VERIFIED") {
        return format!("verified in {:6.2} s", run.seconds);
    }

    assert!(
        run.seconds >= time_limit,
        "{name}: {}{}",
        run.stdout,
        run.stderr
    );
    "NOT CHECKED in the time".into()
}
