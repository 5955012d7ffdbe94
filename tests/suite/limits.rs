//! Large, deep and damaged input.

use crate::support::random_verilog::RandomDesign;
use crate::support::{Scratch, files_in, project};

fn top(body: &str) -> String {
    format!("module top(input [7:0] a, output y);\n{body}\nendmodule\n")
}

#[test]
fn depth_costs_no_stack() {
    let terms: Vec<_> = (0..200_000)
        .map(|term| format!("a[{}]", term % 7))
        .collect();
    let chain: String = (0..200_000)
        .rev()
        .map(|gate| format!("xor (n{}, n{gate}, a[{}]);\n", gate + 1, gate % 7))
        .collect();
    let bodies = [
        format!("assign y = {};", terms.join(" ^ ")),
        format!(
            "assign y = {}a[0]{};",
            "~({".repeat(100_000),
            "})".repeat(100_000)
        ),
        format!("assign y = {}a[0];", "a[1] ? a[2] : ".repeat(100_000)),
        format!("buf (n0, a[7]), (y, n200000);\n{chain}"),
    ];
    for body in bodies {
        Scratch::of(top(&body)).gatesat("solve design.v").expect(0);
    }
}

#[test]
fn past_a_limit_there_is_one_located_error() {
    let level = |at: usize| {
        format!(
            "module m{at}(input a, output y); wire t; m{0} p(a, t); m{0} q(t, y); endmodule\n",
            at + 1
        )
    };
    let nested = |at: usize| {
        format!(
            "module m{at}(input a, output y); m{} p(a, y); endmodule\n",
            at + 1
        )
    };
    let leaf = |at: usize| format!("module m{at}(input a, output y); not (y, a); endmodule");
    let doubling: String = (0..40)
        .map(|at| format!("`define M{} `M{at} ^ `M{at}\n", at + 1))
        .collect();
    let designs = [
        (0..60).map(level).collect::<String>() + &leaf(60),
        (0..2100).map(nested).collect::<String>() + &leaf(2100),
        top("assign y = &{2000000000{a}};"),
        top("wire [999999:0] t = {125000{a}}; assign y = ^(t * t);"),
        top("wire [999999:0] t [0:999999]; assign y = a[0];"),
        top(&format!(
            "assign y = {}0{};",
            "a[".repeat(50_000),
            "]".repeat(50_000)
        )),
        top(&format!(
            "{} assign y = a[0]; {}",
            "if (1) begin ".repeat(50_000),
            "end ".repeat(50_000)
        )),
        top("for (genvar i = 0; i >= 0; i++) begin end assign y = a[0];"),
        top("`define SELF `SELF\nassign y = `SELF;"),
        top("`include \"design.v\""),
        format!("`define M0 1\n{doubling}{}", top("assign y = `M40;")),
    ];
    for design in designs {
        let result = Scratch::of(&design)
            .gatesat(
                "check design.v --limit iterations=50000 --limit expansion=1000000 --format json",
            )
            .expect(1)
            .json();
        let first = crate::support::list(&result["diagnostics"])
            .iter()
            .find(|found| found["code"] == "limit-exceeded");
        assert!(
            first.is_some_and(|found| found["labels"][0]["line"].is_u64()),
            "{design:.200}\n{result:.600}"
        );
    }
    Scratch::of((0..2100).map(nested).collect::<String>() + &leaf(2100))
        .gatesat("solve design.v --limit depth=3000")
        .expect(0);
}

/// Cuts, copies and swaps pieces of text.
fn damaged(text: &[u8], donor: &[u8], rng: &mut fastrand::Rng) -> String {
    let mut bytes = text.to_vec();
    for _ in 0..rng.u8(1..4) {
        let (at, from) = (rng.usize(..=bytes.len()), rng.usize(..donor.len()));
        let (removed, added) = (
            rng.usize(..8).min(bytes.len() - at),
            rng.usize(..14).min(donor.len() - from),
        );
        match rng.u8(..12) {
            0 => bytes.truncate(at),
            1..4 => drop(bytes.drain(at..at + removed)),
            4..7 => drop(bytes.splice(at..at, donor[from..from + added].iter().copied())),
            7 => bytes.insert(at, rng.u8(..)),
            _ => drop(bytes.splice(at..at + removed, donor[from..from + added].iter().copied())),
        }
    }
    String::from_utf8_lossy(&bytes).into()
}

#[test]
fn damaged_files_give_a_design_or_a_located_error() {
    let folders = [
        "examples",
        "tests/language",
        "tests/forms",
        "tests/diagnostics",
        "tests/formats",
    ];
    let paths = folders
        .into_iter()
        .flat_map(|folder| files_in(project().join(folder)));
    let paths = paths.filter(|path| {
        ["v", "blif", "bench", "aag", "lib"]
            .iter()
            .any(|extension| path.extension().unwrap() == *extension)
    });
    let mut samples: Vec<_> = paths
        .map(|path| {
            (
                path.file_name().unwrap().to_string_lossy().into_owned(),
                std::fs::read(path).unwrap(),
            )
        })
        .collect();
    samples.extend((0..5).map(|seed| ("random.v".into(), RandomDesign::new(seed).text.into())));
    for seed in 0..crate::support::seeds(6000) {
        let mut rng = fastrand::Rng::with_seed(seed);
        let (name, sample) = &samples[rng.usize(..samples.len())];
        let donor = if rng.bool() {
            sample
        } else {
            &samples[rng.usize(..samples.len())].1
        };
        let text = damaged(sample, donor, &mut rng);
        let loaded =
            std::panic::catch_unwind(|| gatesat::Loader::new().text(name, &text).load().err());
        let error = loaded.unwrap_or_else(|_| panic!("seed {seed}:\n{text}"));
        assert!(
            error
                .is_none_or(|error| error.report().contains("┌─")
                    || error.to_string() == "there is no module"),
            "seed {seed}:\n{text}"
        );
    }
}
