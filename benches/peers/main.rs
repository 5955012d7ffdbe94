//! gatesat and its peers on the public suites: `cargo bench --bench peers [PART...]`.
//!
//! Every verdict is checked. Run nothing else meanwhile.

mod arithmetic;
#[path = "../../tests/suite/support/client.rs"]
#[allow(dead_code, reason = "the tests use the rest")]
mod client;
#[path = "../../tests/suite/support/cores.rs"]
mod cores;
#[path = "../../tests/suite/support/corpus.rs"]
mod corpus;
mod counting;
mod editing;
mod extremes;
mod outputs;
mod process;
mod proofs;
mod question;
mod reading;
mod rtl;
mod simulation;
mod solving;
mod state;
mod statistics;

use process::Bench;

/// A measurement that can be run by itself.
struct Part {
    /// What the command line and the heading of its results call it.
    name: &'static str,
    run: fn(&Bench),
}

const PARTS: [Part; 16] = [
    Part {
        name: "reading",
        run: reading::against_abc,
    },
    Part {
        name: "scaling",
        run: reading::scaling,
    },
    Part {
        name: "extremes",
        run: extremes::under_a_cap,
    },
    Part {
        name: "rtl",
        run: rtl::against_yosys,
    },
    Part {
        name: "outputs",
        run: outputs::against_the_paper,
    },
    Part {
        name: "growth",
        run: outputs::growth_of_the_paper,
    },
    Part {
        name: "counts",
        run: counting::times,
    },
    Part {
        name: "pairs",
        run: solving::pairs,
    },
    Part {
        name: "restructured",
        run: solving::restructured,
    },
    Part {
        name: "arithmetic",
        run: arithmetic::multipliers,
    },
    Part {
        name: "hard",
        run: solving::hard,
    },
    Part {
        name: "cores",
        run: state::cores,
    },
    Part {
        name: "retimed",
        run: state::retimed,
    },
    Part {
        name: "simulation",
        run: simulation::speed,
    },
    Part {
        name: "editing",
        run: editing::latency,
    },
    Part {
        name: "proofs",
        run: proofs::cost,
    },
];

fn main() {
    // Cargo adds a flag of its own, `--bench`.
    let wanted: Vec<_> = std::env::args()
        .skip(1)
        .filter(|argument| !argument.starts_with('-'))
        .collect();

    for part in PARTS {
        if wanted.is_empty() || wanted.iter().any(|name| name == part.name) {
            println!("\n## {}", part.name);
            (part.run)(&Bench::new());
        }
    }
}
