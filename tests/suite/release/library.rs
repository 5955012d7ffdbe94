//! A program that calls every function of the library, and checks what it returns.

use std::collections::HashSet;
use std::path::PathBuf;
use std::time::Duration;

use gatesat::{Builder, Count, Design, Error, Limit, Loader, Output, Proof, Values, Verdict};

use crate::support::project;

fn path(name: &str) -> PathBuf {
    project().join("tests/release").join(name)
}

fn design(name: &str) -> Design {
    Design::from_file(path(name)).unwrap()
}

#[test]
fn a_design_describes_itself() {
    let adder = design("adder.v");
    assert_eq!(adder.name(), "adder");
    assert_eq!(adder.inputs().collect::<Vec<_>>(), [("a", 4), ("b", 4)]);
    assert_eq!(adder.outputs().collect::<Vec<_>>(), [("sum", 5)]);
    assert_eq!(adder.warnings(), "");
    assert!(design("warning.v").warnings().contains("trailing-comma"));
}

#[test]
fn a_loader_applies_each_setting() -> Result<(), Error> {
    let configured = Loader::new()
        .file(path("configured.v"))
        .library(path("cells.lib"))
        .include_folder(path("include"))
        .define("DEFINED", "1")
        .define("SWITCH", "")
        .top("configured")
        .parameter("VALUE", "7")
        .x_as(true)
        .load()?;
    assert_eq!(configured.eval([])?.bits("y"), Some("111111"));

    let bench = Loader::default()
        .text("inverter.bench", "INPUT(a)\nOUTPUT(y)\ny = NOT(a)\n")
        .load()?;
    assert_eq!(bench.eval([("a", "0")])?.bits("y"), Some("1"));
    Ok(())
}

#[test]
fn a_builder_makes_each_gate() -> Result<(), Error> {
    let mut builder = Builder::new();
    let a = builder.input("a");
    let b = builder.input("b");
    let one = builder.constant(true);
    let not_a = builder.not(a);
    let both = builder.and(a, b);
    let either = builder.or(a, b);
    let different = builder.xor(a, b);
    builder.output("one", one);
    builder.output("not_a", not_a);
    builder.output("both", both);
    builder.output("either", either);
    builder.output("different", different);

    let written = Design::from_verilog(
        "module written(input a, b, output one, not_a, both, either, different);
           assign one = 1'b1, not_a = ~a, both = a & b, either = a | b, different = a ^ b;
         endmodule",
    )?;
    assert_eq!(builder.build()?.ask().equiv(&written)?, Proof::Holds);
    Ok(())
}

#[test]
fn a_builder_refuses_the_signal_of_another() {
    let foreign = Builder::new().input("a");
    let mut builder = Builder::default();
    builder.output("y", foreign);
    assert_eq!(builder.build().unwrap_err().code(), "bad-argument");
}

#[test]
fn values_are_read_by_port() -> Result<(), Error> {
    let values: Values = design("adder.v").eval([("a", "3"), ("b", "4'h8")])?;
    assert_eq!(values.bits("sum"), Some("01011"));
    assert_eq!(values.number("sum"), Some(11));
    assert_eq!(values.bits("no_such_port"), None);
    assert_eq!(values.number("no_such_port"), None);
    assert_eq!(values.iter().collect::<Vec<_>>(), [("sum", "01011")]);
    assert_eq!(
        serde_json::to_string(&values).unwrap(),
        r#"{"sum":"01011"}"#
    );
    assert_eq!(Values::default().iter().count(), 0);
    Ok(())
}

#[test]
fn solve_gives_each_verdict() -> Result<(), Error> {
    let verdicts = design("verdicts.v");
    let outputs: Vec<Output> = verdicts.ask().threads(2).seed(7).solve()?;
    let [sometimes, never, ever] = &outputs[..] else {
        panic!("{outputs:?}");
    };

    assert_eq!(sometimes.name, "sometimes");
    assert_eq!(sometimes.verdict, Verdict::Satisfiable);
    assert_eq!(sometimes.limit, None);
    let witness = sometimes.witness.as_ref().unwrap();
    assert_eq!(witness.iter().collect::<Vec<_>>(), [("a", "1"), ("b", "0")]);
    let falsifier = sometimes.falsifier.as_ref().unwrap();
    assert_eq!(
        verdicts.eval(falsifier.iter())?.bits("sometimes"),
        Some("0")
    );

    assert_eq!(never.verdict, Verdict::Contradiction);
    assert_eq!(never.witness, None);
    assert_eq!(ever.verdict, Verdict::Tautology);
    assert_eq!(ever.falsifier, None);
    Ok(())
}

#[test]
fn solve_takes_constraints_and_outputs() -> Result<(), Error> {
    let adder = design("adder.v");
    let large = adder.ask().require("a > 7").require("b > 7");
    assert_eq!(large.solve()?[0].name, "require");

    let outputs = large.output("sum[4]").solve()?;
    assert_eq!(outputs.len(), 1);
    assert_eq!(outputs[0].name, "sum[4]");
    assert_eq!(outputs[0].verdict, Verdict::Tautology);
    Ok(())
}

