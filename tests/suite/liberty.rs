//! Liberty's buses, banks and state tables, and libraries with mistakes in them.

use crate::support::{Scratch, project_text};

#[track_caller]
fn assert_same(instances: &str, reference: &str) {
    let module =
        |body| format!("module top(input [1:0] a, input c, r, output [1:0] y); {body} endmodule");

    let scratch = Scratch::of(module(instances))
        .with("reference.v", module(reference))
        .with("cells.lib", project_text("tests/formats/vectors.lib"));
    scratch
        .gatesat("equiv design.v reference.v --lib cells.lib")
        .expect(0);
}

#[test]
fn a_function_of_buses_works_bit_by_bit() {
    assert_same(
        "MASK u(.A(a), .E(c), .Y(y));",
        "assign y = c ? {^a, a[0]} : 0;",
    );
    assert_same(
        "FIRST u(.A(a), .Y(y[0])), v(.\\A[1] (c), .\\A[2] (r), .Y(y[1]));",
        "assign y = {c, a[1]};",
    );
}

#[test]
fn banks_and_state_tables_are_registers() {
    assert_same(
        "LATCHES u(.G(c), .D(a), .Q(y));",
        "reg [1:0] q; assign y = q; always @* if (c) q = a;",
    );
    assert_same(
        "FLOP u(.CK(c), .D(a[0]), .RN(r), .Q(y[0])); assign y[1] = 0;",
        "reg q; assign y = {1'b0, q}; always @(posedge c or negedge r) if (!r) q <= 0; else q <= a[0];",
    );
}

#[test]
fn open_drains_and_a_pull_make_a_wired_and() {
    assert_same(
        "SINK u(.A(a[0]), .Y(y[0])), v(.A(a[1]), .Y(y[0])); PULL p(.Y(y[0])), q(.Y(y[1]));",
        "assign y = {1'b1, &a};",
    );
}

#[test]
fn a_cell_with_a_mistake_costs_only_itself() {
    let cell = |name: &str| {
        format!(
            "  cell ({name}) {{\n    pin (A) {{ direction : input; }}\n    \
             pin (Y) {{ direction : output; function : \"!A\"; }}\n  }}\n"
        )
    };
    let mistakes = [
        ("input; }", "input;"),
        ("input; }", "input; } }"),
        ("\"!A\"", "\"!A"),
        ("direction : input", "direction input"),
        ("pin (A)", "pin (A"),
        ("\"!A\"", "(!A)\n | (A)"),
        ("\"!A\";", "\"!A\"; function : A;"),
        ("\"!A\"", "\"!A +\""),
    ];

    for (right, wrong) in mistakes {
        for place in 0..3 {
            let mut cells = vec![cell("FIRST"), cell("SECOND")];
            cells.insert(place, cell("BAD").replace(right, wrong));
            let library = format!("library (cells) {{\n{}}}\n", cells.concat());

            let status_with = |second: &str| {
                let design = format!(
                    "module top(input a, output y); FIRST u(.A(a), .Y(t)); {second} v(.A(t), .Y(y)); endmodule"
                );
                let scratch = Scratch::of(design).with("cells.lib", &library);
                scratch
                    .gatesat("prove design.v --lib cells.lib --that y==a")
                    .status
            };
            assert_eq!(status_with("SECOND"), 0, "{library}");
            assert_eq!(status_with("BAD"), 2, "{library}");
        }
    }
}
