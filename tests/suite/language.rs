//! What correct Verilog means: the designs in `tests/language`, `x` values and flip-flops.

use serde_json::json;

use crate::support::{GATESAT, Scratch, files_in, project};

/// A file in `tests/language`. It is a correct design, whose first line says what it computes.
pub struct Case {
    pub name: String,
    pub design: String,
}

pub fn cases() -> impl Iterator<Item = Case> {
    let paths = files_in(project().join("tests/language"));
    paths.into_iter().map(|path| Case {
        name: path.display().to_string(),
        design: std::fs::read_to_string(path).unwrap(),
    })
}

#[test]
fn each_case_computes_what_it_says_without_a_message() {
    for Case { name, design } in cases() {
        let scratch = Scratch::of(&design);
        assert_eq!(scratch.gatesat("check design.v").stderr, "", "{name}");

        let first_line = design.lines().next().unwrap();
        let expected = first_line.strip_prefix("// expect: ").unwrap();
        let claim = format!("y == ({expected})");
        let proved = scratch.run(GATESAT, &["prove", "design.v", "--that", &claim]);
        assert_eq!(proved.status, 0, "{name}");
    }
}

/// Icarus 11 gives these parameters their values' widths, so this is no file in `tests/language`.
#[test]
fn a_logic_or_bit_parameter_without_a_range_has_one_bit() {
    let scratch = Scratch::of(
        "module top(output [3:0] y);
           localparam bit ON = 1;
           localparam logic LOW = 2, HIGH = 3;
           localparam SLOW = 2 * 0.5, START = {4{1'bx}};
           assign y = {1'b0, ~ON, LOW, HIGH};
         endmodule",
    );

    assert_eq!(
        scratch
            .gatesat("prove design.v --that y==1")
            .expect(0)
            .stderr,
        ""
    );
}

#[test]
fn files_macros_and_parameters_come_from_the_command_line() {
    let top = r#"
        `include "width.vh"
        module top #(parameter K = 0) (output [`W-1:0] y);
          part #(K + `EXTRA) u(y);
        endmodule"#;
    let part = "
        module part #(parameter V = 0) (output [`W-1:0] y);
          assign y = V;
        endmodule";
    let scratch = Scratch::of(top)
        .with("part.v", part)
        .with("headers/width.vh", "`define W 6");

    let run =
        scratch.gatesat("eval design.v part.v -I headers -D EXTRA=2 --param K=3*4 --format json");
    assert_eq!(run.expect(0).json()["outputs"]["y"], "001110");
}

#[test]
fn undefined_results_are_zero_or_what_x_as_says() {
    struct Setting {
        option: &'static str,
        /// The value of every bit that Verilog leaves undefined.
        bit: &'static str,
        warnings: usize,
    }
    let settings = [
        Setting {
            option: "",
            bit: "0",
            warnings: 3,
        },
        Setting {
            option: "--x-as 0",
            bit: "0",
            warnings: 0,
        },
        Setting {
            option: "--x-as 1",
            bit: "1",
            warnings: 0,
        },
    ];
    let scratch = Scratch::of(
        "module top(input [2:0] a, b, output [2:0] q, r, output s);
           assign q = a / b, r = a % b, s = a[b + 3];
         endmodule",
    );

    for Setting {
        option,
        bit,
        warnings,
    } in settings
    {
        let command = format!("eval design.v --set a=5 --set b=0 --format json {option}");
        let run = scratch.gatesat(&command).expect(0);

        let word = bit.repeat(3);
        assert_eq!(
            run.json()["outputs"],
            json!({"q": word, "r": word, "s": bit})
        );
        assert_eq!(run.codes(), vec!["undefined-result"; warnings]);
    }
}

#[test]
fn an_x_matters_only_to_the_outputs_that_it_reaches() {
    let scratch = Scratch::of(
        "module top(input a, output y, z);
           assign y = a, z = a & 1'bx;
           wire idle, dead;
           not (dead, idle);
         endmodule",
    );
    scratch.gatesat("solve design.v --output y").expect(0);

    let both_outputs = scratch.gatesat("solve design.v --format json").expect(2);
    assert_eq!(both_outputs.codes()[0], "unknown-value");

    scratch
        .gatesat("solve design.v --output z --x-as 0")
        .expect(1);
}

#[test]
fn flip_flops_are_cut_into_their_state_and_pins() {
    let scratch = Scratch::of(
        "module top(input clock, reset, enable, input [1:0] d, output [1:0] y);
           reg [1:0] q = 0;
           always @(negedge clock or negedge reset)
             if (!reset) q <= 2'b10;
             else if (enable) q <= d;
           assign y = q;
         endmodule",
    );

    let in_reset = scratch
        .gatesat("eval design.v --set q=1 --set d=2 --format json")
        .expect(0)
        .json();
    let expected = json!({
        "y": "01",
        "q$next[0]": "1",
        "q$next[1]": "0",
        "q$clear[0]": "1",
        "q$preset[1]": "1",
        "q$clock[0]": "1",
        "q$clock[1]": "1",
    });
    assert_eq!(in_reset["outputs"], expected);
    assert_eq!(in_reset["flip_flops"], 2);

    let enabled = scratch
        .gatesat("eval design.v --set q=1 --set d=2 --set enable=1 --set reset=1")
        .expect(0)
        .stdout;
    assert!(enabled.contains("2'h2"), "{enabled}");
    assert!(enabled.contains("any state, reachable or not"), "{enabled}");
}
