//! The public netlists in `../shared`, and the suites that give the known answers about them.

use super::project;

pub fn shared(path: &str) -> String {
    let path = project().join("../shared").join(path);
    assert!(path.exists(), "{} is needed", path.display());
    path.display().to_string()
}

/// The rows of a suite, without its header.
pub fn suite(name: &str) -> Vec<Vec<String>> {
    let table = std::fs::read_to_string(shared(&format!("suites/{name}"))).unwrap();
    table
        .lines()
        .skip(1)
        .map(|row| row.split('\t').map(String::from).collect())
        .collect()
}
