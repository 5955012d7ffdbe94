//! The suites of outputs, pairs and miters.

use crate::process::{Bench, LIMIT, Timed, corpus, geometric_mean, suite};

pub fn outputs(bench: &Bench) {
    let (mut slowest, mut totals) = ((0.0, String::new()), [0; 4]);
    for row in suite("outputs.tsv") {
        let list = |run: &Timed| {
            serde_json::from_str::<serde_json::Value>(&run.stdout).ok()?["outputs"]
                .as_array()
                .cloned()
        };
        let run = bench.gatesat(&["solve", &corpus(&row[0])]);
        let truth = list(&run).unwrap();
        let count = |verdict| {
            truth
                .iter()
                .filter(|output| output["verdict"] == verdict)
                .count()
                .to_string()
        };
        assert_eq!(
            [
                truth.len().to_string(),
                count("contradiction"),
                count("tautology")
            ],
            row[1..4],
            "{}",
            row[0]
        );
        assert_eq!(count("unknown"), "0", "{}", row[0]);

        let paper = list(&bench.gatesat(&[
            "solve",
            &corpus(&row[0]),
            "--engine",
            "paper",
            "--timeout",
            "2",
        ]))
        .unwrap();
        let finished: Vec<_> = paper
            .iter()
            .zip(&truth)
            .filter(|(found, _)| found["paper_claim"].is_string())
            .collect();
        let decided = finished
            .iter()
            .filter(|(found, truth)| found["verdict"] == truth["verdict"])
            .count();
        let wrong = finished
            .iter()
            .filter(|(found, truth)| found["paper_claim"] != truth["verdict"])
            .count();
        for (found, truth) in &finished {
            let is_weaker = found["verdict"] == "unknown"
                || found["verdict"] == "satisfiable" && truth["verdict"] == "tautology";
            assert!(
                found["verdict"] == truth["verdict"] || is_weaker,
                "{}",
                row[0]
            );
        }
        println!(
            "{:28}{:6.2} s   paper: {:5} finished {decided:5} decided {wrong:5} claimed wrongly",
            row[0],
            run.seconds,
            finished.len()
        );
        totals
            .iter_mut()
            .zip([
                usize::from(!finished.is_empty()),
                finished.len(),
                decided,
                wrong,
            ])
            .for_each(|(total, count)| *total += count);
        if run.seconds > slowest.0 && row[0].ends_with(".v") {
            slowest = (run.seconds, row[0].clone());
        }
    }
    println!(
        "slowest Verilog netlist: {slowest:.2?}\nthe paper alone, in 2 s each: [netlists, outputs, decided, claimed wrongly] = {totals:?}"
    );
}

struct Question {
    name: String,
    arguments: Vec<String>,
    expected: String,
}

impl Question {
    fn ask(&self, bench: &Bench, options: &[&str]) -> Timed {
        let run = bench.gatesat(
            &self
                .arguments
                .iter()
                .map(String::as_str)
                .chain(options.iter().copied())
                .collect::<Vec<_>>(),
        );
        assert!(
            ["unknown", &self.expected].contains(&&*run.verdict()) || self.expected == "open",
            "{}: a wrong verdict",
            self.name
        );
        run
    }
}

/// The pairs and miters that the peers solve, or those that they do not.
fn questions(peers: &str) -> Vec<Question> {
    let pair = |row: Vec<String>| Question {
        arguments: vec![
            "equiv".into(),
            corpus(&row[1]),
            corpus(&row[2]),
            "--match".into(),
            row[3].clone(),
        ],
        name: row[0].clone(),
        expected: row[4].clone(),
    };
    let miter = |row: Vec<String>| Question {
        arguments: vec!["solve".into(), corpus(&row[0])],
        name: row[0].clone(),
        expected: row[1].clone(),
    };
    let rows = |name| {
        suite(name)
            .into_iter()
            .filter(|row| row.last().unwrap() == peers)
    };
    rows("equiv.tsv")
        .map(pair)
        .chain(rows("miters.tsv").map(miter))
        .collect()
}

