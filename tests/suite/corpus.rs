//! The public netlists in `../shared`, against the answers that come with them.

use crate::support::{Scratch, files_in, gatesat, list, shared, suite, text};

fn corpus(path: &str) -> String {
    shared(&format!("corpus/{path}"))
}

#[test]
#[ignore = "needs the corpus"]
fn every_netlist_is_read() {
    let (library, mut read) = (corpus("sky130/sky130hd_tt.lib.gz"), 0);
    for path in files_in(corpus(""))
        .iter()
        .map(|path| path.display().to_string())
    {
        if [".v", ".aig", ".aag", ".blif", ".bench"]
            .iter()
            .any(|extension| path.ends_with(extension))
        {
            let run = gatesat(&format!(
                "stats '{path}' {}",
                if path.contains("sky130") {
                    format!("--lib '{library}'")
                } else {
                    String::new()
                }
            ));
            assert!(
                run.status == 0 || run.stderr.contains("justice and fairness"),
                "{path}: {}",
                run.stderr
            );
            read += 1;
        }
    }
    assert!(read > 100);
}

#[test]
#[ignore = "needs the corpus"]
fn the_constant_outputs_are_those_that_abc_finds() {
    for row in suite("outputs.tsv") {
        let result = gatesat(&format!("solve '{}' --format json", corpus(&row[0]))).json();
        let count = |verdict| {
            list(&result["outputs"])
                .iter()
                .filter(|output| output["verdict"] == verdict)
                .count()
                .to_string()
        };
        assert_eq!(
            [
                list(&result["outputs"]).len().to_string(),
                count("contradiction"),
                count("tautology")
            ],
            row[1..4],
            "{}",
            row[0]
        );
        assert_eq!(count("unknown"), "0", "{}", row[0]);
    }
}

#[test]
#[ignore = "needs the corpus"]
fn a_million_levels_are_solved() {
    let scratch = Scratch::new();
    scratch.write(
        "design.v",
        scratch
            .run(
                "python3",
                &[&shared("tools/big_netlist.py"), "1000000", "chain"],
            )
            .expect(0)
            .stdout,
    );
    let result = scratch.gatesat("solve design.v --format json").json();
    assert_eq!(
        list(&result["outputs"])
            .iter()
            .filter(|output| output["verdict"] != "unknown")
            .count(),
        64
    );
}

#[test]
#[ignore = "needs the corpus"]
fn mapped_netlists_equal_their_originals() {
    for (mapped, original) in [
        ("c880", "iscas85/c880.v"),
        ("c6288", "iscas85/c6288.v"),
        ("c7552", "iscas85/c7552.v"),
        ("s27", "iscas89/s27.v"),
    ] {
        let (mapped, library) = (
            corpus(&format!("sky130/{mapped}_mapped.v")),
            corpus("sky130/sky130hd_tt.lib.gz"),
        );
        gatesat(&format!(
            "equiv '{}' '{mapped}' --lib '{library}' --timeout 100",
            corpus(original)
        ))
        .expect(0);
    }
}

#[test]
#[ignore = "needs the corpus and Icarus Verilog"]
fn icarus_confirms_each_difference() {
    for row in suite("equiv.tsv")
        .iter()
        .filter(|row| row[4] == "different")
    {
        let (scratch, left, right) = (Scratch::new(), corpus(&row[1]), corpus(&row[2]));
        scratch
            .gatesat(&format!(
                "equiv '{left}' '{right}' --match {} --testbench bench.v --timeout 100",
                row[3]
            ))
            .expect(1);
        assert!(
            scratch.icarus(&[&left, "bench.v"]).starts_with("PASS"),
            "{}",
            row[0]
        );
        assert!(
            scratch
                .icarus(&["-DRIGHT", &right, "bench.v"])
                .starts_with("PASS"),
            "{}",
            row[0]
        );
        assert!(
            scratch.icarus(&[&right, "bench.v"]).starts_with("FAIL"),
            "{}",
            row[0]
        );
    }
}

#[test]
#[ignore = "needs the corpus"]
fn approximate_circuits_have_their_published_errors() {
    for row in suite("errors.tsv") {
        let (design, exact, worst) = (
            corpus(&row[0]),
            format!("(A {} B)", row[1]),
            row[3].parse::<i32>().unwrap(),
        );
        assert_eq!(
            text(
                &gatesat(&format!(
                    "count '{design}' --require 'O != {exact} + 0' --format json"
                ))
                .expect(0)
                .json()["count"]
            ),
            row[2]
        );
        for (bound, status) in [(worst + 1, 0), (worst, 1)] {
            gatesat(
                &format!(
                    "prove '{design}' --that '(O > {exact} ? O - {exact} : {exact} - O) < {bound}'"
                )
                .replace(&exact, &format!("({exact} + 0)")),
            )
            .expect(status);
        }
    }
}

/// ABC restructures a netlist in which one gate has been made to differ on very few inputs.
#[test]
#[ignore = "needs the corpus and ABC"]
fn planted_faults_get_abc_s_verdict() {
    let mut verdicts = [0; 2];
    for name in [
        "iscas85/c880.v",
        "iscas85/c2670.v",
        "iscas85/c5315.v",
        "iscas85/c7552.v",
        "epfl/i2c.v",
        "epfl/max.v",
        "epfl/priority.v",
    ] {
        let scratch = Scratch::new();
        scratch
            .gatesat(&format!("convert '{}' -o good.bench", corpus(name)))
            .expect(0);
        let good = scratch.read("good.bench");
        let inputs: Vec<_> = good
            .lines()
            .filter_map(|line| line.strip_prefix("INPUT(")?.strip_suffix(')'))
            .collect();
        let gates: Vec<_> = good
            .lines()
            .filter(|line| line.contains(" = AND("))
            .collect();
        for seed in 0..6 {
            let mut rng = fastrand::Rng::with_seed(seed);
            let (gate, trigger) = (
                gates[rng.usize(..gates.len())],
                rng.choose_multiple(inputs.iter().copied(), 40),
            );
            let (net, function) = gate.split_once(" = ").unwrap();
            let [ones, zeros] = [&trigger[..20], &trigger[20..]].map(|half| half.join(", "));
            let fault = format!(
                "was = {function}\nones = AND({ones})\nzeros = NOR({zeros})\nrare = AND(ones, zeros)\n{net} = XOR(was, rare)"
            );
            scratch.write(
                "bad.bench",
                if seed == 0 {
                    good.clone()
                } else {
                    good.replace(gate, &fault)
                },
            );
            scratch.abc("read bad.bench; strash; dc2; dch; if -K 5; write_blif bad.blif");
            let status = usize::from(
                !scratch
                    .abc("cec good.bench bad.blif")
                    .contains("Networks are equivalent"),
            );
            scratch
                .gatesat("equiv good.bench bad.blif --timeout 100")
                .expect(status as i32);
            verdicts[status] += 1;
        }
    }
    assert!(verdicts.iter().all(|&count| count >= 7), "{verdicts:?}");
}
