//! The time to settle pairs and miters, beside ABC's.

use crate::corpus::corpus;
use crate::process::{Bench, TIME_LIMIT};
use crate::question::{Netlists, Question};
use crate::statistics::{geometric_mean, median};

/// On a row that takes ABC less than this, the time is mostly that of reading.
const LEAST_COUNTED_SECONDS: f64 = 0.5;

const RUNS: usize = 3;

/// ABC's scripts that map a design to tables and back, for depth and for area.
const RESTRUCTURINGS: [(&str, &str); 2] = [
    (
        "depth",
        "dch; if -g -K 6; strash; dch; if -g -K 6; strash; dch; if -K 6; mfs2",
    ),
    (
        "area",
        "dc2; resub -K 8 -N 2; dc2; dch; if -K 6 -a; mfs2; lutpack; strash; dc2",
    ),
];

const RESTRUCTURED_DESIGNS: [&str; 6] = [
    "epfl/multiplier.v",
    "epfl/sin.v",
    "epfl/sqrt.v",
    "epfl/square.v",
    "epfl/voter.v",
    "iscas85/c6288.v",
];

/// How gatesat compares on the rows that take ABC long enough.
#[derive(Default)]
struct Score {
    speeds_on_pairs: Vec<f64>,
    speeds_on_miters: Vec<f64>,
    /// The speed of two threads against one, on the pairs.
    gains_from_threads: Vec<f64>,
    losses: Vec<String>,
}

pub fn pairs(bench: &Bench) {
    let mut score = Score::default();
    for question in Question::solved_by_peers() {
        score.add(bench, &question);
    }
    score.print();
}

/// Pairs that ABC makes on the spot, and that are in no suite.
pub fn restructured(bench: &Bench) {
    let mut score = Score::default();
    for design in RESTRUCTURED_DESIGNS {
        convert_to_aiger(bench, &corpus(design), "original.aig");

        for (aim, script) in RESTRUCTURINGS {
            let _ = std::fs::remove_file(bench.path("changed.aig"));
            bench.abc(
                300.0,
                &format!("read original.aig; {script}; strash; write_aiger -s changed.aig"),
            );
            assert!(
                bench.path("changed.aig").exists(),
                "ABC did not restructure {design}"
            );

            let question = Question {
                name: format!("{design} for {aim}"),
                netlists: Netlists::Pair {
                    left: "original.aig".into(),
                    right: "changed.aig".into(),
                    matching: "position".into(),
                },
                expected: "equivalent".into(),
            };
            score.add(bench, &question);
        }
    }
    score.print();
}

impl Score {
    fn add(&mut self, bench: &Bench, question: &Question) {
        let (verdict, seconds) = median_run(bench, question, "2");
        print!("{:30}{verdict:14}{seconds:6.2} s", question.name);

        let Some(abc_seconds) = abc_seconds(bench, question) else {
            println!("   ABC did not settle it, so it is left out");
            return;
        };
        let speed = abc_seconds / seconds;
        print!("   ABC {abc_seconds:6.2} s   {speed:6.1} times");

        if seconds > abc_seconds * 1.5 + 0.2 || verdict == "unknown" {
            self.losses.push(question.name.clone());
        }
        match question.netlists {
            _ if abc_seconds < LEAST_COUNTED_SECONDS => {}
            Netlists::Miter(_) => self.speeds_on_miters.push(speed),
            Netlists::Pair { .. } => {
                let (_, seconds_alone) = median_run(bench, question, "1");
                print!("   one thread {seconds_alone:6.2} s");
                self.speeds_on_pairs.push(speed);
                self.gains_from_threads.push(seconds_alone / seconds);
            }
        }
        println!();
    }

    fn print(&self) {
        println!("where ABC takes {LEAST_COUNTED_SECONDS} s or more, as geometric means:");
        for (what, ratios) in [
            ("the speed of ABC on pairs", &self.speeds_on_pairs),
            ("the speed of ABC on miters", &self.speeds_on_miters),
            ("the speed of one thread on pairs", &self.gains_from_threads),
        ] {
            if !ratios.is_empty() {
                println!(
                    "  {:.2} times {what} ({} rows)",
                    geometric_mean(ratios),
                    ratios.len()
                );
            }
        }
        println!(
            "slower than 1.5 times ABC's time plus 0.2 s: {:?}",
            self.losses
        );
    }
}

/// The verdict and the median time. A question that is not settled is asked only once.
fn median_run(bench: &Bench, question: &Question, threads: &str) -> (String, f64) {
    let mut times = Vec::new();
    loop {
        let run = question.ask(bench, &["--threads", threads, "--timeout", "19.5"]);
        times.push(run.seconds);
        if times.len() == RUNS || run.verdict() == "unknown" {
            return (run.verdict(), median(&times));
        }
    }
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
