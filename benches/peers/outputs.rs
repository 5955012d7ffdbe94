//! Solving every output of the public netlists, and how far the paper's procedure gets alone.

use serde_json::Value;

use crate::corpus::{Row, corpus, suite};
use crate::process::{Bench, Timed};

/// What the paper's procedure made of some netlists.
#[derive(Default)]
struct PaperScore {
    /// The netlists on which it finished any output.
    netlists: usize,
    /// The outputs about which it made a claim in time.
    finished: usize,
    /// Those for which it reached the right verdict, and justified it.
    decided: usize,
    /// Those for which its own claim was wrong.
    claimed_wrongly: usize,
}

impl PaperScore {
    /// Scores one netlist, whose true verdicts are those of the complete engines.
    fn of(netlist: &str, paper: &[Value], truths: &[Value]) -> Self {
        let mut score = Self::default();
        for (found, truth) in paper.iter().zip(truths) {
            if !found["paper_claim"].is_string() {
                continue;
            }
            score.netlists = 1;
            score.finished += 1;

            if found["verdict"] == truth["verdict"] {
                score.decided += 1;
            } else {
                assert!(is_weaker(&found["verdict"], &truth["verdict"]), "{netlist}");
            }
            if found["paper_claim"] != truth["verdict"] {
                score.claimed_wrongly += 1;
            }
        }
        score
    }

    fn add(&mut self, other: &Self) {
        self.netlists += other.netlists;
        self.finished += other.finished;
        self.decided += other.decided;
        self.claimed_wrongly += other.claimed_wrongly;
    }
}

/// Whether the verdict says less than the truth, and nothing false.
fn is_weaker(verdict: &Value, truth: &Value) -> bool {
    verdict == "unknown" || (verdict == "satisfiable" && truth == "tautology")
}

pub fn against_the_paper(bench: &Bench) {
    let mut total = PaperScore::default();
    let mut slowest_seconds = 0.0;
    let mut slowest_netlist = String::new();

    for row in suite("outputs.tsv") {
        let netlist = &row["netlist"];
        let path = corpus(netlist);

        let run = bench.gatesat(&["solve", &path]);
        let truths = outputs(&run);
        assert_agrees_with_suite(&truths, &row);

        let paper = bench.gatesat(&["solve", &path, "--engine", "paper", "--timeout", "2"]);
        let score = PaperScore::of(netlist, &outputs(&paper), &truths);
        println!(
            "{netlist:28}{:6.2} s   paper: {:5} finished {:5} decided {:5} claimed wrongly",
            run.seconds, score.finished, score.decided, score.claimed_wrongly
        );

        total.add(&score);
        if run.seconds > slowest_seconds && netlist.ends_with(".v") {
            slowest_seconds = run.seconds;
            slowest_netlist = netlist.clone();
        }
    }

    println!("slowest Verilog netlist: ({slowest_seconds:.2}, {slowest_netlist:?})");
    println!(
        "the paper alone, in 2 s each: [netlists, outputs, decided, claimed wrongly] = \
         [{}, {}, {}, {}]",
        total.netlists, total.finished, total.decided, total.claimed_wrongly
    );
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
