//! What the left design of `equiv` leaves undefined.

use serde_json::json;

use crate::support::{Run, Scratch};

fn equiv(left: &str, right: &str, options: &str) -> Run {
    let module = |body| format!("module top(input [1:0] s, a, output logic y); {body} endmodule");
    let scratch = Scratch::of(module(left)).with("right.v", module(right));
    scratch.gatesat(&format!("equiv design.v right.v --format json {options}"))
}

#[test]
fn each_kind_of_undefined_result_frees_the_right_design_only_there() {
    // Each is `a[0]` for `s == 1` and `a[1]` for `s == 2`, and undefined for some other `s`.
    let specifications = [
        "assign y = s == 1 ? a[0] : s == 2 ? a[1] : 1'bx;",
        "wire [2:1] t = a; assign y = t[s];",
        "wire [1:0] t = a / (s & {2{^s}}); assign y = t[0];",
        "always @* unique case (1'b1) s[0]: y = a[0]; s[1]: y = a[1]; endcase",
        "always @* (* full_case, parallel_case *) casez (s) 2'b?1: y = a[0]; 2'b1?: y = a[1]; endcase",
    ];

    for left in specifications {
        for elsewhere in ["1'b0", "1'b1"] {
            let right = format!("assign y = ^s ? a[s[1]] : {elsewhere};");
            let result = equiv(left, &right, "").expect(0).json();
            assert_eq!(
                result["assumptions"],
                json!([{"kind": "dont-care", "output": "y"}])
            );
        }
        equiv(left, "assign y = a[0];", "").expect(1);
    }
}

#[test]
fn an_unknown_select_between_equal_values_frees_nothing() {
    let left = "assign y = 1'bx ? a[0] : a[1];";
    equiv(left, "assign y = a[0] & a[1];", "").expect(0);
    equiv(left, "assign y = 0;", "").expect(1);
}

#[test]
fn the_right_design_may_be_unknown_only_where_the_left_one_is() {
    let narrow = "assign y = s == 3 ? 1'bx : a[0];";
    let wide = "assign y = s[1] ? 1'bx : a[0];";

    equiv(wide, narrow, "").expect(0);
    assert!(
        equiv(narrow, wide, "")
            .expect(2)
            .stdout
            .contains("put it first")
    );
}

#[test]
fn a_floating_output_is_no_dont_care() {
    let run = equiv("assign y = s[0] ? a[0] : 1'bz;", "assign y = a[0];", "");
    assert!(run.expect(2).stdout.contains("unknown-value"));
}

#[test]
fn a_chosen_value_for_x_is_compared() {
    let left = "assign y = s[0] ? a[0] : 1'bx;";
    equiv(left, "assign y = a[0];", "--x-as 0").expect(1);
    equiv(left, "assign y = a[0] | !s[0];", "--x-as 1").expect(0);
}

#[test]
fn a_constraint_may_divide_by_zero() {
    equiv(
        "assign y = a[1];",
        "assign y = 1;",
        "--require 'a / s == 2'",
    )
    .expect(0);
}
