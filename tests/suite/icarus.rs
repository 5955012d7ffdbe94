//! gatesat against Icarus Verilog.

use crate::support::random_verilog::{Generator, INPUT_BITS};
use crate::support::{Scratch, project, table_rows};

#[test]
#[ignore = "needs Icarus Verilog"]
fn random_designs_evaluate_as_in_icarus() {
    let seeds = crate::support::seeds(150);
    let [a, b, c] = INPUT_BITS;
    for seed in 0..seeds {
        let (design, width) = Generator::new(seed).design();
        let bench = format!(
            "module bench; reg [{a}:1] a; reg [{b}:1] b; reg [{c}:1] c; wire [{width}:1] y; integer k; top dut(a, b, c, y);
             initial for (k = 0; k < 1 << {a} + {b} + {c}; k++) begin {{a, b, c}} = k; #1 $display(\"%b %b %b : %b\", a, b, c, y); end
             endmodule"
        );
        let scratch = Scratch::of(&design).with("bench.v", bench);
        let (ours, theirs) = (
            table_rows(scratch.gatesat("eval design.v --top top --table")),
            scratch.icarus(&["design.v", "bench.v"]),
        );
        assert_eq!(ours.len(), theirs.lines().count());
        for (ours, theirs) in ours.iter().zip(theirs.lines()) {
            assert_eq!(ours, theirs, "seed {seed}\n{design}");
        }
    }
}

#[test]
#[ignore = "needs Icarus Verilog"]
fn the_language_cases_evaluate_as_in_icarus() {
    for (name, design) in crate::language::cases() {
        let bench = "module bench; reg [3:0] a, b; wire [7:0] y; integer k; top dut(a, b, y);
            initial for (k = 0; k < 256; k++) begin {a, b} = k; #100 $display(\"%b %b : %b\", a, b, y); end endmodule";
        let scratch = Scratch::of(&design).with("bench.v", bench);
        println!("{name}");
        let theirs = scratch.icarus(&["-s", "bench", "design.v", "bench.v"]);
        assert_eq!(
            table_rows(scratch.gatesat("eval design.v --table")),
            theirs.lines().collect::<Vec<_>>(),
            "{name}"
        );
    }
}

#[test]
#[ignore = "needs Icarus Verilog"]
fn a_test_bench_passes_on_its_design_and_fails_on_another() {
    let design = "module \\odd%top #(parameter W = 1) (input [W:0] \\a\"b , input \\wire , output \\y%d\\n );
        assign \\y%d\\n = &\\a\"b & \\wire ; endmodule";
    let scratch = Scratch::of(design).with("other.v", design.replace("= &", "= ~&"));
    scratch
        .gatesat("solve design.v --param W=4 --testbench bench.v")
        .expect(0);
    assert!(scratch.icarus(&["design.v", "bench.v"]).starts_with("PASS"));
    assert!(
        scratch
            .icarus(&["other.v", "bench.v"])
            .starts_with("FAIL: odd%top.y%d\\n is 0, not 1")
    );

    let [adder, lookahead] = ["adder", "lookahead"].map(|name| {
        project()
            .join(format!("examples/{name}.v"))
            .display()
            .to_string()
    });
    scratch
        .gatesat(&format!(
            "equiv '{adder}' '{lookahead}' --testbench bench.v"
        ))
        .expect(1);
    assert!(
        scratch
            .icarus(&[&adder, &lookahead, "bench.v"])
            .starts_with("PASS")
    );
}