/// ABC's better mode, on ready-made AIGER. The second mode gets only the time that the first took.
fn abc_seconds(bench: &Bench, question: &Question) -> Option<f64> {
    let scripts = if let [_, left, right, _, _] = &question.arguments[..] {
        // `&cec` pairs ports by position, which in these suites agrees with their names.
        for (design, aiger) in [(left, "a.aig"), (right, "b.aig")] {
            let _ = std::fs::remove_file(bench.path(aiger));
            bench.abc(
                60.0,
                &format!("read {design}; strash; write_aiger -s {aiger}"),
            );
            // ABC cannot read every netlist of the suite.
            if !bench.path(aiger).exists() {
                bench.gatesat(&["convert", design, "-o", aiger]);
            }
        }
        [
            "&cec -x -C 1000000 a.aig b.aig".to_owned(),
            "&cec a.aig b.aig".into(),
        ]
    } else {
        ["&cec -x -m -C 1000000", "&cec -m"]
            .map(|mode| format!("&r {}; {mode}", question.arguments[1]))
    };
    let wanted = if question.expected == "different" {
        "NOT EQUIVALENT"
    } else {
        "Networks are equivalent"
    };
    let mut best = None;
    for script in scripts {
        let run = bench.abc(best.unwrap_or(LIMIT), &script);
        if run.stdout.contains(wanted) {
            best = Some(run.seconds.min(best.unwrap_or(LIMIT)));
        }
    }
    best
}

pub fn pairs(bench: &Bench) {
    let (mut ratios, mut losses) = (Vec::new(), Vec::new());
    for question in questions("solved") {
        let run = question.ask(bench, &[]);
        let Some(theirs) = abc_seconds(bench, &question) else {
            println!(
                "{:28}{:14}{:6.2} s   ABC did not settle it, so it is left out",
                question.name,
                run.verdict(),
                run.seconds
            );
            continue;
        };
        println!(
            "{:28}{:14}{:6.2} s   ABC {theirs:6.2} s   {:6.1} times",
            question.name,
            run.verdict(),
            run.seconds,
            theirs / run.seconds
        );
        ratios.extend((theirs >= 0.5).then_some(theirs / run.seconds));
        losses.extend(
            (run.seconds > theirs * 1.5 + 0.2 || run.verdict() == "unknown")
                .then_some(question.name),
        );
    }
    println!(
        "where ABC takes 0.5 s or more ({} rows): {:.1} times its speed",
        ratios.len(),
        geometric_mean(&ratios)
    );
    println!("slower than 1.5 times ABC's time plus 0.2 s: {losses:?}");
}

pub fn hard(bench: &Bench) {
    for question in questions("hard") {
        let run = question.ask(bench, &["--timeout", "19.5"]);
        println!(
            "{:28}{:14}{:6.2} s {:5.0} MB",
            question.name,
            run.verdict(),
            run.seconds,
            run.megabytes
        );
    }
}

/// `CHECK_SECONDS` is how long the checker gets for each proof.
pub fn proofs(bench: &Bench) {
    let checking =
        std::env::var("CHECK_SECONDS").map_or(3600.0, |seconds| seconds.parse().unwrap());
    let (mut costs, mut gains) = (Vec::new(), Vec::new());
    for question in questions("solved")
        .into_iter()
        .filter(|question| question.expected == "equivalent")
    {
        let (plain, proving) = (
            question.ask(bench, &[]),
            question.ask(bench, &["--proof", "out"]),
        );
        if proving.verdict() == "unknown" {
            println!(
                "{:20}{:6.2} s   no proof within the limit",
                question.name, plain.seconds
            );
            continue;
        }
        let checked = bench.run(
            checking,
            &[
                "rate",
                "--skip-unit-deletions",
                "out/query.cnf",
                "out/proof.drat",
            ],
        );
        let is_verified = checked.stdout.contains("s VERIFIED");
        assert!(
            is_verified || checked.seconds >= checking,
            "{}: {}{}",
            question.name,
            checked.stdout,
            checked.stderr
        );
        let check = if is_verified {
            format!("verified in {:6.2} s", checked.seconds)
        } else {
            "NOT CHECKED in the time".into()
        };
        // Stopping it early understates the gain.
        let theirs = bench.run(
            (proving.seconds * 1.5).clamp(0.5, LIMIT),
            &["cadical", "-q", "out/query.cnf"],
        );
        let bound = if theirs.stdout.contains("s UNSATISFIABLE") {
            " "
        } else {
            ">"
        };
        println!(
            "{:20}{:6.2} s   with proof {:6.2} s   CaDiCaL {bound}{:5.2} s   {check}",
            question.name, plain.seconds, proving.seconds, theirs.seconds
        );
        costs.push(proving.seconds / plain.seconds);
        gains.push(theirs.seconds / proving.seconds);
    }
    println!(
        "a proof takes {:.2} times the time; at least {:.1} times CaDiCaL's speed",
        geometric_mean(&costs),
        geometric_mean(&gains)
    );
}
