//! The time from an edit to its diagnostics, as an editor sees it.

use std::time::{Duration, Instant};

use crate::client::Client;
use crate::process::{Bench, corpus};

fn summary(mut times: Vec<Duration>) -> String {
    times.sort();
    format!(
        "median {:.1?}, slowest {:.1?} of {}",
        times[times.len() / 2],
        times[times.len() - 1],
        times.len()
    )
}

/// Types a gate, a character at a time, and then a comment. Each text of the comment is sound, so
/// the solver is at work on it when the next comes.
pub fn latency(bench: &Bench) {
    let path = corpus("iscas85/c7552.v");
    let source = std::fs::read_to_string(&path).unwrap();
    let (head, tail) = source.split_at(source.rfind("endmodule").unwrap());
    let mut client = Client::start(&bench.path(""), &[]);
    client.open("c7552.v", &source);
    let (gate, comment) = (
        "nand extra (spare, N1, N5);",
        "// a gate that nothing reads yet",
    );
    let (typed, mut times) = (format!("{gate}{comment}"), [Vec::new(), Vec::new()]);
    for length in 1..=typed.len() {
        let (text, started) = (
            format!("{head}{}\n{tail}", &typed[..length]),
            Instant::now(),
        );
        let found = client.edit("c7552.v", &text);
        let (took, has_errors) = (
            started.elapsed(),
            found.iter().any(|found| found["severity"] == 1),
        );
        assert_eq!(
            has_errors,
            length < gate.len() || length == gate.len() + 1,
            "{}",
            &typed[..length]
        );
        times[usize::from(has_errors)].push(took);
        std::thread::sleep(Duration::from_millis(30));
    }
    let [sound, faulty] = times.map(summary);
    println!("with an error: {faulty}\nwithout: {sound}");
    let runs = [(); 11].map(|()| {
        Duration::from_secs_f64(bench.run(20.0, &["iverilog", "-t", "null", &path]).seconds)
    });
    println!("Icarus on the saved file: {}", summary(runs.into()));
}
