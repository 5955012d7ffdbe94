//! Designs that are large in one way only, each at two sizes and with 4 GiB of memory.

use std::fmt::Write;

use crate::process::{Bench, GATESAT};

/// Runs its arguments under the cap, and keeps their output out of the benchmark's own memory.
const CAPPED: &str = "ulimit -v 4194304; \"$@\" > result; echo $?";

pub fn under_a_cap(bench: &Bench) {
    for scale in [1, 10] {
        let write = |name: &str, text: String| std::fs::write(bench.path(name), text).unwrap();
        let row = |what: &str, size: usize, command: &str| {
            measure(bench, &format!("{size} {what}"), command);
        };

        let outputs = 30_000 * scale;
        write("ands.v", independent_outputs(outputs));
        for options in ["", "--format json", "--all-outputs", "--testbench bench.v"] {
            row("outputs", outputs, &format!("solve ands.v {options}"));
        }

        let flip_flops = 5_000 * scale;
        write("ring.v", ring(flip_flops, ""));
        write("inverted.v", ring(flip_flops, "~"));
        row(
            "flip-flops",
            flip_flops,
            "equiv ring.v inverted.v --all-outputs --format json",
        );

        let nets = 2_000 * scale;
        write("undriven.blif", undriven_nets(nets));
        row("undriven nets", nets, "stats undriven.blif");

        let tokens = 20_000_000 * scale;
        let start = "module top(input a, output y); assign y = ";
        write("brackets.v", start.to_owned() + &"(".repeat(tokens));
        write("chain.v", start.to_owned() + &"a^".repeat(tokens / 2));
        row("brackets", tokens, "stats brackets.v");
        row("tokens", tokens, "stats chain.v");

        let bits = 200 * scale;
        write("ab.v", product(bits, "a * b"));
        write("ba.v", product(bits, "b * a"));
        row("bits", bits, "equiv ab.v ba.v --timeout 20");
        row("bits", bits, "prove ab.v --that p==b*a --timeout 20");
    }
}

/// Panics unless gatesat ends by itself, with one of its own exit statuses.
fn measure(bench: &Bench, design: &str, command: &str) {
    let mut arguments = vec!["sh", "-c", CAPPED, "sh", GATESAT];
    arguments.extend(command.split_whitespace());

    let run = bench.run(60.0, &arguments);
    let status = run.stdout.trim();
    println!(
        "{design:22}{command:54}exit {status}{:7.2} s {:5.0} MB",
        run.seconds, run.megabytes
    );
    assert!(["0", "1", "2", "3"].contains(&status), "{}", run.stderr);
}

/// A flat netlist, in which each port is a scalar.
fn independent_outputs(count: usize) -> String {
    let ports: Vec<String> = (0..count)
        .map(|it| format!("input a{it}, b{it}, output y{it}"))
        .collect();
    let mut text = format!("module top({});\n", ports.join(",\n"));
    for index in 0..count {
        writeln!(text, "and (y{index}, a{index}, b{index});").unwrap();
    }
    text + "endmodule\n"
}

fn ring(length: usize, operator: &str) -> String {
    let top = length - 1;
    format!(
        "module top(input clock, output reg [{top}:0] q);
           always @(posedge clock) q <= {operator}{{q[{top}-1:0], q[{top}]}};
         endmodule"
    )
}

/// The nets have names of 80 characters, and reach no output.
fn undriven_nets(count: usize) -> String {
    let mut text = String::from(".model top\n.inputs a\n.outputs y\n.names a y\n1 1\n");
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..count {
        let mut name = || -> String { (0..80).map(|_| rng.alphanumeric()).collect() };
        writeln!(text, ".names {} {}\n1 1", name(), name()).unwrap();
    }
    text + ".end\n"
}

fn product(bits: usize, expression: &str) -> String {
    let top = bits - 1;
    format!(
        "module top(input [{top}:0] a, b, output [{top}:0] p); assign p = {expression}; endmodule"
    )
}
