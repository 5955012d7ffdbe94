//! Nets with several drivers.

use std::fmt::Write;

use fastrand::Rng;

use crate::support::{GATESAT, Scratch, seeds};

const TWO_DRIVERS: &str = "
    module top(input [1:0] enable, input a, b, output y, masked);
      bufif1 (y, a, enable[0]), (y, b, enable[1]);
      assign masked = ^enable ? y : 1'b0;
    endmodule";

#[test]
fn a_bus_must_have_a_value_only_where_it_is_seen() {
    let scratch = Scratch::of(TWO_DRIVERS);

    scratch.gatesat("solve design.v --output masked").expect(0);
    scratch
        .gatesat("prove design.v --require 'enable == 1' --that 'y == a'")
        .expect(0);
    scratch
        .gatesat("solve design.v --output y --require 'enable != 0 && a == b'")
        .expect(0);
}

#[test]
fn the_error_gives_inputs_for_which_a_bus_has_no_value() {
    let error_under = |constraint: &str| {
        let command = format!("solve design.v --output y --require '{constraint}'");
        Scratch::of(TWO_DRIVERS).gatesat(&command).expect(2).stderr
    };

    let floats = error_under("enable != 3");
    assert!(
        floats.contains("`y` can float") && floats.contains("`enable = 2'b00`"),
        "{floats}"
    );

    let fought = error_under("enable != 0 && a");
    assert!(
        fought.contains("`enable = 2'b11`, `a = 1` and `b = 0`"),
        "{fought}"
    );
}

#[test]
fn constraints_count_for_the_right_design_too() {
    let multiplexer = "
        module top(input [1:0] enable, input a, b, output y, masked);
          assign y = enable[0] ? a : b, masked = y;
        endmodule";
    let scratch = Scratch::of(TWO_DRIVERS).with("mux.v", multiplexer);

    scratch
        .gatesat("equiv mux.v design.v --require ^enable")
        .expect(0);
    let unconstrained = scratch.gatesat("equiv mux.v design.v --format json");
    assert_eq!(unconstrained.expect(2).codes(), ["tri-state"]);
}

#[test]
fn two_drivers_that_are_always_on_stay_an_error() {
    let inner = "module pad(input a, inout y); assign y = a; endmodule";
    let bodies = [
        ("pad first(a, y), second(b, y);", "multiple-drivers"),
        ("supply0 y; pad only(a, y);", "multiple-drivers"),
        ("pad only(a, b); assign y = b;", "driven-input"),
    ];

    for (body, code) in bodies {
        let design = format!("{inner} module top(a, b, y); input a, b; output y; {body} endmodule");
        let run = Scratch::of(design).gatesat("check design.v --format json");
        assert_eq!(run.expect(1).codes(), [code], "{body}");
    }
}

#[test]
fn a_z_does_not_get_through_an_operator_that_folds_away() {
    let status = |body: &str| {
        let design = format!(
            "module pulled(input tri1 p, output o); assign o = p; endmodule
             module through(input p, output o); assign o = p; endmodule
             module unset(output reg o); endmodule
             module top(input a, e, output y); wire b; bufif1 (b, a, e); {body} endmodule"
        );
        Scratch::of(design)
            .gatesat("prove design.v --top top --that e||y")
            .status
    };

    assert_eq!(status("pullup (y); assign y = b;"), 0);
    assert_eq!(status("tri1 [1:0] w = {b, ~a}; assign y = w[1];"), 0);
    assert_eq!(status("pulled u(b, ); assign y = b;"), 0);

    for value in ["b & 1'b1", "b ? 1'b1 : 1'b0", "K[b]"] {
        let declarations = "localparam [1:0] K = 2; pullup (y);";
        assert_eq!(
            status(&format!("{declarations} assign y = {value};")),
            2,
            "{value}"
        );
        assert_eq!(
            status(&format!("{declarations} through u({value}, y);")),
            2,
            "{value}"
        );
    }
    for value in ["b | 1'b0", "1 ? b : 1'b0", "$unsigned(b)"] {
        assert_eq!(
            status(&format!("pulled u({value}, ); assign y = b;")),
            2,
            "{value}"
        );
    }
    assert_eq!(status("pullup (y); unset u(y);"), 2);
}

