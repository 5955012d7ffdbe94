//! The paper's worked examples, and a claim of it that is wrong.

use crate::support::{gatesat, list};

/// The lines under a heading, with single spaces.
fn section(trace: &str, heading: &str) -> Vec<String> {
    let lines = trace
        .lines()
        .skip_while(|line| !line.starts_with(heading))
        .skip(1)
        .take_while(|line| !line.is_empty());
    lines
        .map(|line| line.split_whitespace().collect::<Vec<_>>().join(" "))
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
    assert_eq!(
        section(&trace, "Degree table"),
        ["G1 G2 G3", "1 5 7", "2 6 8", "3 . 9", "4 . 10"]
    );
    assert_eq!(
        section(&trace, "Heuristic").last().unwrap(),
        "solution: rows 3, 5, 10"
    );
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
    assert_eq!(
        section(&trace, "Degree table"),
        [
            "G1 G2 G3 G4 G5",
            "1 5 7 11 15",
            "2 6 8 12 16",
            "3 . 9 13 17",
            "4 . 10 14 18"
        ]
    );
    assert!(
        section(&trace, "Pre-processor: try y4")
            .last()
            .unwrap()
            .starts_with("y4 = 0 (constant from here on)")
    );
    assert!(section(&trace, "Heuristic").contains(&"x1 = 1 (forced by G5, row 17)".into()));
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
    let paper = gatesat("solve examples/wrong_claim.v --engine paper --format json")
        .expect(3)
        .json();
    let output = &list(&paper["outputs"])[0];
    assert_eq!(
        (&output["paper_claim"], &output["verdict"]),
        (&"contradiction".into(), &"unknown".into())
    );
    assert!(output["reason"].is_string());
    assert_eq!(
        gatesat("eval examples/wrong_claim.v --set b=1 --format json").json()["outputs"]["y"],
        "1"
    );
    gatesat("solve examples/wrong_claim.v").expect(0);
}
