//! How often the first diagnostic is on the mistake: `cargo bench --bench mistakes`.

mod mutate;

use std::collections::BTreeMap;
use std::process::ExitCode;

fn main() -> ExitCode {
    let mut kinds: BTreeMap<&str, [usize; 3]> = BTreeMap::new();
    for mutant in mutate::mutants() {
        let errors = mutant.judge().inspect_err(|failure| println!("{failure}"));
        for kind in [mutant.kind, "~ all"] {
            let [tried, right, with_two] = kinds.entry(kind).or_default();
            *tried += 1;
            *right += usize::from(errors.is_ok());
            *with_two += usize::from(errors == Ok(2));
        }
    }
    println!(
        "{:24}{:>9}{:>16}{:>12}",
        "kind", "mistakes", "first is on it", "two errors"
    );
    for (kind, [tried, right, with_two]) in &kinds {
        println!(
            "{:24}{tried:9}{right:16}{with_two:12}",
            kind.trim_start_matches("~ ")
        );
    }
    if kinds.values().all(|[tried, right, _]| tried == right) {
        ExitCode::SUCCESS
    } else {
        ExitCode::FAILURE
    }
}
