//! Multipliers and long sums, which only algebra proves.

use crate::support::Scratch;
use crate::support::corpus::{corpus, suite};

/// The two products have no gate in common but those of the partial products.
const COMMUTED: &str = "
    module top(input [23:0] a, b, output [47:0] p, q, faulty);
      assign p = a * b;
      assign q = b * a;
      assign faulty = b * a + (a == 24'h5a17c3 && b == 24'hc0ffee);
    endmodule";

#[test]
fn a_product_commutes() {
    let run = Scratch::of(COMMUTED).gatesat("prove design.v --that 'p == q' --format json");
    assert_eq!(run.expect(0).json()["engine"], "algebra");
}

#[test]
fn a_fault_under_one_pattern_is_found() {
    let run = Scratch::of(COMMUTED).gatesat("prove design.v --that 'p == faulty'");
    let text = run.expect(1).stdout;
    assert!(
        text.contains("24'h5a17c3") && text.contains("24'hc0ffee"),
        "{text}"
    );
}

#[test]
fn a_condition_limits_where_the_words_must_agree() {
    let scratch = Scratch::of(
        "module top(input s, input [19:0] a, b, c, output [39:0] p);
           assign p = s ? b * a : b * c;
         endmodule",
    );
    scratch
        .gatesat("prove design.v --that '!s || p == a * b'")
        .expect(0);
    scratch
        .gatesat("prove design.v --that 'p == c * b' --require '!s'")
        .expect(0);
    scratch
        .gatesat("prove design.v --that 'p == c * b'")
        .expect(1);
}

#[test]
fn algebra_steps_aside_for_a_proof() {
    let command = "prove design.v --that 'p == q' --proof proof --timeout 1 --stats";
    let times = Scratch::of(COMMUTED).gatesat(command).expect(3).stderr;
    assert!(
        times.contains("sweeping") && !times.contains("algebra"),
        "{times}"
    );
}

/// The ports and the body of each design.
const DATAPATHS: [&str; 10] = [
    "input s, t, input [19:0] a, b, c, d, output [39:0] p);
     wire [19:0] x = s ? a : b, y = t ? c : d; assign p = x * y;",
    "input [3:0] op, input [19:0] a, b, c, output [39:0] p);
     wire [19:0] x = op == 3 ? a : op > 9 ? b : a ^ c, y = c >> op[3:2]; assign p = x * y;",
    "input [1:0] op, input [23:0] a, b, c, output reg [23:0] p);
     always @* case (op) 0: p = a * b; 1: p = a + b + c; 2: p = a ^ b; 3: p = a * c + b; endcase",
    "input clock, enable, reset, input [19:0] a, b, output reg [47:0] sum);
     always @(posedge clock) if (reset) sum <= 0; else if (enable) sum <= sum + a * b;",
    "input is_signed, input [19:0] a, b, output [39:0] p);
     wire signed [20:0] x = {is_signed & a[19], a}, y = {is_signed & b[19], b}; assign p = x * y;",
    "input [31:0] a, b, c, d, e, f, g, h, output [34:0] p); assign p = a + b + c + d + e + f + g + h;",
    "input [19:0] a, b, c, d, output [39:0] p); assign p = a * b - c * d;",
    "input [19:0] a, b, c, output [40:0] p); wire [20:0] s = a + b; assign p = s * c;",
    "input [11:0] a, b, c, output [35:0] p); assign p = a * b * c;",
    "input [19:0] a, b, input [39:0] c, output less, equal);
     wire [39:0] p = a * b; assign less = p < c, equal = p == c;",
];

#[test]
#[ignore = "needs Yosys"]
fn datapaths_equal_what_yosys_makes_of_them() {
    for datapath in DATAPATHS {
        let scratch = Scratch::of(format!("module top({datapath}\nendmodule"));
        scratch.yosys("read_verilog design.v; synth; write_verilog -noattr netlist.v");

        let run = scratch.gatesat("equiv design.v netlist.v --timeout 120");
        assert_eq!(run.status, 0, "{datapath}\n{}", run.stdout);
    }
}

#[test]
#[ignore = "needs ../shared"]
fn the_public_multipliers_of_16_bits_and_the_faulty_ones_get_their_verdicts() {
    let mut rows = suite("arithmetic.tsv");
    rows.retain(|row| row["netlist"].contains("16-") || row["expected"] != "holds");
    assert!(rows.len() >= 15);

    for row in rows {
        let netlist = corpus(&row["netlist"]);
        let command = format!("prove '{netlist}' --that '{}' --timeout 120", row["claim"]);
        Scratch::new()
            .gatesat(&command)
            .expect(i32::from(row["expected"] != "holds"));
    }
}
