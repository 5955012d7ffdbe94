//! gatesat against Icarus Verilog.

use crate::language::{self, Case};
use crate::support::random_verilog::{A_WIDTH, B_WIDTH, C_WIDTH, RandomDesign};
use crate::support::{Scratch, project, seeds, table_rows};

/// A test bench that prints the truth table of a random design, in the form of `eval --table`.
fn random_design_bench(output_width: i32) -> String {
    format!(
        r#"module bench;
             reg [{A_WIDTH}:1] a;
             reg [{B_WIDTH}:1] b;
             reg [{C_WIDTH}:1] c;
             wire [{output_width}:1] y;
             integer k;
             top dut(a, b, c, y);

             initial for (k = 0; k < 1 << {A_WIDTH} + {B_WIDTH} + {C_WIDTH}; k++) begin
               #1 {{a, b, c}} = k;
               #1 $display("%b %b %b : %b", a, b, c, y);
             end
           endmodule"#
    )
}

/// The same for a design in `tests/language`. It waits longer, since those may have delays.
const LANGUAGE_CASE_BENCH: &str = r#"
    module bench;
      reg [3:0] a, b;
      wire [7:0] y;
      integer k;
      top dut(a, b, y);

      initial for (k = 0; k < 256; k++) begin
        {a, b} = k;
        #100 $display("%b %b : %b", a, b, y);
      end
    endmodule"#;

fn assert_evaluates_as_in_icarus(design: &RandomDesign, seed: u64) {
    let scratch =
        Scratch::of(&design.text).with("bench.v", random_design_bench(design.output_width));

    // If either tool refuses the design, its message names only `design.v`.
    println!("seed {seed}");
    let ours = table_rows(scratch.gatesat("eval design.v --top top --table"));
    let theirs = scratch.icarus(&["design.v", "bench.v"]);

    assert_eq!(ours.len(), theirs.lines().count());
    for (our_row, their_row) in ours.iter().zip(theirs.lines()) {
        assert_eq!(our_row, their_row, "seed {seed}\n{}", design.text);
    }
}

#[test]
#[ignore = "needs Icarus Verilog"]
fn random_designs_evaluate_as_in_icarus() {
    for seed in 0..seeds(150) {
        assert_evaluates_as_in_icarus(&RandomDesign::new(seed), seed);
    }
}

#[test]
#[ignore = "needs Icarus Verilog"]
fn random_procedural_blocks_evaluate_as_in_icarus() {
    for seed in 0..seeds(150) {
        assert_evaluates_as_in_icarus(&RandomDesign::procedural(seed), seed);
    }
}

#[test]
#[ignore = "needs Icarus Verilog"]
fn the_language_cases_evaluate_as_in_icarus() {
    for Case { name, design } in language::cases() {
        // If Icarus refuses the design, its message names only `design.v`.
        println!("{name}");
        let scratch = Scratch::of(&design).with("bench.v", LANGUAGE_CASE_BENCH);

        let theirs = scratch.icarus(&["-s", "bench", "design.v", "bench.v"]);
        let ours = table_rows(scratch.gatesat("eval design.v --table"));
        assert_eq!(ours, theirs.lines().collect::<Vec<_>>(), "{name}");
    }
}

fn example_path(name: &str) -> String {
    project().join("examples").join(name).display().to_string()
}

#[test]
#[ignore = "needs Icarus Verilog"]
fn a_test_bench_passes_on_its_design_and_fails_on_another() {
    // The names hold characters that have a meaning in the string of a `$display`.
    let design = r#"
        module \odd%top #(parameter W = 1) (input [W:0] \a"b , input \wire , output \y%d\n );
          assign \y%d\n = &\a"b & \wire ;
        endmodule"#;
    let scratch = Scratch::of(design).with("other.v", design.replace("= &", "= ~&"));

    scratch
        .gatesat("solve design.v --param W=4 --testbench bench.v")
        .expect(0);
    let on_design = scratch.icarus(&["design.v", "bench.v"]);
    assert!(on_design.starts_with("PASS"));
    let on_other = scratch.icarus(&["other.v", "bench.v"]);
    assert!(on_other.starts_with(r"FAIL: odd%top.y%d\n is 0, not 1"));

    let adder = example_path("adder.v");
    let lookahead = example_path("lookahead.v");
    scratch
        .gatesat(&format!(
            "equiv '{adder}' '{lookahead}' --testbench bench.v"
        ))
        .expect(1);
    let on_both = scratch.icarus(&[&adder, &lookahead, "bench.v"]);
    assert!(on_both.starts_with("PASS"));
}
