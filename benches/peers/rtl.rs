//! Elaborating procedural code: a processor against Yosys, and a large `case` and memory.

use std::fmt::Write;

use crate::cores::core_files;
use crate::corpus::suite;
use crate::process::Bench;
use crate::statistics::median;

const RUNS: usize = 5;
const YOSYS_TIME_LIMIT: f64 = 120.0;

const MEMORY: &str = "
    module top(input clock, write, input [10:0] from, to, input [31:0] data, output [31:0] y);
      reg [31:0] words [0:2047];
      always @(posedge clock) if (write) words[to] <= data;
      assign y = words[from];
    endmodule";

pub fn against_yosys(bench: &Bench) {
    let cores = suite("cores.tsv");
    let core = cores
        .iter()
        .find(|core| core["name"] == "picorv32")
        .unwrap();
    let file = core_files(core).remove(0);
    let script =
        format!("read_verilog {file}; hierarchy -top picorv32; proc; flatten; memory; techmap");

    // The two take turns, so that a drift in the machine's speed favours neither.
    let mut our_times = Vec::new();
    let mut yosys_times = Vec::new();
    for _ in 0..RUNS {
        our_times.push(elaborate(bench, &file, "picorv32"));

        let yosys = bench.run(YOSYS_TIME_LIMIT, &["yosys", "-p", &script]);
        assert!(yosys.stdout.contains("End of script"), "{}", yosys.stderr);
        yosys_times.push(yosys.seconds);
    }

    let (ours, yosys) = (median(&our_times), median(&yosys_times));
    println!(
        "picorv32, median of {RUNS}: gatesat {ours:.3} s, Yosys {yosys:.2} s, {:.0} times the speed",
        yosys / ours
    );

    for (name, design) in [
        ("a case of 4,096 items", large_case().as_str()),
        ("a memory of 64 Kbit", MEMORY),
    ] {
        std::fs::write(bench.path("design.v"), design).unwrap();
        let times: Vec<_> = (0..RUNS)
            .map(|_| elaborate(bench, "design.v", "top"))
            .collect();
        println!("{name}: {:.2} s", median(&times));
    }
}

/// Returns the seconds that it took.
fn elaborate(bench: &Bench, file: &str, top: &str) -> f64 {
    let run = bench.gatesat(&["stats", file, "--top", top]);
    assert!(
        run.json()["gates"].as_u64() > Some(0),
        "{:.300}",
        run.stdout
    );
    run.seconds
}

/// It has no `default`, so the solver must show that it makes no latch.
fn large_case() -> String {
    let mut rng = fastrand::Rng::with_seed(0);
    let mut design =
        String::from("module top(input [11:0] a, output reg [31:0] y);\nalways @* case (a)\n");
    for item in 0..4096 {
        writeln!(design, "12'd{item}: y = 32'd{};", rng.u32(..)).unwrap();
    }
    design + "endcase\nendmodule\n"
}
