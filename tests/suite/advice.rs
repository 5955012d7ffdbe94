//! The advice for what gatesat cannot read, followed as it is printed.

use crate::support::{Run, Scratch, project_text, text};

fn first_help(run: Run) -> String {
    text(&run.json()["diagnostics"][0]["help"]).into()
}

/// What stands between the last two backticks.
fn last_quoted(help: &str) -> &str {
    help.rsplit('`').nth(1).unwrap()
}

#[test]
fn the_black_box_that_is_advised_makes_the_design_readable() {
    let model = "module SLOW(output reg Q); always #5 Q = !Q; endmodule";

    for cell in ["ODD", "SLOW", "\\odd$name "] {
        let scratch = Scratch::of(format!("module top(output y); {cell} u(.Q(y)); endmodule"))
            .with("cells.lib", project_text("tests/formats/cells.lib"))
            .with("cells.v", model);
        let command = "solve design.v --lib cells.lib --lib cells.v --format json";

        let help = first_help(scratch.gatesat(command).expect(2));
        scratch
            .gatesat(&format!("{command} {}", last_quoted(&help)))
            .expect(0);
    }
}

#[test]
#[ignore = "needs Yosys"]
fn the_yosys_command_that_is_advised_makes_a_netlist_of_the_whole_design() {
    let top = "
        module top(input a, b, output y);
          part u(a, b, t);
          inverter v(t, y);
        endmodule";
    let part = "
        `include \"operator.vh\"
        module part(input a, b, output y);
          struct packed { logic p, q; } pair;
          assign pair = {a, b};
          assign y = pair.p `OPERATOR pair.q `TAIL;
        endmodule";
    let scratch = Scratch::of(top)
        .with("part.v", part)
        .with("headers/operator.vh", "`define OPERATOR ^")
        .with(
            "cells.v",
            "module inverter(input a, output y); assign y = !a; endmodule",
        );

    let refused =
        scratch.gatesat("check design.v part.v --lib cells.v -I headers -D TAIL=-0 --format json");
    let help = first_help(refused.expect(1));
    scratch
        .run("sh", &["-c", help.split_once(": ").unwrap().1])
        .expect(0);

    scratch
        .gatesat("prove netlist.v --lib cells.v --that 'y == (a == b)'")
        .expect(0);
}
