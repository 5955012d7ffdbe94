//! Cell libraries, and netlists as synthesis and layout tools write them.

use std::fmt::Write;
use std::io::Read;

use crate::support::corpus::corpus;
use crate::support::random_verilog::RandomDesign;
use crate::support::{Scratch, assert_shared_cases, files_in, seeds, table_rows};

#[test]
#[ignore = "needs ../shared"]
fn each_shared_case_has_its_right_result() {
    assert_shared_cases("cells");
}

#[test]
fn moving_a_module_to_a_library_changes_no_value() {
    for seed in 0..seeds(60) {
        let design = RandomDesign::new(seed).text;
        let (inner, top) = design.split_at(design.rfind("module top").unwrap());
        let scratch = Scratch::of(&design)
            .with("inner.v", inner)
            .with("top.v", top);

        let together = table_rows(scratch.gatesat("eval design.v --top top --table"));
        let apart = table_rows(scratch.gatesat("eval top.v --lib inner.v --table"));
        assert_eq!(together, apart, "seed {seed}\n{design}");
    }
}

#[test]
fn a_library_is_quieter_only_where_no_value_depends_on_it() {
    let library = "
        module idle(input a, unread, inout vdd, output y); assign y = a; endmodule
        module loose(input a, output y); wire nothing; assign y = a & nothing; endmodule";
    let run = |body: &str, command: &str| {
        let design = format!("module top(input a, b, output y, z); {body} endmodule");
        let scratch = Scratch::of(design).with("cells.v", library);
        scratch.gatesat(&format!("{command} design.v --lib cells.v --format json"))
    };

    let powered = "idle u(a, b, power, y); assign z = b;";
    assert_eq!(
        run(powered, "prove --that 'u.unread == b'")
            .expect(0)
            .codes(),
        [""; 0]
    );

    let read_elsewhere = "wire open; idle u(a, open, , y); assign z = open;";
    assert_eq!(
        run(read_elsewhere, "check").expect(1).codes(),
        ["undriven-net"]
    );

    let left_open = "idle u(.a(a), .y(y)); assign z = u.unread;";
    assert_eq!(run(left_open, "check").expect(1).codes(), ["unknown-value"]);

    let undriven_inside = "loose u(a, y); assign z = b;";
    assert_eq!(
        run(undriven_inside, "solve --x-as 1").expect(0).codes(),
        ["undriven-net"]
    );
}

#[test]
fn a_macro_that_a_library_cannot_see_gets_a_warning() {
    let library = "
        module choice(input a, output y);
        `ifdef INVERT
          assign y = !a;
        `else
          assign y = a;
        `endif
        endmodule";
    let design = "`define INVERT\nmodule top(input a, output y); choice u(a, y); endmodule";
    let scratch = Scratch::of(design).with("cells.v", library);

    let unshared = scratch.gatesat("check design.v --lib cells.v --format json");
    assert_eq!(unshared.expect(0).codes(), ["tool-dependent"]);

    let shared =
        scratch.gatesat("prove design.v --lib cells.v -D INVERT --that y==!a --format json");
    assert_eq!(shared.expect(0).codes(), [""; 0]);
}

#[test]
fn an_initial_block_comes_after_a_declared_value() {
    let design = "
        module top(input clock, d, output y, output reg q);
          reg constant = 0;
          initial constant = 1;
          always @(posedge clock) q <= d;
          assign y = constant;
        endmodule";

    Scratch::of(design)
        .gatesat("prove design.v --that y")
        .expect(0);
}

#[test]
fn a_default_is_for_an_input_that_is_not_mentioned() {
    let run = |instance: &str, command: &str| {
        let design = format!(
            "module both(output y, input a = 0, input b = 1); assign y = a & b; endmodule
             module top(input a, c, output y); {instance} endmodule"
        );
        Scratch::of(design).gatesat(&format!("{command} design.v --format json"))
    };

    for omitted in [
        "both u(.y, .a);",
        "both u(y, a);",
        "both u(y, a, );",
        "both u(.*);",
    ] {
        run(omitted, "prove --that y==a").expect(0);
    }
    run("both u(y, a, c);", "prove --that y==(a&c)").expect(0);
    assert_eq!(
        run("both u(.y, .a, .b());", "check").expect(1).codes(),
        ["open-input"]
    );
}

#[test]
fn a_module_without_ports_cannot_change_the_design_unnoticed() {
    let prove_with = |outside: &str| {
        let design = format!(
            "module constant #(parameter VALUE = 0) (output y); assign y = VALUE; endmodule
             module top(output y); constant u(y); endmodule
             module annotations; parameter ONE = 1; {outside} endmodule"
        );
        Scratch::of(design)
            .gatesat("prove design.v --that y")
            .status
    };

    assert_eq!(prove_with(""), 1);
    assert_eq!(prove_with("defparam top.u.VALUE = 1;"), 0);
    assert_eq!(prove_with("defparam top.u.VALUE = ONE;"), 2);
    assert_eq!(prove_with("assign top.y = 1;"), 2);
}

