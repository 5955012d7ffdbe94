//! Procedural code: what it means, what is warned of, and public RTL against Yosys.

use crate::support::cores::core_files;
use crate::support::corpus::{shared, suite};
use crate::support::{GATESAT, Run, Scratch, assert_shared_cases, file_name, files_in, text};

fn module(body: &str) -> String {
    format!("module top(input clock, input [3:0] a, b, output reg [3:0] y);\n{body}\nendmodule")
}

fn top(body: &str) -> Scratch {
    Scratch::of(module(body))
}

fn compare(left: &Scratch, right_body: &str) -> Run {
    left.write("right.v", module(right_body));
    left.gatesat("equiv design.v right.v --format json")
}

#[track_caller]
fn assert_holds(scratch: &Scratch, claim: &str) {
    let arguments = ["prove", "design.v", "--that", claim];
    scratch.run(GATESAT, &arguments).expect(0);
}

fn warnings(body: &str) -> Vec<String> {
    let check = "check design.v --allow unused-net --format json";
    top(body).gatesat(check).expect(0).codes()
}

#[test]
#[ignore = "needs ../shared"]
fn each_shared_case_has_its_right_result() {
    assert_shared_cases("rtl");
}

#[test]
#[ignore = "needs Yosys and ../shared"]
fn verilog_eval_is_read_as_yosys_reads_it() {
    let mut compared = 0;

    let mut files = files_in(shared("rtl/verilog-eval"));
    files.retain(|file| file_name(file).ends_with(".sv"));
    for file in files {
        let file = file.display();
        let scratch = Scratch::new();
        scratch.gatesat(&format!("check '{file}'")).expect(0);

        let script = format!(
            "read_verilog -sv {file}; proc -norom; flatten; memory -nordff; techmap; opt_clean; \
             setundef -zero; write_verilog -noattr yosys.v"
        );
        if scratch.run("yosys", &["-q", "-p", &script]).status == 0 {
            scratch
                .gatesat(&format!("equiv '{file}' yosys.v"))
                .expect(0);
            compared += 1;
        }
    }
    assert!(compared >= 74, "Yosys elaborated only {compared}");
}

#[test]
#[ignore = "needs pip and ../shared"]
fn every_core_is_read() {
    let cores = suite("cores.tsv");
    assert!(!cores.is_empty());

    for core in cores {
        let files = core_files(&core).join("' '");
        let check = format!("check '{files}' --top {} --format json", core["top"]);
        let result = Scratch::new().gatesat(&check).expect(0).json();
        assert_eq!(result["top"], core["top"]);
    }
}

