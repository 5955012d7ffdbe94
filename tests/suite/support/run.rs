//! Running a program, and reading what it printed.

use std::path::Path;
use std::process::Command;

use serde_json::Value;

use super::{list, project, text};

/// The path of the program under test.
pub const GATESAT: &str = env!("CARGO_BIN_EXE_gatesat");

/// What a program left behind when it ended.
pub struct Run {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Run {
    /// Fails the test unless this was the exit status.
    #[track_caller]
    pub fn expect(self, status: i32) -> Self {
        assert_eq!(
            self.status, status,
            "{:.3000}{:.3000}",
            self.stdout, self.stderr
        );
        self
    }

    /// Standard output, which must be one JSON document.
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout)
            .unwrap_or_else(|error| panic!("{error}:\n{}{}", self.stdout, self.stderr))
    }

    /// The code of each diagnostic in the JSON.
    pub fn codes(&self) -> Vec<String> {
        list(&self.json()["diagnostics"])
            .iter()
            .map(|diagnostic| text(&diagnostic["code"]).into())
            .collect()
    }
}

/// Runs gatesat at the top of the project.
pub fn gatesat(line: &str) -> Run {
    run_in(project(), GATESAT, &words(line))
}

pub fn run_in(folder: &Path, program: &str, arguments: &[&str]) -> Run {
    let output = Command::new(program)
        .args(arguments)
        .current_dir(folder)
        .output()
        .unwrap_or_else(|error| panic!("`{program}` is needed, and cannot be run: {error}"));

    let stdout = String::from_utf8_lossy(&output.stdout).into_owned();
    let stderr = String::from_utf8_lossy(&output.stderr).into_owned();
    let Some(status) = output.status.code() else {
        panic!("{program} {arguments:?} was killed: {stderr}");
    };
    Run {
        status,
        stdout,
        stderr,
    }
}

/// Splits a command line at its spaces. What stands between single quotes is one word.
pub fn words(line: &str) -> Vec<&str> {
    let mut words = Vec::new();
    for (index, piece) in line.split('\'').enumerate() {
        let is_quoted = index % 2 == 1;
        if is_quoted {
            words.push(piece);
        } else {
            words.extend(piece.split_whitespace());
        }
    }
    words
}

/// The rows that a successful `eval --table` printed, without the header or the padding.
pub fn table_rows(run: Run) -> Vec<String> {
    let table = run.expect(0).stdout;
    table.lines().skip(1).map(single_spaced).collect()
}

/// A line of a table without the padding of its columns.
pub fn single_spaced(line: &str) -> String {
    line.split_whitespace().collect::<Vec<_>>().join(" ")
}
