//! Public cores against the netlists that Yosys makes of them, with and without planted faults.

use std::fmt::Write;
use std::path::Path;

use crate::support::cores::{core_files, equiv_arguments, synthesise};
use crate::support::corpus::{Row, suite};
use crate::support::{GATESAT, Scratch, list, seeds, text};

/// Those that Yosys synthesises in seconds. The benchmark takes all the cores.
const SMALL_CORES: [&str; 4] = ["simpleuart", "spimemio", "pcpi_div", "serv"];

/// Cells that have the same pins, and different functions.
const SWAPS: [[&str; 2]; 3] = [
    ["__nand2_1 ", "__nor2_1 "],
    ["__xnor2_1 ", "__nand2_1 "],
    ["__nor2_1 ", "__nand2_1 "],
];

#[test]
#[ignore = "needs Yosys, Icarus, pip and ../shared"]
fn a_core_equals_its_netlists_but_none_with_a_fault_that_icarus_shows() {
    let mut cores = suite("cores.tsv");
    cores.retain(|core| SMALL_CORES.contains(&core["name"].as_str()));
    let folder = synthesise(&cores);

    let scratch = Scratch::new();
    let library = folder.join("sky130.lib").display().to_string();
    scratch.yosys(&format!(
        "read_liberty -ignore_miss_func {library}; write_verilog -noattr cells.v"
    ));

    let mut shown_faults = 0;
    for core in &cores {
        scratch.write("bench.v", test_bench(core, &scratch));

        for flow in ["plain", "default"] {
            let netlist =
                std::fs::read_to_string(folder.join(format!("{}.{flow}.v", core["name"]))).unwrap();
            assert!(!icarus_shows_a_difference(core, &netlist, &scratch));
            assert_eq!(
                verdict(core, &netlist, &folder, &scratch),
                "equivalent",
                "{}",
                core["name"]
            );

            for seed in 0..seeds(3) {
                let faulty = plant_fault(&netlist, seed);
                if icarus_shows_a_difference(core, &faulty, &scratch) {
                    let found = verdict(core, &faulty, &folder, &scratch);
                    println!("{} {flow} {seed}: {found}", core["name"]);
                    assert!(found == "different" || found == "unknown");
                    shown_faults += 1;
                }
            }
        }
    }
    assert!(
        shown_faults >= cores.len(),
        "Icarus showed only {shown_faults} faults"
    );
}

fn plant_fault(netlist: &str, seed: u64) -> String {
    let mut places = Vec::new();
    for [cell, other] in &SWAPS {
        places.extend(
            netlist
                .match_indices(cell)
                .map(|(at, _)| (at..at + cell.len(), other)),
        );
    }

    let (place, other) = fastrand::Rng::with_seed(seed).choice(places).unwrap();
    let mut faulty = netlist.to_owned();
    faulty.replace_range(place, other);
    faulty
}

fn verdict(core: &Row, netlist: &str, folder: &Path, scratch: &Scratch) -> String {
    scratch.write("netlist.v", netlist);
    let mut arguments = equiv_arguments(core, Path::new("netlist.v"), folder);
    arguments.extend(["--format".into(), "json".into()]);

    let arguments: Vec<&str> = arguments.iter().map(String::as_str).collect();
    text(&scratch.run(GATESAT, &arguments).json()["verdict"]).into()
}

fn icarus_shows_a_difference(core: &Row, netlist: &str, scratch: &Scratch) -> bool {
    let header = format!("module {}(", core["top"]);
    scratch.write("renamed.v", netlist.replacen(&header, "module netlist(", 1));

    let sources = core_files(core);
    let mut arguments = vec!["-s", "bench", "bench.v", "renamed.v", "cells.v"];
    arguments.extend(sources.iter().map(String::as_str));
    scratch.icarus(&arguments).contains("DIFFERENT")
}

/// It resets both designs every so often, gives them random inputs, and compares the output bits
/// that have values in both.
fn test_bench(core: &Row, scratch: &Scratch) -> String {
    let stats = format!(
        "stats '{}' --top {} --format json",
        core_files(core).join("' '"),
        core["top"]
    );
    let stats = scratch.gatesat(&stats).expect(0).json();
    let outputs = list(&stats["outputs"])
        .iter()
        .filter(|port| !text(&port["name"]).contains('$'));
    let inputs = list(&stats["inputs"]);

    let mut bench = String::from("module bench; reg clk = 0; integer cycle;\n");
    let mut shared = vec![".clk(clk)".to_owned()];
    let mut stimulus = String::new();
    for port in &inputs[..inputs.len() - stats["flip_flops"].as_u64().unwrap() as usize] {
        let value = match text(&port["name"]) {
            "clk" => continue,
            "resetn" => "cycle % 200 > 3",
            "i_rst" => "cycle % 200 <= 3",
            // The divider answers only to its own instructions, and takes over 30 cycles for one.
            "pcpi_insn" => "cycle % 50 ? pcpi_insn : 32'h02004033 | $random & 32'h3000",
            "pcpi_valid" => "1",
            _ => "$random",
        };
        let name = text(&port["name"]);
        writeln!(bench, "reg [{}:1] {name};", port["width"]).unwrap();
        writeln!(stimulus, "{name} = {value};").unwrap();
        shared.push(format!(".{name}({name})"));
    }

    let mut connections = [shared.clone(), shared];
    let mut checks = String::new();
    for port in outputs {
        let name = text(&port["name"]);
        writeln!(bench, "wire [{}:1] {name}_0, {name}_1;", port["width"]).unwrap();
        writeln!(
            checks,
            "if (cycle > 3 && |({name}_0 ^ {name}_1)) $display(\"DIFFERENT\");"
        )
        .unwrap();
        for (side, list) in connections.iter_mut().enumerate() {
            list.push(format!(".{name}({name}_{side})"));
        }
    }

    let [left, right] = connections.map(|list| list.join(", "));
    format!(
        "{bench} {} rtl({left}); netlist gates({right});
         initial for (cycle = 0; cycle < 1000; cycle = cycle + 1) begin
           {stimulus} #1; {checks} clk = 1; #1 clk = 0; #1;
         end endmodule",
        core["top"]
    )
}