#[test]
fn a_clocked_block_keeps_both_kinds_of_assignment_apart() {
    let design = top("
        reg [3:0] t, u;
        always @(posedge clock) begin t = a + 1; u <= t; y <= u; t = 0; end");

    let plain = "reg [3:0] u; always @(posedge clock) begin u <= a + 1; y <= u; end";
    compare(&design, plain).expect(0);
    compare(&design, &plain.replace("y <= u", "y <= a + 1")).expect(1);
}

#[test]
fn a_memory_is_written_at_one_address() {
    let memory = |writes: &str| format!("reg [3:0] m [0:1]; always @* y = m[1]; {writes}");
    let design = top(&memory("always @(posedge clock) m[a] <= b;"));

    let by_hand = |test: &str| {
        memory(&format!(
            "always @(posedge clock) if (a == 0) m[0] <= b; else if ({test}) m[1] <= b;"
        ))
    };
    compare(&design, &by_hand("a == 1")).expect(0);
    compare(&design, &by_hand("a[0]")).expect(1);
}

#[test]
fn two_blocks_may_write_a_memory_and_race_where_they_collide() {
    let memory = |writes: &str| {
        format!("reg [3:0] m [0:1]; always @* y = m[1]; always @(posedge clock) {writes}")
    };
    let design = top(&memory(
        "m[a[0]] <= a; always @(posedge clock) m[b[0]] <= b;",
    ));

    compare(&design, &memory("begin m[a[0]] <= a; m[b[0]] <= b; end")).expect(0);
    compare(&design, &memory("begin m[b[0]] <= b; m[a[0]] <= a; end")).expect(0);
    compare(
        &design,
        &memory("begin m[a[0]] <= a; m[b[0]] <= a[0] == b[0] ? ~b : b; end"),
    )
    .expect(1);
}

#[test]
fn a_file_fills_a_rom() {
    let design = top(r#"
        reg [3:0] rom [0:3];
        initial $readmemh("rom.hex", rom);
        always @* y = rom[a[1:0]];"#)
    .with("rom.hex", "3 // first\n5\n@3 9 @2 7");

    assert_holds(&design, "y == 3 + 2 * a[1:0]");
}

#[test]
fn a_latch_is_made_only_where_some_input_leaves_it_unassigned() {
    assert_eq!(
        warnings("always @* if (a < 9) y = a; else if (a > 8) y = b;"),
        [""; 0]
    );

    let latch = top("always @* if (a < 9) y = a; else if (a > 9) y = b;");
    let result = latch
        .gatesat("check design.v --allow unused-net --format json")
        .expect(0);
    assert_eq!(result.codes(), ["inferred-latch"]);
    assert_eq!(
        text(&result.json()["diagnostics"][0]["notes"][0]),
        "that happens for `a = 4'b1001`"
    );
}

#[test]
fn a_list_or_an_item_that_cannot_be_meant_gets_a_warning() {
    assert_eq!(warnings("always @(a) y = a & b;"), ["sensitivity-list"]);
    assert_eq!(
        warnings("always @* casez (a) 4'b1???: y = b; 4'b11??: y = a; default: y = ~b; endcase"),
        ["unreachable-case"]
    );
}

#[test]
fn asking_for_a_width_reads_nothing() {
    let reversed = "always @(a) for (int i = 0; i < $bits(y); i++) y[i] = a[$bits(b) - 1 - i];";
    assert_eq!(warnings(reversed), [""; 0]);
}

#[test]
fn a_variable_with_two_states_holds_no_x() {
    let sum = top("
        function automatic int ones(input [3:0] word);
          int sum;
          for (int i = 0; i < 4; i++) begin int one; one += word[i]; sum += one; end
          return sum;
        endfunction
        always @* y = ones(a);");
    assert_holds(&sum, "y == $countones(a)");

    let quotient = top("int q; always @* begin q = a / b; y = q; end");
    compare(&quotient, "always @* y = b == 0 ? 5 : a / b;").expect(1);
    assert_holds(
        &top("bit [3:0] t; always @* begin t = 'x; y = t; end"),
        "y == 0",
    );
}

#[test]
fn what_a_static_variable_keeps_between_calls_is_no_dont_care() {
    let pipeline = top("
        task step; reg [3:0] held; begin y <= held; held = a; end endtask
        always @(posedge clock) step;");
    compare(&pipeline, "always @(posedge clock) y <= b;").expect(2);

    let sum = "function [3:0] f(input [3:0] x); reg [3:0] s = 1; f = s + x; endfunction";
    assert_eq!(
        warnings(&format!("{sum} always @* y = f(a);")),
        ["tool-dependent"]
    );
}

#[test]
fn a_function_may_count_with_an_integer_of_its_module() {
    let reverse = "
        integer i;
        function [3:0] reversed(input [3:0] x);
          for (i = 0; i < 4; i = i + 1) reversed[i] = x[3 - i];
        endfunction";

    let design = top(&format!("{reverse} always @* y = reversed(a);"));
    assert_holds(&design, "y == {a[0], a[1], a[2], a[3]}");

    let reads_counter = top(&format!(
        "{reverse} always @* begin i = 0; y = reversed(a); y = i; end"
    ));
    reads_counter.gatesat("solve design.v").expect(2);
}

#[test]
fn a_sentence_about_full_case_promises_nothing() {
    let design = top(
        "always @* begin y = 0; case (a) // synthesis ignores full_case\n 0: y = 1; endcase end",
    );
    compare(&design, "always @* y = 1;").expect(1);
}

#[test]
fn a_power_may_have_nets_in_it() {
    assert_holds(&top("always @* y = 2 ** a;"), "y == 4'd1 << a");
    assert_holds(
        &top("always @* y = a ** b[1:0];"),
        "b[1:0] == 3 -> y == a * a * a",
    );
}

#[test]
fn a_statement_that_is_not_read_is_named() {
    let run = top("always @* foreach (a[i]) y[i] = a[i];").gatesat("check design.v");
    assert!(run.expect(1).stderr.contains("`foreach` is SystemVerilog"));

    let run = top("typedef struct packed { logic p; } pair;").gatesat("check design.v");
    assert!(run.expect(1).stderr.contains("`struct` is SystemVerilog"));
}

/// Icarus departs from section 9.5 of the standard in each of these.
#[test]
fn a_case_brings_its_subject_and_labels_to_one_width_and_sign() {
    let matches = |case: &str| top(&format!("always @* {case}: y = 1; default: y = 0; endcase"));

    assert_holds(&matches("case ($signed(a)) 6'd15"), "y == (a == 15)");
    assert_holds(
        &matches("case ($signed(a)) -6'sd1, 6'sd14"),
        "y == (a == 15)",
    );
    assert_holds(&matches("casez ($signed(a)) 2'sb1?"), "y == (a >= 14)");
    assert_holds(&matches("case (5'd16) a + b"), "y == (a + b == 16)");
}

#[test]
fn an_initial_block_sees_the_values_of_declarations() {
    let rom = |fill: &str| top(&format!("{fill} always @* y = m[a[1:0]];"));

    let powers = rom(
        "reg [3:0] m [4]; integer next = 1; int i; initial while (i < 4) begin m[i] = next; next *= 2; i++; end",
    );
    assert_holds(&powers, "y == 1 << a[1:0]");

    let sparse = rom("bit [3:0] m [4]; initial m[1] = 5;");
    assert_holds(&sparse, "y == (a[1:0] == 1 ? 5 : 0)");
    compare(&sparse, "always @* y = 5;").expect(1);
}

#[test]
fn code_that_only_reports_is_passed_over() {
    let with = |item: &str| top(&format!("{item} always @* y = a;"));

    assert_holds(
        &with(r#"initial begin $dumpfile("y.vcd"); $dumpvars(0, top); #1; end"#),
        "y == a",
    );
    assert_holds(&with(r#"if (0) $error("too narrow");"#), "y == a");

    with("initial begin $dumpvars; #1 y = 0; end")
        .gatesat("check design.v")
        .expect(1);
    with(r#"if (1) $error("too narrow");"#)
        .gatesat("check design.v")
        .expect(1);
}
