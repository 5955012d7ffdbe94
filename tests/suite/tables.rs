//! Sequential primitives and timing checks, each against the `always` block that does the same.

use crate::support::Scratch;

/// Compares a primitive on the inputs `d`, `c`, `r` and `s` with an `always` block.
fn compare(rows: &str, always: &str) -> i32 {
    let header = "module top(input d, c, r, s, output q);";
    let primitive = format!(
        "primitive store(q, d, c, r, s, notifier);
           output q; reg q; input d, c, r, s, notifier;
           initial q = 0;
           table {rows}  ? ? ? ? * : ? : x; endtable
         endprimitive
         {header} reg notifier; store (q, d, c, r, s, notifier); endmodule"
    );
    let reference = format!("{header} reg held; assign q = held; {always} endmodule");

    let scratch = Scratch::of(primitive).with("reference.v", reference);
    scratch.gatesat("equiv design.v reference.v").status
}

const FLIP_FLOP_WITH_RESET_AND_SET: &str = "
    ? ? 1 ? ? : ? : 0;   ? ? 0 1 ? : ? : 1;
    0 r 0 0 ? : ? : 0;   1 (01) 0 0 ? : ? : 1;   ? n 0 0 ? : ? : -;
    * ? 0 0 ? : ? : -;   ? ? f 0 ? : ? : -;      ? ? 0 (?0) ? : ? : -;
    0 (0x) 0 0 ? : 0 : 0;";

#[test]
fn a_table_with_an_edge_is_a_flip_flop() {
    let always =
        |edge: &str, body: &str| format!("always @({edge} c or posedge r or posedge s) {body}");
    let reset_first = "if (r) held <= 0; else if (s) held <= 1; else held <= d;";
    let set_first = "if (s) held <= 1; else if (r) held <= 0; else held <= d;";

    let table = FLIP_FLOP_WITH_RESET_AND_SET;
    assert_eq!(compare(table, &always("posedge", reset_first)), 0);
    assert_eq!(compare(table, &always("negedge", reset_first)), 1);
    assert_eq!(compare(table, &always("posedge", set_first)), 1);
}

#[test]
fn the_next_state_may_depend_on_the_present_one() {
    let toggle = "
        1 f ? ? ? : 0 : 1;  1 f ? ? ? : 1 : 0;  0 f ? ? ? : ? : -;  ? r ? ? ? : ? : -;
        * ? ? ? ? : ? : -;  ? ? * ? ? : ? : -;  ? ? ? * ? : ? : -;";

    assert_eq!(compare(toggle, "always @(negedge c) held <= held ^ d;"), 0);
    assert_eq!(compare(toggle, "always @(negedge c) held <= d;"), 1);
}

#[test]
fn a_table_of_levels_is_a_latch() {
    let latch = "? ? 1 ? ? : ? : 0;  0 1 0 ? ? : ? : 0;  1 1 0 ? ? : ? : 1;  ? 0 0 ? ? : ? : -;";

    assert_eq!(
        compare(latch, "always @* if (r) held = 0; else if (c) held = d;"),
        0
    );
    assert_eq!(compare(latch, "always @* if (c) held = d;"), 1);
}

#[test]
fn a_latch_may_be_written_with_edges() {
    let latch = "
        0 r ? ? ? : ? : 0;  1 r ? ? ? : ? : 1;  f 1 ? ? ? : ? : 0;  r 1 ? ? ? : ? : 1;
        ? f ? ? ? : ? : -;  * 0 ? ? ? : ? : -;  ? ? * ? ? : ? : -;  ? ? ? * ? : ? : -;";

    assert_eq!(compare(latch, "always @* if (c) held = d;"), 0);
}

#[test]
fn a_table_with_two_clock_edges_is_refused() {
    let both_edges = "
        0 * ? ? ? : ? : 0;  1 * ? ? ? : ? : 1;
        * ? ? ? ? : ? : -;  ? ? * ? ? : ? : -;  ? ? ? * ? : ? : -;";

    assert_eq!(compare(both_edges, "always @(posedge c) held <= d;"), 2);
}

#[test]
fn a_latch_that_is_only_ever_set_has_no_clock() {
    let latch = "1 1 ? ? ? : ? : 1;  0 ? ? ? ? : ? : -;  1 0 ? ? ? : ? : -;";

    assert_eq!(compare(latch, "always @* if (c && d) held = 1;"), 0);
}

#[test]
fn rows_that_contradict_each_other_are_refused() {
    let latch = "1 1 ? ? ? : ? : 1;  0 1 0 ? ? : ? : 0;  ? ? 1 ? ? : ? : 0;  ? 0 0 ? ? : ? : -;";

    assert_eq!(
        compare(
            latch,
            "always @* if (c && d) held = 1; else if (c || r) held = 0;"
        ),
        2
    );
}

#[test]
fn logic_that_tests_for_x_has_a_value_only_where_it_sees_none() {
    let tests = [
        "is_unknown (y, b);",
        "assign y = b === 1'bz;",
        "assign y = !(b !== 1'bx);",
    ];

    for test in tests {
        let scratch = Scratch::of(format!(
            "primitive is_unknown(output y, input a); table 0 : 0; 1 : 0; x : 1; endtable endprimitive
             module top(input a, e, output y); bufif1 (b, a, e); {test} endmodule"
        ));
        scratch
            .gatesat("prove design.v --that !y --require e")
            .expect(0);
        scratch.gatesat("prove design.v --that !y").expect(2);
    }
}

#[test]
fn timing_checks_drive_their_delayed_nets() {
    let model = "
        module top(input c, input [1:0] d, input r, output reg q);
          wire [1:0] late;
          initial q = 0;
          always @(posedge late_c or posedge late_r) if (late_r) q <= 0; else q <= late[0] & !late[1];
          wire late_c, late_r;
          specify
            $setuphold(posedge c &&& (r == 0), negedge d[0], 1:2:3, (0), , , , late_c, late[0]);
            $setuphold(edge [01, 0x] c, d[1], 0, 0, , , , late_c, late[1]);
            $recrem(negedge r, posedge c, 0, 0, , , , late_r, );
          endspecify
        endmodule";
    let reference = "
        module top(input c, input [1:0] d, input r, output reg q);
          always @(posedge c or posedge r) if (r) q <= 0; else q <= d == 1;
        endmodule";

    // Without its `initial` block, the module is read by the grammar and not by recovery.
    for model in [model.to_owned(), model.replace("initial q = 0;", "")] {
        let scratch = Scratch::of(model).with("reference.v", reference);
        assert_eq!(
            scratch
                .gatesat("equiv design.v reference.v")
                .expect(0)
                .stderr,
            ""
        );
    }
}
