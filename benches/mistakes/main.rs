//! How often the first diagnostic is on the mistake: `cargo bench --bench mistakes`.

mod mutate;

use std::collections::BTreeMap;
use std::process::ExitCode;

/// One line of the table.
#[derive(Default)]
struct Tally {
    mistakes: usize,
    /// The mistakes whose diagnostics are as they should be.
    found: usize,
    /// Those of `found` that gave two errors.
    with_two_errors: usize,
}

impl Tally {
    /// `judgement` is the number of errors, or what is wrong with the diagnostics.
    fn add(&mut self, judgement: &Result<usize, String>) {
        self.mistakes += 1;
        if judgement.is_ok() {
            self.found += 1;
        }
        if *judgement == Ok(2) {
            self.with_two_errors += 1;
        }
    }

    fn print(&self, kind: &str) {
        println!(
            "{kind:24}{:9}{:16}{:12}",
            self.mistakes, self.found, self.with_two_errors
        );
    }
}

fn main() -> ExitCode {
    let mut by_kind: BTreeMap<&str, Tally> = BTreeMap::new();
    let mut total = Tally::default();

    for mutant in mutate::mutants() {
        let judgement = mutant.judge();
        if let Err(failure) = &judgement {
            println!("{failure}");
        }
        by_kind.entry(mutant.kind).or_default().add(&judgement);
        total.add(&judgement);
    }

    println!(
        "{:24}{:>9}{:>16}{:>12}",
        "kind", "mistakes", "first is on it", "two errors"
    );
    for (kind, tally) in &by_kind {
        tally.print(kind);
    }
    total.print("all");

    if total.found == total.mistakes {
        ExitCode::SUCCESS
    } else {
        ExitCode::FAILURE
    }
}