#[test]
fn an_undefined_cell_that_touches_logic_is_an_error() {
    for connection in ["a", "t", "y", "{vdd, t}", ".*"] {
        let design = format!(
            "module top(inout vdd, input a, output y);
               not (t, a); not (y, t);
               diode d({connection});
             endmodule"
        );
        let run = Scratch::of(design).gatesat("check design.v --format json");
        assert_eq!(run.expect(1).codes(), ["unknown-module"], "{connection}");
    }
}

#[test]
fn a_flat_netlist_connects_a_vector_bit_by_bit() {
    let library = "module pick(input [1:2] A, output [0:0] Y); assign Y = A[1] & !A[2]; endmodule";
    let netlist = ".model top\n.inputs a b\n.outputs y\n.subckt pick A[2]=b A[1]=a Y[0]=y\n.end\n";
    let scratch = Scratch::new()
        .with("top.blif", netlist)
        .with("cells.v", library);

    scratch
        .gatesat("prove top.blif --lib cells.v --that 'y == (a & !b)'")
        .expect(0);

    scratch.write("top.blif", netlist.replace("A[2]=b ", ""));
    let open_bit = scratch.gatesat("check top.blif --lib cells.v --format json");
    assert_eq!(open_bit.expect(1).codes(), ["open-input"]);
}

#[test]
fn blif_parameters_may_be_strings_and_reals() {
    let library = r#"
        module mode #(parameter NAME = "", DELAY = 0) (input a, output y);
          assign y = NAME == "a #1" ? !a : a;
        endmodule"#;
    let netlist = ".model top\n.inputs a\n.outputs y\n.subckt mode a=a y=y\n\
                   .param NAME \"a #1\" # a comment\n.param DELAY 1.5\n.end\n";

    let scratch = Scratch::new()
        .with("top.blif", netlist)
        .with("cells.v", library);
    scratch
        .gatesat("prove top.blif --lib cells.v --that 'y == !a'")
        .expect(0);
}

#[test]
fn only_power_ports_go_without_a_partner() {
    let cell = "module inv(input A, VDD, output Y); assign Y = !A; endmodule";
    let plain = "module top(input a, output y); assign y = !a; endmodule";
    let compare = |header: &str, body: &str, options: &str| {
        let design = format!(
            "module part(input p, a, output y); inv u(a, p, y); endmodule
             module top({header}, input a, output y); {body} endmodule"
        );
        let scratch = Scratch::of(design)
            .with("plain.v", plain)
            .with("cells.v", cell);
        scratch
            .gatesat(&format!(
                "equiv plain.v design.v --lib cells.v --top top {options}"
            ))
            .status
    };

    assert_eq!(compare("input vdd", "part u(vdd, a, y);", ""), 0);
    assert_eq!(
        compare("input vdd", "part u(vdd, a, y);", "--match position"),
        0
    );
    assert_eq!(compare("input vdd", "part u(vdd, a & vdd, y);", ""), 2);
    assert_eq!(compare("input spare", "not (y, a);", ""), 2);
}

#[test]
fn an_ignored_input_stays_free_in_either_design() {
    let scratch = Scratch::new()
        .with(
            "plain.v",
            "module top(input a, output y); assign y = a; endmodule",
        )
        .with(
            "scan.v",
            "module top(input a, input [1:0] test, output y, so);
               assign y = test[1] ? test[0] : a, so = 1'bx;
             endmodule",
        );

    for files in ["plain.v scan.v", "scan.v plain.v"] {
        let command = format!("equiv {files} --ignore-port test --ignore-port so");
        scratch
            .gatesat(&format!("{command} --require !test[1]"))
            .expect(0);
        scratch
            .gatesat(&format!("{command} --ignore-port tset"))
            .expect(2);

        let different = scratch
            .gatesat(&format!("{command} --format json"))
            .expect(1)
            .json();
        assert!(
            different["counterexample"]["test"]
                .as_str()
                .unwrap()
                .starts_with('1')
        );
    }
}

