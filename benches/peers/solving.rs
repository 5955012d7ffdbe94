//! The time to settle pairs and miters, beside ABC's.

use crate::process::{Bench, TIME_LIMIT};
use crate::question::{Netlists, Question};
use crate::statistics::geometric_mean;

pub fn pairs(bench: &Bench) {
    let mut speedups = Vec::new();
    let mut losses = Vec::new();

    for question in Question::solved_by_peers() {
        let run = question.ask(bench, &[]);
        let verdict = run.verdict();
        let ours = format!("{:28}{verdict:14}{:6.2} s", question.name, run.seconds);

        let Some(abc_seconds) = abc_seconds(bench, &question) else {
            println!("{ours}   ABC did not settle it, so it is left out");
            continue;
        };
        let speedup = abc_seconds / run.seconds;
        println!("{ours}   ABC {abc_seconds:6.2} s   {speedup:6.1} times");

        if abc_seconds >= 0.5 {
            speedups.push(speedup);
        }
        if run.seconds > abc_seconds * 1.5 + 0.2 || verdict == "unknown" {
            losses.push(question.name);
        }
    }

    println!(
        "where ABC takes 0.5 s or more ({} rows): {:.1} times its speed",
        speedups.len(),
        geometric_mean(&speedups)
    );
    println!("slower than 1.5 times ABC's time plus 0.2 s: {losses:?}");
}

pub fn hard(bench: &Bench) {
    for question in Question::hard_for_peers() {
        // gatesat stops by itself just before it would be killed.
        let run = question.ask(bench, &["--timeout", "19.5"]);
        println!(
            "{:28}{:14}{:6.2} s {:5.0} MB",
            question.name,
            run.verdict(),
            run.seconds,
            run.megabytes
        );
    }
}

/// The time of ABC's better mode on ready-made AIGER, if either mode settles the question.
fn abc_seconds(bench: &Bench, question: &Question) -> Option<f64> {
    let scripts = match &question.netlists {
        // `&cec` pairs ports by position, which in these suites agrees with their names.
        Netlists::Pair { left, right, .. } => {
            convert_to_aiger(bench, left, "a.aig");
            convert_to_aiger(bench, right, "b.aig");
            vec![
                "&cec -x -C 1000000 a.aig b.aig".to_owned(),
                "&cec a.aig b.aig".to_owned(),
            ]
        }
        Netlists::Miter(miter) => vec![
            format!("&r {miter}; &cec -x -m -C 1000000"),
            format!("&r {miter}; &cec -m"),
        ],
    };
    let right_answer = match question.expected.as_str() {
        "different" => "NOT EQUIVALENT",
        _ => "Networks are equivalent",
    };

    let mut best = None;
    for script in scripts {
        // The second mode gets only the time that the first took.
        let time_limit = best.unwrap_or(TIME_LIMIT);
        let run = bench.abc(time_limit, &script);
        if run.stdout.contains(right_answer) {
            best = Some(run.seconds.min(time_limit));
        }
    }
    best
}

fn convert_to_aiger(bench: &Bench, design: &str, aiger: &str) {
    // A file that is left from the last question would hide a failure.
    let _ = std::fs::remove_file(bench.path(aiger));
    bench.abc(
        60.0,
        &format!("read {design}; strash; write_aiger -s {aiger}"),
    );

    // ABC cannot read every netlist of the suite.
    if !bench.path(aiger).exists() {
        bench.gatesat(&["convert", design, "-o", aiger]);
    }
}
