//! Instances whose insides are left out.

use gatesat::{Loader, Proof};
use serde_json::json;

use crate::support::{Run, Scratch};

const STUB: &str = "
    (* blackbox *)
    module ram #(parameter DEPTH = 4) (input [1:0] address, inout vdd, output data);
    endmodule";

fn top(body: &str) -> String {
    format!("module top(input [1:0] a, b, output y, z); {body} endmodule")
}

fn compare(left: &str, right: &str, options: &str) -> Run {
    let scratch = Scratch::new()
        .with("left.v", top(left))
        .with("right.v", top(right))
        .with("stub.v", STUB);
    scratch.gatesat(&format!("equiv left.v right.v {options} --format json"))
}

/// The module may be declared or not.
const WAYS: [&str; 2] = ["--lib stub.v", "--black-box ram"];

const TWO_BOXES: &str = "ram first(.address(a), .data(y)), second(.address(a ^ b), .data(z));";

#[test]
fn what_paired_boxes_are_fed_is_compared() {
    let restructured =
        "ram first(.address(~~a), .data(y), .vdd(power)), second(.address(b ^ a), .data(z));";
    let miswired = TWO_BOXES.replace('^', "|");

    for way in WAYS {
        let same = compare(TWO_BOXES, restructured, way).expect(0).json();
        let pair = json!({"kind": "black-box", "module": "ram", "left": "first", "right": "first"});
        assert_eq!(same["assumptions"][0], pair);

        let different = compare(TWO_BOXES, &miswired, way).expect(1).json();
        assert!(
            different["differing"][0]
                .as_str()
                .unwrap()
                .starts_with("second.address")
        );
    }
}

#[test]
fn renamed_boxes_are_paired_by_what_they_are_fed() {
    let chain = "ram first(.address(a), .data(y)), second(.address({y, b[0]}), .data(t)), third(.address({t, b[0]}), .data(z));";
    let renamed = "ram p(.address({t, b[0]}), .data(z)), q(.address({y, b[0]}), .data(t)), r(.address(a), .data(y));";

    compare(chain, renamed, "--lib stub.v").expect(0);
}

#[test]
fn boxes_with_other_parameters_are_not_paired() {
    let with_depth =
        |depth: &str| format!("ram #(.DEPTH({depth})) u(.address(a), .data(y)); assign z = y;");

    for way in WAYS {
        compare(&with_depth("8"), &with_depth("2*4"), way).expect(0);
        for (left, right) in [
            ("8", "16"),
            ("1'b1", "2'b01"),
            ("1.5", "2.5"),
            ("1.0 / 3", "1.0 / 4"),
            ("2'b0x", "2'b1x"),
        ] {
            let run = compare(&with_depth(left), &with_depth(right), way);
            assert_eq!(run.expect(2).codes(), ["port-mismatch"], "{left} {way}");
        }
    }
}

#[test]
fn outputs_are_free_and_every_result_says_so() {
    let scratch = Scratch::of(top(TWO_BOXES)).with("stub.v", STUB);
    scratch
        .gatesat("prove design.v --lib stub.v --that 'y == first.data'")
        .expect(0);
    scratch
        .gatesat("prove design.v --lib stub.v --that 'y == z' --require 'b == 0'")
        .expect(1);

    for command in [
        "solve",
        "prove --that 1",
        "count",
        "eval",
        "eval --table",
        "stats",
        "convert -o cut.v",
    ] {
        let command = format!("{command} design.v --lib stub.v");
        let text = scratch.gatesat(&command).expect(0).stdout;
        assert!(
            text.contains("rests on the black boxes `first` and `second`"),
            "{text}"
        );

        let result = scratch.gatesat(&format!("{command} --format json")).json();
        assert_eq!(
            result["black_boxes"][1],
            json!({"name": "second", "module": "ram"})
        );
    }
}

#[test]
fn the_inside_of_a_chosen_box_need_not_be_readable() {
    let model = "
        module ram(input [1:0] address, output reg data);
          always @* case (address) 0: data = 1; default: data = $random; endcase
        endmodule";
    let scratch = Scratch::of(top(TWO_BOXES) + model);

    scratch.gatesat("solve design.v").expect(2);
    assert_eq!(
        scratch
            .gatesat("solve design.v --black-box ram")
            .expect(0)
            .stderr,
        ""
    );
}

#[test]
fn a_pin_that_could_go_either_way_needs_a_header() {
    let between_boxes =
        "ram first(.address(a), .data(t)), second(.address({t, t}), .data(y)); assign z = y;";

    let scratch = Scratch::of(top(between_boxes));
    let run = scratch.gatesat("check design.v --black-box ram").expect(1);
    assert!(run.stderr.contains("must be declared"), "{}", run.stderr);
}

#[test]
fn a_box_may_drive_its_inout_against_a_pull() {
    let design = |pull: &str| {
        format!(
            "(* blackbox *) module pad(inout pin); endmodule
             module top(input a, enable, output y); {pull} (y); bufif1 (y, a, enable); pad u(y); endmodule"
        )
    };
    let scratch = Scratch::of(design("pullup")).with("down.v", design("pulldown"));

    scratch
        .gatesat("prove design.v --require enable --that 'y == a'")
        .expect(0);
    scratch
        .gatesat("prove design.v --require !enable --that y")
        .expect(1);
    scratch.gatesat("equiv design.v design.v").expect(0);
    scratch.gatesat("equiv design.v down.v").expect(1);
}

#[test]
fn the_library_has_black_boxes_and_ignored_ports() {
    let load = |text: &str| {
        Loader::new()
            .text("design.v", text)
            .black_box("ram")
            .load()
            .unwrap()
    };
    let plain = load("module top(input a, output y); ram u(.address(a), .data(y)); endmodule");
    let with_scan =
        load("module top(input a, scan, output y); ram u(.address(a | scan), .data(y)); endmodule");
    assert_eq!(plain.black_boxes().collect::<Vec<_>>(), [("u", "ram")]);

    let question = plain.ask().ignore_port("scan");
    assert!(matches!(question.equiv(&with_scan), Ok(Proof::Fails(_))));
    assert_eq!(
        question.require("!scan").equiv(&with_scan).unwrap(),
        Proof::Holds
    );
}