#[test]
fn an_ignored_input_is_the_same_on_either_side() {
    let module = |inputs, value| {
        format!("module top(input {inputs}, output y); assign y = {value}; endmodule")
    };
    let cases = [
        (
            module("a", "a"),
            module("a, input signed [1:0] s", "a ^ s[1]"),
            "s --require s<1",
            1,
        ),
        (
            module("a", "a"),
            module("a, input signed [1:0] s", "a ^ s[1]"),
            "s --require s>=0",
            0,
        ),
        (
            module("[1:0] a", "a[0]"),
            module("[2:0] a", "a[0] | a[2]"),
            "a[2]",
            1,
        ),
        (module("b", "b"), module("[0:0] b", "b"), "b[0]", 0),
    ];

    for (one, other, options, status) in cases {
        let scratch = Scratch::new().with("one.v", one).with("other.v", other);
        for files in ["one.v other.v", "other.v one.v"] {
            let command = format!("equiv {files} --format json --ignore-port {options}");
            scratch.write(
                "saved.json",
                scratch.gatesat(&command).expect(status).stdout,
            );

            if status == 1 {
                let left = files.split(' ').next().unwrap();
                scratch
                    .gatesat(&format!("eval {left} --from saved.json"))
                    .expect(0);
            }
        }
    }
}

#[test]
fn a_register_of_one_bit_matches_a_scalar_one() {
    let design =
        "module top(input c, d, output reg [0:0] q); always @(posedge c) q <= d; endmodule";

    let scratch = Scratch::of(design).with("scalar.v", design.replace("[0:0]", ""));
    scratch.gatesat("equiv design.v scalar.v").expect(0);
}

/// The cells of a Liberty file, each with its pins, found by the layout of the text.
fn cells_and_pins(library: &str) -> Vec<(&str, Vec<(&str, &str)>)> {
    let quoted = |text| str::split(text, '"').nth(1).unwrap();

    let mut cells = Vec::new();
    for cell in library.split("\n    cell (").skip(1) {
        let pins = cell.split("\n        pin (").skip(1);
        let pins = pins.map(|pin| {
            (
                quoted(pin),
                quoted(pin.split_once("direction :").unwrap().1),
            )
        });
        cells.push((quoted(cell), pins.collect()));
    }
    cells
}

#[test]
#[ignore = "needs ../shared"]
fn every_sky130_cell_is_read() {
    let path = corpus("sky130/sky130hd_tt.lib.gz");
    let mut library = String::new();
    let mut file = flate2::read::GzDecoder::new(std::fs::File::open(&path).unwrap());
    file.read_to_string(&mut library).unwrap();

    let cells = cells_and_pins(&library);
    assert!(cells.len() > 400, "{}", cells.len());

    // Every pin has a port of its own. The pull-downs give the tri-state outputs a value.
    let mut ports = Vec::new();
    let mut body = String::new();
    for (number, (cell, pins)) in cells.iter().enumerate() {
        let mut connections = Vec::new();
        for (pin, direction) in pins
            .iter()
            .filter(|(_, direction)| *direction != "internal")
        {
            let kind = if *direction == "output" {
                "tri0"
            } else {
                "wire"
            };
            ports.push(format!("{direction} {kind} {pin}_{number}"));
            connections.push(format!(".{pin}({pin}_{number})"));
        }
        writeln!(body, "{cell} u{number}({});", connections.join(", ")).unwrap();
    }

    let scratch = Scratch::of(format!(
        "module top({});\n{body}endmodule",
        ports.join(", ")
    ));
    let run = scratch
        .gatesat(&format!("eval design.v --lib {path} --format json"))
        .expect(0);
    assert_eq!(run.codes(), [""; 0]);
    assert_eq!(run.json()["black_boxes"], serde_json::Value::Null);
}

fn assert_fpga_netlists_are_equivalent(family: &str, options: &str) {
    let sources = files_in(corpus("iscas85"));
    let sources: Vec<_> = sources
        .iter()
        .filter(|path| path.extension() == Some("v".as_ref()))
        .collect();
    assert!(sources.len() >= 10);

    let scratch = Scratch::new();
    for source in sources.iter().map(|path| path.display()) {
        scratch.yosys(&format!(
            "read_verilog {source}; hierarchy -auto-top; synth_{family} {options}; \
             write_verilog netlist.v; write_blif -param netlist.blif"
        ));

        for netlist in ["netlist.v", "netlist.blif"] {
            let models = format!("/usr/share/yosys/{family}/cells_sim.v");
            scratch
                .gatesat(&format!("equiv {source} {netlist} --lib {models}"))
                .expect(0);
        }
    }
}

#[test]
#[ignore = "needs Yosys and ../shared"]
fn ice40_netlists_are_equivalent_to_their_sources() {
    assert_fpga_netlists_are_equivalent("ice40", "");
}

#[test]
#[ignore = "needs Yosys and ../shared"]
fn xilinx_netlists_are_equivalent_to_their_sources() {
    assert_fpga_netlists_are_equivalent("xilinx", "-flatten");
}
