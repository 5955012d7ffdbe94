//! The time to prove multipliers against the claim that they multiply.

use crate::corpus::{corpus, suite};
use crate::process::Bench;
use crate::statistics::median;

const TIMEOUT: &str = "10";

pub fn multipliers(bench: &Bench) {
    let rows = suite("arithmetic.tsv");
    let mut settled = 0;
    let mut seconds_at_64_bits = Vec::new();
    let mut megabytes_at_64_bits: f64 = 0.0;

    for row in &rows {
        let netlist = &row["netlist"];
        let run = bench.gatesat(&[
            "prove",
            &corpus(netlist),
            "--that",
            &row["claim"],
            "--timeout",
            TIMEOUT,
        ]);
        let verdict = run.verdict();
        println!(
            "{netlist:42}{verdict:10}{:6.2} s {:5.0} MB",
            run.seconds, run.megabytes
        );

        if verdict != "unknown" {
            assert!(
                row["expected"].starts_with(&verdict),
                "{netlist}: a wrong verdict"
            );
            settled += 1;
        }
        if netlist.contains("64-") {
            seconds_at_64_bits.push(run.seconds);
            megabytes_at_64_bits = megabytes_at_64_bits.max(run.megabytes);
        }
    }

    println!("{settled} of {} settled in {TIMEOUT} s each", rows.len());
    println!(
        "64 bits: a median of {:.2} s, and at most {megabytes_at_64_bits:.0} MB",
        median(&seconds_at_64_bits)
    );
    println!(
        "the latest stop after a time limit: {:.2} s",
        latest_stop(bench)
    );
}

/// Ends the proof of the largest multiplier at points all through it.
fn latest_stop(bench: &Bench) -> f64 {
    let netlist = corpus("multgen/mul128-SB4-WT-KS.aig");
    let claim = "$signed(p) == $signed(a) * $signed(b)";

    let delays = (2..=12).map(|step| {
        let timeout = f64::from(step) * 0.15;
        let run = bench.gatesat(&[
            "prove",
            &netlist,
            "--that",
            claim,
            "--timeout",
            &timeout.to_string(),
        ]);
        run.seconds - timeout
    });
    delays.fold(0.0, f64::max)
}
