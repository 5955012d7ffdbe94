//! gatesat and its peers on the public suites: `cargo bench --bench peers [PART...]`.
//!
//! Every verdict is checked. Run nothing else meanwhile.

#[path = "../../tests/suite/support/client.rs"]
#[allow(dead_code, reason = "the tests use the rest")]
mod client;
mod editing;
mod process;
mod reading;
mod simulation;
mod solving;

use process::Bench;

type Part = (&'static str, fn(&Bench));

const PARTS: [Part; 8] = [
    ("reading", reading::against_abc),
    ("scaling", reading::scaling),
    ("outputs", solving::outputs),
    ("pairs", solving::pairs),
    ("hard", solving::hard),
    ("simulation", simulation::speed),
    ("editing", editing::latency),
    ("proofs", solving::proofs),
];

fn main() {
    let wanted: Vec<_> = std::env::args()
        .skip(1)
        .filter(|argument| !argument.starts_with('-'))
        .collect();
    for (name, part) in PARTS
        .into_iter()
        .filter(|part| wanted.is_empty() || wanted.iter().any(|name| name == part.0))
    {
        println!("\n## {name}");
        part(&Bench::new());
    }
}
