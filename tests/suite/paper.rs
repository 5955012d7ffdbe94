//! The paper's worked examples, and a claim of it that is wrong.

use crate::support::{gatesat, single_spaced};

/// The lines under a heading, with single spaces.
fn section(trace: &str, heading: &str) -> Vec<String> {
    trace
        .lines()
        .skip_while(|line| !line.starts_with(heading))
        .skip(1)
        .take_while(|line| !line.is_empty())
        .map(single_spaced)
        .collect()
}

#[test]
fn formula_2_gives_tables_2_and_3() {
    let trace = gatesat("solve examples/formula2.v --engine paper --trace")
        .expect(0)
        .stdout;

    let truth_table = [
        "row x1 x2 x3 y1 y2 y3",
        "1 0/G1 0/G1 . 0/G1 . .",
        "2 0/G1 1/G1 . 1/G1 . .",
        "3 1/G1 0/G1 . 1/G1 . .",
        "4 1/G1 1/G1 . 1/G1 . .",
        "5 . . 0/G2 . 1/G2 .",
        "6 . . 1/G2 . 0/G2 .",
        "7 . . . 0/G3 0/G3 0/G3",
        "8 . . . 0/G3 1/G3 0/G3",
        "9 . . . 1/G3 0/G3 0/G3",
        "10 . . . 1/G3 1/G3 1/G3",
    ];
    assert_eq!(section(&trace, "Circuit truth table"), truth_table);

    let degree_table = ["G1 G2 G3", "1 5 7", "2 6 8", "3 . 9", "4 . 10"];
    assert_eq!(section(&trace, "Degree table"), degree_table);

    let heuristic = section(&trace, "Heuristic");
    assert_eq!(heuristic.last().unwrap(), "solution: rows 3, 5, 10");
    assert!(trace.contains("x1=1 x2=0 x3=0"));
}

#[test]
fn formula_3_gives_tables_4_and_5() {
    let trace = gatesat("solve examples/formula3.v --engine paper --trace")
        .expect(0)
        .stdout;

    let truth_table = [
        "row x1 x2 x3 x4 y1 y2 y3 y4 y5",
        "1 . 0/G1 0/G1 . 0/G1 . . . .",
        "2 . 0/G1 1/G1 . 0/G1 . . . .",
        "3 . 1/G1 0/G1 . 0/G1 . . . .",
        "4 . 1/G1 1/G1 . 1/G1 . . . .",
        "5 . . 0/G2 . . 1/G2 . . .",
        "6 . . 1/G2 . . 0/G2 . . .",
        "7 . . . 0/G3 . 0/G3 0/G3 . .",
        "8 . . . 0/G3 . 1/G3 0/G3 . .",
        "9 . . . 1/G3 . 0/G3 0/G3 . .",
        "10 . . . 1/G3 . 1/G3 1/G3 . .",
        "11 . . . . 0/G4 . 0/G4 0/G4 .",
        "12 . . . . 0/G4 . 1/G4 0/G4 .",
        "13 . . . . 1/G4 . 0/G4 0/G4 .",
        "14 . . . . 1/G4 . 1/G4 1/G4 .",
        "15 0/G5 . . . . . . 0/G5 0/G5",
        "16 0/G5 . . . . . . 1/G5 1/G5",
        "17 1/G5 . . . . . . 0/G5 1/G5",
        "18 1/G5 . . . . . . 1/G5 1/G5",
    ];
    assert_eq!(section(&trace, "Circuit truth table"), truth_table);

    let degree_table = [
        "G1 G2 G3 G4 G5",
        "1 5 7 11 15",
        "2 6 8 12 16",
        "3 . 9 13 17",
        "4 . 10 14 18",
    ];
    assert_eq!(section(&trace, "Degree table"), degree_table);

    let preprocessor = section(&trace, "Pre-processor: try y4");
    assert!(
        preprocessor
            .last()
            .unwrap()
            .starts_with("y4 = 0 (constant from here on)")
    );

    let heuristic = section(&trace, "Heuristic");
    assert!(heuristic.contains(&"x1 = 1 (forced by G5, row 17)".into()));
}

#[test]
fn formula_1_is_satisfied() {
    let result = gatesat("solve examples/formula1.v --engine paper --format json")
        .expect(0)
        .json();
    assert_eq!(result["outputs"][0]["paper_claim"], "satisfiable");
}

#[test]
fn a_wrong_claim_is_not_a_verdict() {
    let paper = gatesat("solve examples/wrong_claim.v --engine paper --format json");
    let output = &paper.expect(0).json()["outputs"][0];
    assert_eq!(output["paper_claim"], "contradiction");

    // A run with another choice finds that the output can be 1 after all.
    assert_eq!(output["verdict"], "satisfiable");
    let evaluated = gatesat("eval examples/wrong_claim.v --set b=1 --format json").json();
    assert_eq!(evaluated["outputs"]["y"], "1");
}

#[test]
fn a_right_claim_without_a_proof_is_not_a_verdict_either() {
    let paper = gatesat("solve tests/release/by_cases.v --engine paper --format json");
    let output = &paper.expect(3).json()["outputs"][0];
    assert_eq!(output["paper_claim"], "contradiction");
    assert_eq!(output["verdict"], "unknown");
    assert!(output["reason"].is_string());

    gatesat("solve tests/release/by_cases.v").expect(1);
}
