//! The time from an edit to its diagnostics, as an editor sees it.

use std::time::{Duration, Instant};

use crate::client::Client;
use crate::corpus::corpus;
use crate::process::Bench;
use crate::statistics::median;

const GATE: &str = "nand extra (spare, N1, N5);";
const COMMENT: &str = "// a gate that nothing reads yet";

const PAUSE_BETWEEN_KEYS: Duration = Duration::from_millis(30);

/// The protocol's number for this severity.
const ERROR: u64 = 1;

/// How long the diagnostics took after each key.
#[derive(Default)]
struct Latencies {
    with_errors: Vec<Duration>,
    without_errors: Vec<Duration>,
}

pub fn latency(bench: &Bench) {
    let path = corpus("iscas85/c7552.v");
    let source = std::fs::read_to_string(&path).unwrap();
    let mut client = Client::start(&bench.path(""), &[]);
    client.open("c7552.v", &source);

    let latencies = type_gate_and_comment(&mut client, "c7552.v", &source);
    println!("with an error: {}", summary(&latencies.with_errors));
    println!("without: {}", summary(&latencies.without_errors));

    let icarus: Vec<_> = (0..11)
        .map(|_| bench.run(20.0, &["iverilog", "-t", "null", &path]))
        .map(|run| Duration::from_secs_f64(run.seconds))
        .collect();
    println!("Icarus on the saved file: {}", summary(&icarus));
}

/// Types at the end of the module, a character at a time. The texts of the comment have no errors,
/// so the solver is at work on each when the next comes.
fn type_gate_and_comment(client: &mut Client, name: &str, source: &str) -> Latencies {
    let (head, tail) = source.split_at(source.rfind("endmodule").unwrap());
    let line = format!("{GATE}{COMMENT}");
    let mut latencies = Latencies::default();

    for length in 1..=line.len() {
        let typed = &line[..length];
        let text = format!("{head}{typed}\n{tail}");

        let started = Instant::now();
        let diagnostics = client.edit(name, &text);
        let latency = started.elapsed();

        // An unfinished gate is an error, and so is the first `/` of the comment by itself.
        let has_errors = diagnostics.iter().any(|found| found["severity"] == ERROR);
        assert_eq!(
            has_errors,
            length < GATE.len() || length == GATE.len() + 1,
            "{typed}"
        );
        if has_errors {
            latencies.with_errors.push(latency);
        } else {
            latencies.without_errors.push(latency);
        }

        std::thread::sleep(PAUSE_BETWEEN_KEYS);
    }
    latencies
}

fn summary(times: &[Duration]) -> String {
    let slowest = times.iter().max().unwrap();
    format!(
        "median {:.1?}, slowest {slowest:.1?} of {}",
        median(times),
        times.len()
    )
}
