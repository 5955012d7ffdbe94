//! The public netlists in `../shared`, and the suites that give the known answers about them.
//!
//! The benchmarks use this file too, so it depends on no other.

use std::collections::HashMap;
use std::ops::Index;
use std::path::Path;

/// The full path of a file or folder in `../shared`, which must exist.
pub fn shared(path: &str) -> String {
    let path = Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("../shared")
        .join(path);
    assert!(path.exists(), "{} is needed", path.display());
    path.display().to_string()
}

/// The full path of a netlist, from its name in a suite.
pub fn corpus(path: &str) -> String {
    shared(&format!("corpus/{path}"))
}

/// One row of a suite. It is indexed by the names in the suite's header.
pub struct Row(HashMap<String, String>);

impl Index<&str> for Row {
    type Output = String;

    fn index(&self, column: &str) -> &String {
        self.0
            .get(column)
            .unwrap_or_else(|| panic!("the suite has no column `{column}`"))
    }
}

/// The rows of a table of tab-separated values in `../shared/suites`.
pub fn suite(name: &str) -> Vec<Row> {
    table(&format!("suites/{name}"))
}

/// The rows of any such table in `../shared`.
pub fn table(path: &str) -> Vec<Row> {
    let table = std::fs::read_to_string(shared(path)).unwrap();
    let mut lines = table.lines();
    let header = lines.next().unwrap();

    lines
        .map(|line| Row(cells(header).zip(cells(line)).collect()))
        .collect()
}

fn cells(line: &str) -> impl Iterator<Item = String> {
    line.split('\t').map(String::from)
}
