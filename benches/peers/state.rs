//! Designs with flip-flops: cores against their netlists, and retimed pairs after their start.

use std::path::Path;

use crate::cores::{core_files, equiv_arguments, synthesise};
use crate::corpus::{Row, corpus, suite};
use crate::process::{Bench, TIME_LIMIT, Timed};
use crate::statistics::{geometric_mean, median};

const RUNS: usize = 3;
const YOSYS_TIME_LIMIT: f64 = 300.0;

pub fn cores(bench: &Bench) {
    let cores = suite("cores.tsv");
    let folder = synthesise(&cores);

    for core in &cores {
        print!("{:16}", core["name"]);
        for flow in ["plain", "default"] {
            let netlist = folder.join(format!("{}.{flow}.v", core["name"]));
            let arguments = equiv_arguments(core, &netlist, &folder);
            let run = bench.gatesat(&Vec::from_iter(arguments.iter().map(String::as_str)));

            assert_ne!(run.verdict(), "different");
            print!("   {flow} {:11}{:6.2} s", run.verdict(), run.seconds);
        }
        println!();

        if core["name"] == "picorv32" {
            prove_with_yosys(bench, core, &folder);
        }
    }
}

fn prove_with_yosys(bench: &Bench, core: &Row, folder: &Path) {
    let script = format!(
        "read_verilog {files}; prep -flatten -top {top}; memory_map; design -stash rtl; \
         read_liberty -ignore_miss_func {folder}/sky130.lib; read_verilog {folder}/{name}.plain.v; \
         prep -flatten -top {top}; design -stash netlist; \
         design -copy-from rtl -as gold {top}; design -copy-from netlist -as gate {top}; \
         equiv_make gold gate both; hierarchy -top both; equiv_simple; equiv_induct; equiv_status",
        files = core_files(core).join(" "),
        top = core["top"],
        name = core["name"],
        folder = folder.display(),
    );

    let run = bench.run(YOSYS_TIME_LIMIT, &["yosys", "-p", &script]);
    let status = run.stdout.lines().find(|line| line.contains("are proven"));
    assert!(
        status.is_some() || run.seconds >= YOSYS_TIME_LIMIT,
        "{}",
        run.stderr
    );
    println!(
        "  Yosys on the plain netlist, {:.0} s: {}",
        run.seconds,
        status.unwrap_or("stopped").trim()
    );
}

pub fn retimed(bench: &Bench) {
    let mut speedups = Vec::new();

    for row in suite("sequential.tsv") {
        let (left, right) = (corpus(&row["left"]), corpus(&row["right"]));
        let ours = || bench.gatesat(&["equiv", &left, &right, "--reachable"]);
        if row["peers"] != "solved" {
            println!("{:30}{:12}hard for ABC", row["right"], ours().verdict());
            continue;
        }

        // The two take turns, so that a drift in the machine's speed favours neither.
        let mut our_times = Vec::new();
        let mut abc_times = Vec::new();
        for _ in 0..RUNS {
            let run = ours();
            assert_eq!(run.verdict(), row["expected"]);
            our_times.push(run.seconds);

            let run = bench.abc(TIME_LIMIT, &format!("dsec {left} {right}"));
            assert_eq!(abc_verdict(&run), row["expected"]);
            abc_times.push(run.seconds);
        }

        let (ours, abc) = (median(&our_times), median(&abc_times));
        println!(
            "{:30}{:12}{ours:6.3} s   ABC {abc:6.3} s   {:5.1} times",
            row["right"],
            row["expected"],
            abc / ours
        );
        speedups.push(abc / ours);
    }
    println!(
        "{:.1} times ABC's speed on {} rows",
        geometric_mean(&speedups),
        speedups.len()
    );
}

fn abc_verdict(run: &Timed) -> &'static str {
    if run.stdout.contains("NOT EQUIVALENT") {
        "different"
    } else if run.stdout.contains("Networks are equivalent") {
        "equivalent"
    } else {
        "unknown"
    }
}
