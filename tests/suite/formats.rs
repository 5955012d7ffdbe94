//! The readers and writers of other formats.

use serde_json::json;

use crate::support::random_verilog::RandomDesign;
use crate::support::{Run, Scratch, gatesat, project_text, table_rows, text};

/// Names that some format cannot spell, or that clash once they are made fit for it.
const ODD_NAMES: &str = r"
    module \odd/top (
      input [1:2] a,
      input \a[1]x , \b(#,=) , \b_____ , n4, \wire ,
      output [1:0] y,
      output z, one
    );
      assign y = {a[1] & \a[1]x , \b(#,=) ^ \b_____ }, z = n4, one = 1;
    endmodule";

#[track_caller]
fn assert_round_trips(design: &str, top: &str, matching: &str) {
    let scratch = Scratch::of(design);
    for extension in ["v", "aig", "aag", "blif", "bench"] {
        let convert = format!("convert design.v --top {top} -o out.{extension}");
        scratch.gatesat(&convert).expect(0);

        let compare = format!("equiv design.v out.{extension} --left-top {top} --match {matching}");
        scratch.gatesat(&compare).expect(0);
    }
}

#[test]
fn every_written_format_reads_back_as_the_same_circuit() {
    for seed in 0..6 {
        assert_round_trips(&RandomDesign::new(seed).text, "top", "name");
    }
    assert_round_trips(ODD_NAMES, "odd/top", "position");
}

/// Counts the models of a DIMACS formula by trying every assignment.
fn count_models(formula: &str) -> usize {
    let header = formula
        .lines()
        .find_map(|line| line.strip_prefix("p cnf "))
        .unwrap();
    let variables: u32 = header.split(' ').next().unwrap().parse().unwrap();
    let clauses: Vec<_> = formula.lines().filter_map(parse_clause).collect();

    (0..1 << variables)
        .filter(|&assignment| clauses.iter().all(|clause| satisfies(assignment, clause)))
        .count()
}

/// The literals of a line that holds only numbers, without the 0 that ends it.
fn parse_clause(line: &str) -> Option<Vec<i32>> {
    let mut literals = Vec::new();
    for word in line.split(' ') {
        let literal = word.parse().ok()?;
        if literal != 0 {
            literals.push(literal);
        }
    }
    Some(literals)
}

/// The lowest bit of the assignment is the value of variable 1.
fn satisfies(assignment: u32, clause: &[i32]) -> bool {
    clause.iter().any(|&literal| {
        let value = assignment >> (literal.abs() - 1) & 1 == 1;
        value == (literal > 0)
    })
}

#[test]
fn a_formula_has_as_many_models_as_the_circuit() {
    let scratch = Scratch::of(
        "module top(input [2:0] a, input spare, output y);
           assign y = a > 4;
         endmodule",
    );
    let models_of = |question: &str| {
        scratch
            .gatesat(&format!("convert design.v -o out.cnf {question}"))
            .expect(0);
        let formula = scratch.read("out.cnf");
        assert!(formula.contains("c input 3 a[2]\n"));
        count_models(&formula)
    };

    assert_eq!(models_of(""), 6);
    assert_eq!(models_of("--require 'a == 2'"), 2);
}

#[test]
fn convert_never_leaves_half_a_file_or_loses_a_source() {
    let scratch =
        Scratch::of("module top(output y); assign y = 1'bx; endmodule").with("out.blif", "old");

    scratch.gatesat("convert design.v -o out.blif").expect(2);
    scratch
        .gatesat("convert design.v --x-as 0 -o ./design.v")
        .expect(2);

    assert_eq!(scratch.read("out.blif"), "old");
    assert_eq!(std::fs::read_dir(scratch.path()).unwrap().count(), 2);
}

#[test]
fn blif_and_bench_mean_what_their_formats_say() {
    gatesat("prove tests/formats/hierarchy.blif --that 'y == (held || !(a || b))'").expect(0);

    let rows = table_rows(gatesat("eval tests/formats/kinds.bench --table"));
    assert_eq!(
        rows,
        ["0 0 : 0 0 0", "0 1 : 0 0 0", "1 0 : 1 1 1", "1 1 : 1 0 0"]
    );
}

/// Runs a command on a module that holds these instances of the cells in `cells.lib`.
fn run_on_cells(instances: &str, command: &str) -> Run {
    let design = format!("module top(input a, b, c, output y, z); {instances} endmodule");
    let scratch = Scratch::of(design).with("cells.lib", project_text("tests/formats/cells.lib"));
    scratch.gatesat(&format!("{command} design.v --lib cells.lib --format json"))
}

#[test]
fn liberty_cells_matter_only_where_they_are_used() {
    let combinational = run_on_cells(
        "MIX u(.A(a), .B(b), .C(c), .Y(y), .Z(z), .VDD(power)); FILL f();",
        "prove --that 'y == (a & !b | !a & (b ^ c)) && z == !y'",
    );
    assert_eq!(combinational.expect(0).codes(), [""; 0]);

    let sequential = run_on_cells(
        "FLOP f(.D(a), .CK(b), .RN(c), .QN(y)); HOLD h(.D(a), .G(b), .Q(z));",
        "eval --set a=1 --set f=1",
    );
    let expected = json!({
        "y": "0",
        "z": "0",
        "f$next": "1",
        "f$clock": "1",
        "f$clear": "1",
        "h$next": "0",
        "h$enable": "0",
    });
    assert_eq!(sequential.expect(0).json()["outputs"], expected);

    let floating = run_on_cells("TRI t(.A(a), .E(b), .Z(y)); assign z = a;", "check");
    assert_eq!(floating.expect(1).codes(), ["tri-state"]);

    let refused = run_on_cells("ODD o(.Q(z)); assign y = a;", "check");
    assert_eq!(refused.expect(1).codes(), ["unsupported"]);
}

#[test]
fn an_aiger_header_is_not_believed() {
    for header in [
        "aag 2000000000 1000000000 0 1000000000 1000000000\n",
        "aig 2000000000 0 0 0 2000000000\n",
        "aig 2000000000 2000000000 0 0 0\n",
        "aig 1 0 0 1 1\n2\n\x05\x00",
    ] {
        let run = Scratch::new()
            .with("d.aig", header)
            .gatesat("check d.aig --format json");
        assert_eq!(run.expect(1).codes(), ["malformed-file"], "{header}");
    }
}

#[track_caller]
fn assert_converts_as_yosys_reads(scratch: &Scratch, top: &str) {
    scratch.yosys(&format!(
        "read_verilog -sv design.v; synth -flatten -top {top}; aigmap; \
         write_aiger -symbols yosys.aig"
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

#[test]
#[ignore = "needs Yosys and ABC"]
fn abc_finds_what_convert_writes_equal_to_yosys_s_reading() {
    for name in ["alu", "adder", "lookahead", "queens"] {
        let scratch = Scratch::of(project_text(&format!("examples/{name}.v")));
        assert_converts_as_yosys_reads(&scratch, name);
    }

    let scratch = Scratch::of(project_text("tests/forms/written/source.v"));
    let stats = scratch.gatesat("stats design.v --format json").json();
    assert_converts_as_yosys_reads(&scratch, text(&stats["top"]));
}

#[test]
#[ignore = "needs Yosys"]
fn a_sequential_design_equals_each_netlist_that_yosys_makes_of_it() {
    let scratch = Scratch::of(
        "module top(
           input clock, reset, load,
           input [2:0] d,
           output reg [2:0] count,
           output reg [1:0] flags,
           output y
         );
           always @(posedge clock or negedge reset)
             if (!reset) count <= 3'd5;
             else if (load) count <= d;
             else count <= count + 1;

           always @(negedge clock)
             if (load) flags <= 2'b10;
             else if (d[0]) flags <= {flags[0], ^count};

           assign y = count < d;
         endmodule",
    );
    scratch.yosys(
        "read_verilog design.v; synth -top top; \
         write_verilog -noexpr cells.v; write_verilog plain.v; write_blif -icells out.blif",
    );

    for netlist in ["cells.v", "plain.v", "out.blif"] {
        scratch
            .gatesat(&format!("equiv design.v {netlist}"))
            .expect(0);
    }
}
