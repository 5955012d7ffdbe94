//! The readers and writers of other formats.

use crate::support::random_verilog::RandomDesign;
use crate::support::{Scratch, gatesat, project, table_rows};

const ODD_NAMES: &str = "module \\odd/top (input [1:2] a, input \\a[1]x , \\b(#,=) , \\b_____ , n4, \\wire , output [1:0] y, output z, one);
    assign y = {a[1] & \\a[1]x , \\b(#,=) ^ \\b_____ }, z = n4, one = 1; endmodule";

#[test]
fn every_written_format_reads_back_as_the_same_circuit() {
    for (design, matching) in (0..6)
        .map(|seed| (RandomDesign::new(seed).text, "name"))
        .chain([(ODD_NAMES.into(), "position")])
    {
        let (top, scratch) = (
            if matching == "name" { "top" } else { "odd/top" },
            Scratch::of(design),
        );
        for extension in ["v", "aig", "aag", "blif", "bench"] {
            scratch
                .gatesat(&format!("convert design.v --top {top} -o out.{extension}"))
                .expect(0);
            scratch
                .gatesat(&format!(
                    "equiv design.v out.{extension} --left-top {top} --match {matching}"
                ))
                .expect(0);
        }
    }
}

#[test]
fn a_formula_has_as_many_models_as_the_circuit() {
    let scratch = Scratch::of(
        "module top(input [2:0] a, input spare, output y); assign y = a > 4; endmodule",
    );
    for (question, expected) in [("", 6), ("--require 'a == 2'", 2)] {
        scratch
            .gatesat(&format!("convert design.v -o out.cnf {question}"))
            .expect(0);
        let formula = scratch.read("out.cnf");
        assert!(formula.contains("c input 3 a[2]\n"));
        let variables: u32 = formula
            .lines()
            .find_map(|line| line.strip_prefix("p cnf ")?.split(' ').next()?.parse().ok())
            .unwrap();
        let clauses: Vec<Vec<i32>> = formula
            .lines()
            .filter_map(|line| line.split(' ').map(|word| word.parse().ok()).collect())
            .collect();
        let holds = |model: &u32| {
            clauses.iter().all(|clause| {
                clause.iter().any(|&literal| {
                    literal != 0 && (model >> (literal.abs() - 1) & 1 == 1) == (literal > 0)
                })
            })
        };
        assert_eq!((0..1 << variables).filter(holds).count(), expected);
    }
}

#[test]
fn convert_never_leaves_half_a_file_or_loses_a_source() {
    let scratch =
        Scratch::of("module top(output y); assign y = 1'bx; endmodule").with("out.blif", "old");
    scratch.gatesat("convert design.v -o out.blif").expect(2);
    scratch
        .gatesat("convert design.v --x-as 0 -o ./design.v")
        .expect(2);
    assert_eq!(
        (
            &*scratch.read("out.blif"),
            std::fs::read_dir(scratch.path()).unwrap().count()
        ),
        ("old", 2)
    );
}

#[test]
fn blif_and_bench_mean_what_their_formats_say() {
    gatesat("prove tests/formats/hierarchy.blif --that 'y == (held || !(a || b))'").expect(0);
    assert_eq!(
        table_rows(gatesat("eval tests/formats/kinds.bench --table")),
        ["0 0 : 0 0 0", "0 1 : 0 0 0", "1 0 : 1 1 1", "1 1 : 1 0 0"]
    );
}

#[test]
fn liberty_cells_matter_only_where_they_are_used() {
    let library = std::fs::read(project().join("tests/formats/cells.lib")).unwrap();
    let run = |body: &str, command: &str| {
        let scratch = Scratch::of(format!(
            "module top(input a, b, c, output y, z); {body} endmodule"
        ))
        .with("cells.lib", &library);
        scratch.gatesat(&format!("{command} design.v --lib cells.lib --format json"))
    };
    let mixed = run(
        "MIX u(.A(a), .B(b), .C(c), .Y(y), .Z(z), .VDD(power)); FILL f();",
        "prove --that 'y == (a & !b | !a & (b ^ c)) && z == !y'",
    );
    assert_eq!(mixed.expect(0).codes(), [""; 0]);
    let stored = run(
        "FLOP f(.D(a), .CK(b), .RN(c), .QN(y)); HOLD h(.D(a), .G(b), .Q(z));",
        "eval --set a=1 --set f=1",
    )
    .expect(0)
    .json();
    let expected = serde_json::json!({"y": "0", "z": "0", "f$next": "1", "f$clock": "1", "f$clear": "1", "h$next": "0", "h$enable": "0"});
    assert_eq!(stored["outputs"], expected);
    assert_eq!(
        run("TRI t(.A(a), .E(b), .Z(y)); ODD o(.Q(z));", "check")
            .expect(1)
            .codes(),
        ["tri-state", "unsupported"]
    );
}

#[test]
fn an_aiger_header_is_not_believed() {
    for header in [
        "aag 2000000000 1000000000 0 1000000000 1000000000\n",
        "aig 2000000000 0 0 0 2000000000\n",
        "aig 2000000000 2000000000 0 0 0\n",
        "aig 1 0 0 1 1\n2\n\x05\x00",
    ] {
        assert_eq!(
            Scratch::new()
                .with("d.aig", header)
                .gatesat("check d.aig --format json")
                .expect(1)
                .codes(),
            ["malformed-file"],
            "{header}"
        );
    }
}

#[test]
#[ignore = "needs Yosys and ABC"]
fn abc_finds_what_convert_writes_equal_to_yosys_s_reading() {
    let examples = ["alu", "adder", "lookahead", "queens"].map(|name| {
        (
            std::fs::read_to_string(project().join(format!("examples/{name}.v"))).unwrap(),
            name,
        )
    });
    let source = (
        std::fs::read_to_string(project().join("tests/forms/written/source.v")).unwrap(),
        "top",
    );
    for (design, top) in examples.into_iter().chain([source]) {
        let scratch = Scratch::of(design);
        let top = if top == "top" {
            crate::support::text(&scratch.gatesat("stats design.v --format json").json()["top"])
                .into()
        } else {
            top.to_owned()
        };
        scratch.yosys(&format!(
            "read_verilog -sv design.v; synth -flatten -top {top}; aigmap; write_aiger -symbols yosys.aig"
        ));
        for extension in ["aig", "blif", "bench", "v"] {
            scratch
                .gatesat(&format!("convert design.v -o out.{extension}"))
                .expect(0);
            let verdict = scratch.abc(&format!("cec yosys.aig out.{extension}"));
            assert!(
                verdict.contains("Networks are equivalent"),
                "{top}.{extension}: {verdict}"
            );
        }
    }
}

#[test]
#[ignore = "needs Yosys"]
fn a_sequential_design_equals_each_netlist_that_yosys_makes_of_it() {
    let scratch = Scratch::of(
        "module top(input clock, reset, load, input [2:0] d, output reg [2:0] count, output reg [1:0] flags, output y);
           always @(posedge clock or negedge reset) if (!reset) count <= 3'd5; else if (load) count <= d; else count <= count + 1;
           always @(negedge clock) if (load) flags <= 2'b10; else if (d[0]) flags <= {flags[0], ^count};
           assign y = count < d;
         endmodule",
    );
    scratch.yosys("read_verilog design.v; synth -top top; write_verilog -noexpr cells.v; write_verilog plain.v; write_blif -icells out.blif");
    for netlist in ["cells.v", "plain.v", "out.blif"] {
        scratch
            .gatesat(&format!("equiv design.v {netlist}"))
            .expect(0);
    }
}
