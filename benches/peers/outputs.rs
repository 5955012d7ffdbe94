//! Solving every output of the public netlists, and how far the paper's procedure gets alone.

use std::collections::BTreeMap;

use serde_json::Value;

use crate::corpus::{Row, corpus, suite};
use crate::process::{Bench, GATESAT, Timed};
use crate::reading::generate_netlist;
use crate::statistics::geometric_mean;

/// What the paper's engine made of some netlists.
#[derive(Default)]
struct PaperScore {
    outputs: usize,
    /// Those for which it reached the right verdict, and justified it.
    settled: usize,
    /// Those about which the published procedure made a claim in time.
    claimed: usize,
    claimed_wrongly: usize,
}

impl PaperScore {
    /// Scores one netlist, whose true verdicts are those of the complete engines.
    fn add(&mut self, netlist: &str, paper: &[Value], truths: &[Value]) {
        for (found, truth) in paper.iter().zip(truths) {
            self.outputs += 1;
            if found["verdict"] == truth["verdict"] {
                self.settled += 1;
            } else {
                assert!(is_weaker(&found["verdict"], &truth["verdict"]), "{netlist}");
            }

            if found["paper_claim"].is_string() {
                self.claimed += 1;
                self.claimed_wrongly += usize::from(found["paper_claim"] != truth["verdict"]);
            }
        }
    }
}

/// The time until the paper's engine has its verdicts, without reading.
fn seconds_for_verdicts(run: &Timed) -> f64 {
    run.figure("heuristic") + run.figure("pre-processor")
}

/// How many times the single runs a second the lanes make, if there were both kinds.
fn speed_of_lanes(run: &Timed) -> Option<f64> {
    let rate = |name: &str| -> Option<f64> {
        let line = run.stderr.lines().find(|line| line.starts_with(name))?;
        line.split(" at ").nth(1)?.split(' ').next()?.parse().ok()
    };
    Some(rate("runs in lanes")? / rate("single runs")?)
}

/// Whether the verdict says less than the truth, and nothing false.
fn is_weaker(verdict: &Value, truth: &Value) -> bool {
    verdict == "unknown" || (verdict == "satisfiable" && truth == "tautology")
}

pub fn against_the_paper(bench: &Bench) {
    let mut score = PaperScore::default();
    let mut by_stage: BTreeMap<String, usize> = BTreeMap::new();
    let mut speeds = Vec::new();

    for row in suite("outputs.tsv") {
        let netlist = &row["netlist"];
        let path = corpus(netlist);

        let run = bench.gatesat(&["solve", &path]);
        let truths = outputs(&run);
        assert_agrees_with_suite(&truths, &row);
        for output in &truths {
            *by_stage
                .entry(output["engine"].as_str().unwrap().into())
                .or_default() += 1;
        }

        let paper = bench.gatesat(&[
            "solve",
            &path,
            "--engine",
            "paper",
            "--timeout",
            "2",
            "--stats",
        ]);
        score.add(netlist, &outputs(&paper), &truths);
        let speed = speed_of_lanes(&paper);
        speeds.extend(speed);
        println!(
            "{netlist:28}{:6.2} s   paper: verdicts in {:.3} s, lanes at {speed:.1?} times one run",
            run.seconds,
            seconds_for_verdicts(&paper),
        );
    }

    println!("by default, the outputs that each stage settles: {by_stage:?}");
    println!(
        "the paper alone, in 2 s each: {} of {} settled; {} claims, of which {} are wrong",
        score.settled, score.outputs, score.claimed, score.claimed_wrongly
    );
    println!(
        "lanes against one run, geometric mean of {}: {:.1}",
        speeds.len(),
        geometric_mean(&speeds)
    );
}

pub fn growth_of_the_paper(bench: &Bench) {
    for gates in ["100000", "300000", "1000000"] {
        generate_netlist(bench, gates);
        // The published procedure follows the verdicts, and adds its own seconds.
        let command = [
            GATESAT, "solve", "big.v", "--engine", "paper", "--stats", "--format", "json",
        ];
        let run = bench.run(60.0, &command);
        let settled = outputs(&run)
            .iter()
            .filter(|output| output["verdict"] != "unknown")
            .count();
        println!(
            "{gates:>8} gates: {settled} outputs settled in {:.3} s; {:.2} s and {:.0} MB in all",
            seconds_for_verdicts(&run),
            run.seconds,
            run.megabytes
        );
    }
}

fn outputs(run: &Timed) -> Vec<Value> {
    run.json()["outputs"].as_array().unwrap().clone()
}

fn assert_agrees_with_suite(outputs: &[Value], row: &Row) {
    let netlist = &row["netlist"];
    let count = |verdict| {
        outputs
            .iter()
            .filter(|output| output["verdict"] == verdict)
            .count()
    };

    assert_eq!(outputs.len().to_string(), row["outputs"], "{netlist}");
    assert_eq!(
        count("contradiction").to_string(),
        row["contradictions"],
        "{netlist}"
    );
    assert_eq!(
        count("tautology").to_string(),
        row["tautologies"],
        "{netlist}"
    );
    assert_eq!(count("unknown"), 0, "{netlist}");
}