const INPUT_COUNT: usize = 4;
const NET_COUNT: usize = 3;

const PARTS: &str = "
    module part(input d, e, inout pad); bufif1 (pad, d, e); endmodule
    module puller(inout pad); pullup (pad); endmodule";

/// Some nets, each with random drivers that read the inputs and the nets before it. `y` is the last.
fn random_network(seed: u64) -> String {
    let mut rng = Rng::with_seed(seed);
    let mut text = format!(
        "{PARTS}\nmodule top(input [{}:0] a, output y);\n",
        INPUT_COUNT - 1
    );

    for net in 0..NET_COUNT {
        let kind = rng
            .choice(["wire", "wire", "wire", "tri0", "tri1", "wand", "wor"])
            .unwrap();
        writeln!(text, "{kind} n{net};").unwrap();

        for number in 0..rng.usize(1..=3) {
            let is_from_net = net > 0 && rng.bool();
            let data = if is_from_net {
                format!("n{}", rng.usize(..net))
            } else {
                format!("a[{}]", rng.usize(..INPUT_COUNT))
            };
            let control = format!("a[{}]", rng.usize(..INPUT_COUNT));
            let gate = rng
                .choice(["bufif0", "bufif1", "notif0", "notif1"])
                .unwrap();

            // Only the first driver may be one that is always on at full strength.
            // On a wired net, Icarus ignores strengths, against section 7.10.4 of the standard.
            let choices = if matches!(kind, "wand" | "wor") { 7 } else { 9 };
            let driver = match rng.usize(usize::from(number > 0) * 2..choices) {
                0 => format!("assign n{net} = {data};"),
                1 => format!("buf (n{net}, {data});"),
                2 | 3 => format!("{gate} (n{net}, {data}, {control});"),
                4 => format!("assign n{net} = {control} ? ~{data} : 1'bz;"),
                5 => format!("part u{net}_{number}({data}, {control}, n{net});"),
                6 => format!("not (strong0, highz1) (n{net}, {data});"),
                7 => format!("buf (weak0, weak1) (n{net}, {data});"),
                _ => format!("puller u{net}_{number}(n{net});"),
            };
            writeln!(text, "{driver}").unwrap();
        }
    }

    text + &format!("assign y = n{};\nendmodule\n", NET_COUNT - 1)
}

const BENCH: &str = r#"
    module bench;
      reg [3:0] a;
      wire y;
      integer k;
      top dut(a, y);

      initial for (k = 0; k < 16; k++) begin
        a = k;
        #1 $display("%b", y);
      end
    endmodule"#;

#[test]
#[ignore = "needs Icarus Verilog"]
fn random_buses_resolve_as_in_icarus() {
    let mut definite_rows = 0;
    let mut refused_rows = 0;

    for seed in 0..seeds(100) {
        let design = random_network(seed);
        let scratch = Scratch::of(&design).with("bench.v", BENCH);
        let simulated = scratch.icarus(&["design.v", "bench.v"]);

        for (pattern, value) in simulated.lines().enumerate() {
            let claim = if value == "0" { "!y" } else { "y" };
            let constraint = format!("a == {pattern}");
            let arguments = [
                "prove",
                "design.v",
                "--top",
                "top",
                "--require",
                &constraint,
                "--that",
                claim,
            ];
            let status = scratch.run(GATESAT, &arguments).status;

            // Three-valued gates lose "0 or z", so they may refuse what a pull would settle.
            if matches!(value, "0" | "1") {
                assert_ne!(status, 1, "seed {seed}, a = {pattern}\n{design}");
                definite_rows += 1;
                refused_rows += usize::from(status == 2);
            } else {
                assert_eq!(status, 2, "seed {seed}, a = {pattern}\n{design}");
            }
        }
    }

    assert!(
        refused_rows * 20 < definite_rows,
        "{refused_rows} of {definite_rows}"
    );
}
