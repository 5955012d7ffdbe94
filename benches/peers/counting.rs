//! Exact counts of outputs of public netlists, and of sums and comparisons of wide words.

use crate::corpus::{corpus, suite};
use crate::process::Bench;

const OF_WORDS: [&str; 5] = [
    "a < b",
    "a + b == c",
    "a + b + c == d",
    "a - b > c + d",
    "(a > b ? a : b) < c",
];

pub fn times(bench: &Bench) {
    for row in suite("counts.tsv") {
        let netlist = &row["netlist"];
        let run = bench.gatesat(&["count", &corpus(netlist), "--output", &row["output"]]);
        assert_eq!(run.json()["count"], row["count"], "{netlist}");
        println!("{netlist:28}{:6.2} s", run.seconds);
    }

    // The tests hold these counts against formulas.
    for expression in OF_WORDS {
        let design = format!(
            "module top(input [127:0] a, b, c, d, output y); assign y = {expression}; endmodule"
        );
        std::fs::write(bench.path("words.v"), design).unwrap();

        let run = bench.gatesat(&["count", "words.v"]);
        assert!(run.json()["count"].is_string(), "{expression}");
        println!("{expression:28}{:6.2} s", run.seconds);
    }
}
