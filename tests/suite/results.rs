//! What the text and the JSON of a result show, at small sizes and at large ones.

use crate::support::{GATESAT, Scratch, list, single_spaced};

const SIGNED: &str = "
    module top(input signed [7:0] a, b, output signed [7:0] y);
      wire signed [8:0] sum = a + b;
      wire [1:0] floating;
      assign y = sum[7:0];
    endmodule";

const COUNTER: &str = "
    module top(input clock, output reg [1:0] q);
      always @(posedge clock) q <= q + 1;
    endmodule";

fn lines(text: &str) -> Vec<String> {
    text.lines().map(single_spaced).collect()
}

#[test]
fn a_counterexample_shows_the_nets_and_the_sides_of_the_claim() {
    let scratch = Scratch::of(SIGNED);
    let command = "prove design.v --that 'sum > y - 1' --require 'a == -100 && b == -100'";

    let text = lines(&scratch.gatesat(command).expect(1).stdout);
    for line in [
        "a 8'sh9c (-100)",
        "sum 9'sh138 (-200)",
        "y 8'sh38 (56)",
        "y - 1 32'sh00000037 (55)",
    ] {
        assert!(
            text.contains(&line.to_owned()),
            "{line} is not in {text:#?}"
        );
    }

    let result = scratch.gatesat(&format!("{command} --format json")).json();
    assert_eq!(result["claim_values"]["sum"], "100111000");
}

#[test]
fn a_witness_gives_a_signed_port_its_sign_in_a_form_that_eval_reads() {
    let scratch = Scratch::of(SIGNED);
    let text = scratch
        .gatesat("solve design.v --require 'a == -3 && b == 1'")
        .expect(0)
        .stdout;
    assert!(text.contains("a=-8'sd3 b=8'sd1"), "{text}");

    let arguments = ["eval", "design.v", "--set", "a=-8'sd3", "--set", "b=1"];
    let text = scratch.run(GATESAT, &arguments).expect(0).stdout;
    assert_eq!(lines(&text), ["y 8'shfe (-2)"]);
}

#[test]
fn eval_shows_inner_nets_that_have_values() {
    let scratch = Scratch::of(SIGNED);
    let run = scratch.gatesat("eval design.v --set a=100 --set b=100 --show sum --show 'a > 5'");
    assert_eq!(
        lines(&run.expect(0).stdout),
        ["y 8'shc8 (-56)", "sum 9'sh0c8 (200)", "a > 5 1"]
    );

    scratch.gatesat("eval design.v --show floating").expect(2);
}

#[test]
fn a_table_has_flip_flops_as_buses_and_no_clocks() {
    let run = Scratch::of(COUNTER).gatesat("eval design.v --table --set clock=0");
    let expected = [
        "clock q : q q$next",
        "0 00 : 00 01",
        "0 01 : 01 10",
        "0 10 : 10 11",
    ];
    assert_eq!(lines(&run.expect(0).stdout)[..4], expected);
}

#[test]
fn clocks_are_results_only_when_they_are_asked_for() {
    let scratch = Scratch::of(COUNTER);
    let has_clock = |command: &str| scratch.gatesat(command).stdout.contains("q$clock");

    scratch.gatesat("convert design.v -o picture.dot").expect(0);
    let picture = scratch.read("picture.dot");
    assert!(
        picture.contains("q$next[1]") && !picture.contains("q$clock"),
        "{picture}"
    );

    assert!(!has_clock("solve design.v") && !has_clock("eval design.v"));
    assert!(!has_clock("prove design.v --that 'q < 3'"));
    assert!(has_clock("solve design.v --all-outputs") && has_clock("solve design.v --format json"));
    assert!(has_clock("solve design.v --output 'q$clock'"));
}

#[test]
fn the_text_calls_a_proof_one() {
    let scratch = Scratch::of(SIGNED);
    let command = "prove design.v --that 'y - b == a'";

    let text = scratch.gatesat(command).expect(0).stdout;
    assert!(text.contains("[proved by trying every input]"), "{text}");
    assert_eq!(
        scratch.gatesat(&format!("{command} --format json")).json()["engine"],
        "simulation"
    );
}