#[test]
fn prove_and_equiv_hold_or_give_a_counterexample() -> Result<(), Error> {
    let adder = design("adder.v");
    let faulty = design("faulty_adder.v");
    assert_eq!(adder.ask().prove("sum == a + b")?, Proof::Holds);
    assert_eq!(
        adder
            .ask()
            .by_position()
            .equiv(&design("renamed_adder.v"))?,
        Proof::Holds
    );

    for proof in [
        faulty.ask().prove("sum == a + b")?,
        adder.ask().equiv(&faulty)?,
    ] {
        let Proof::Fails(inputs) = proof else {
            panic!("{proof:?}");
        };
        assert_eq!(inputs.number("a"), Some(11));
        assert_eq!(inputs.number("b"), Some(2));
    }
    Ok(())
}

#[test]
fn a_count_is_exact_or_unknown() -> Result<(), Error> {
    assert_eq!(
        design("adder.v").ask().require("sum == 9").count()?,
        Count::Exact("10".into())
    );
    assert_eq!(
        design("wide.v").ask().count()?,
        Count::Unknown(Limit::Budget)
    );
    Ok(())
}

#[test]
fn with_no_time_the_answer_is_unknown() -> Result<(), Error> {
    let undecided = design("undecided.v");
    let question = undecided.ask().timeout(Duration::ZERO);
    assert_eq!(question.prove("!y")?, Proof::Unknown(Limit::Timeout));

    let outputs = question.solve()?;
    assert_eq!(outputs[0].verdict, Verdict::Unknown);
    assert_eq!(outputs[0].limit, Some(Limit::Timeout));
    Ok(())
}

#[test]
fn an_error_has_a_code_a_hint_and_a_report() {
    let in_design: Error = Design::from_file(path("error.v")).unwrap_err();
    assert_eq!(in_design.code(), "unknown-net");
    assert!(in_design.to_string().contains("carrry"));
    assert!(in_design.report().contains("error.v:2:15"));

    let unreadable: Error = Design::from_file(path("missing.v")).unwrap_err();
    assert_eq!(unreadable.code(), "unreadable-file");
    assert_eq!(unreadable.report(), "");

    let diagnostic: &dyn miette::Diagnostic = &unreadable;
    assert_eq!(diagnostic.code().unwrap().to_string(), "unreadable-file");
    assert!(diagnostic.help().is_some());
}

#[test]
fn each_verdict_has_its_name() {
    assert_eq!(Verdict::Satisfiable.name(), "satisfiable");
    assert_eq!(Verdict::Tautology.name(), "tautology");
    assert_eq!(Verdict::Contradiction.name(), "contradiction");
    assert_eq!(Verdict::Unknown.name(), "unknown");
}

#[test]
fn each_limit_has_a_text_of_its_own() {
    let limits = [
        Limit::Timeout,
        Limit::Interrupted,
        Limit::Budget,
        Limit::FreeChoice,
        Limit::UnprovedConstant,
        Limit::FailedCheck,
    ];
    let texts: HashSet<String> = limits.iter().map(Limit::to_string).collect();
    assert_eq!(texts.len(), limits.len());
}

#[test]
fn a_design_is_written_in_each_format() -> Result<(), Error> {
    use gatesat::Format;

    let adder = Design::from_file("examples/adder.v")?;
    let folder = tempfile::tempdir().unwrap();
    let written = |format, name: &str| {
        let path = folder.path().join(name);
        adder
            .write(format, std::fs::File::create(&path).unwrap())
            .map(|()| path)
    };

    for (format, name) in [
        (Format::Verilog, "a.v"),
        (Format::Aiger, "a.aig"),
        (Format::AsciiAiger, "a.aag"),
        (Format::Blif, "a.blif"),
        (Format::Bench, "a.bench"),
    ] {
        let copy = Design::from_file(written(format, name)?)?;
        assert_eq!(adder.ask().equiv(&copy)?, Proof::Holds, "{name}");
    }
    for (format, mark) in [
        (Format::Cnf, "p cnf"),
        (Format::Svg, "<svg"),
        (Format::Dot, "digraph"),
    ] {
        let text = std::fs::read_to_string(written(format, "other")?).unwrap();
        assert!(text.contains(mark), "{format:?}");
    }

    let (mut all, mut constrained) = (Vec::new(), Vec::new());
    adder.ask().write_cnf(&mut all)?;
    adder
        .ask()
        .require("sum == 9")
        .write_cnf(&mut constrained)?;
    assert!(!constrained.is_empty() && constrained != all);
    Ok(())
}

#[test]
fn a_claim_that_holds_has_a_reason() -> Result<(), Error> {
    let formula = Design::from_file("examples/formula3.v")?;
    let why = formula.ask().why("!y4")?.unwrap();
    assert!(why.report.contains("not (y2, x3);"), "{}", why.report);
    assert!(why.note.labels.len() >= 4);
    assert!(formula.ask().why("y4")?.is_none());
    Ok(())
}