#[test]
fn a_table_ends_with_the_time_limit() {
    let scratch =
        Scratch::of("module top(input [19:0] a, output [999:0] y); assign y = {50{a}}; endmodule");

    let result = scratch
        .gatesat("eval design.v --table --timeout 0.5 --format json")
        .expect(3)
        .json();
    assert_eq!(result["reason"], "the time ran out");
    assert!(list(&result["table"]).len() < 1 << 20);
}

/// Its result would take 100 MB and more, if each witness had all the inputs.
const WIDE: &str = "
    module top(input [9999:0] a, b, output [9999:0] y);
      assign y = a & b;
    endmodule";

#[test]
fn many_witnesses_each_have_the_size_of_their_cones() {
    let scratch = Scratch::of(WIDE).with("or.v", WIDE.replace('&', "|"));

    let solved = scratch.gatesat("solve design.v --format json").expect(0);
    assert_eq!(
        solved.json()["outputs"][7]["witness"],
        serde_json::json!({"a[7]": "1", "b[7]": "1"})
    );
    scratch.write("saved.json", &solved.stdout);
    let replayed =
        scratch.gatesat("eval design.v --from saved.json --witness 'y[7]' --show 'y[7]'");
    assert!(lines(&replayed.expect(0).stdout).contains(&"y[7] 1".to_owned()));

    let text = scratch
        .gatesat("solve design.v --all-outputs --testbench bench.v")
        .expect(0)
        .stdout;
    assert!(text.contains("a[7]=1 b[7]=1"));
    assert!(text.len() + scratch.read("bench.v").len() < 5_000_000);

    let compared = scratch
        .gatesat("equiv design.v or.v --all-outputs --format json")
        .expect(1)
        .json();
    let counterexample = &compared["outputs"][7]["counterexample"];
    assert_eq!(counterexample.as_object().unwrap().len(), 2);
    assert_ne!(counterexample["a[7]"], counterexample["b[7]"]);
}

#[test]
fn a_statement_without_end_is_refused_at_its_place() {
    let start = "module top(input a, output y); assign y = ";
    let files = [
        ("brackets.v", start.to_owned() + &"(".repeat(1_200_000)),
        ("chain.v", start.to_owned() + &"a ^ ".repeat(600_000)),
        (
            "blocks.v",
            "module top; always @* ".to_owned() + &"begin ; ".repeat(600_000),
        ),
        (
            "line.blif",
            ".model top\n.inputs ".to_owned() + &"abc ".repeat(1_200_000),
        ),
    ];

    for (name, text) in files {
        let command = format!("check {name} --limit size=1000000 --format json");
        let run = Scratch::new().with(name, text).gatesat(&command).expect(1);
        assert_eq!(run.codes(), ["limit-exceeded"], "{name}");
        assert!(
            !list(&run.json()["diagnostics"][0]["labels"]).is_empty(),
            "{name}"
        );
    }
}

#[test]
#[cfg(unix)]
fn a_signal_during_convert_leaves_no_file() {
    let scratch = Scratch::of(
        "module top(input [399:0] a, b, output [799:0] p); assign p = a * b; endmodule",
    );
    let script = r#""$0" convert design.v -o out.blif &
        until ls -A | grep -q -e '^.gatesat' -e out.blif; do sleep 0.01; done
        kill -TERM $!; wait $!; echo $?; ls -A"#;

    let run = scratch.run("sh", &["-c", script, GATESAT]);
    assert_eq!(run.stdout, "130\ndesign.v\n");
}

#[test]
#[ignore = "needs Icarus"]
fn a_test_bench_keeps_a_name_that_is_not_ascii() {
    let scratch =
        Scratch::of("module top(input \\größe , b, output y); and (y, \\größe , b); endmodule");
    scratch
        .gatesat("solve design.v --testbench bench.v")
        .expect(0);
    assert!(scratch.icarus(&["bench.v", "design.v"]).contains("PASS"));
}
