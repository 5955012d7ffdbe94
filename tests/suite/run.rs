//! Running gatesat and its peers in a scratch folder.

use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;

pub const GATESAT: &str = env!("CARGO_BIN_EXE_gatesat");

pub struct Run {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Run {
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

    #[track_caller]
    pub fn expect(self, status: i32) -> Self {
        assert_eq!(
            self.status, status,
            "{:.3000}{:.3000}",
            self.stdout, self.stderr
        );
        self
    }
}

#[track_caller]
pub fn list(value: &Value) -> &[Value] {
    value
        .as_array()
        .unwrap_or_else(|| panic!("not a list: {value}"))
}

#[track_caller]
pub fn text(value: &Value) -> &str {
    value
        .as_str()
        .unwrap_or_else(|| panic!("not a string: {value}"))
}

/// Words between spaces; single quotes hold spaces in.
pub fn words(line: &str) -> Vec<&str> {
    let pieces = line.split('\'').enumerate();
    pieces
        .flat_map(|(nth, piece)| {
            if nth % 2 == 1 {
                vec![piece]
            } else {
                piece.split_whitespace().collect()
            }
        })
        .collect()
}

pub fn run_in(folder: &Path, program: &str, arguments: &[&str]) -> Run {
    let output = Command::new(program)
        .args(arguments)
        .current_dir(folder)
        .output();
    let output =
        output.unwrap_or_else(|error| panic!("`{program}` is needed, and cannot be run: {error}"));
    let [stdout, stderr] =
        [output.stdout, output.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
    Run {
        status: output
            .status
            .code()
            .unwrap_or_else(|| panic!("{program} {arguments:?} was killed: {stderr}")),
        stdout,
        stderr,
    }
}

pub fn project() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// Runs gatesat at the top of the project.
pub fn gatesat(line: &str) -> Run {
    run_in(project(), GATESAT, &words(line))
}

pub fn shared(path: &str) -> String {
    let path = project().join("../shared").join(path);
    assert!(path.exists(), "{} is needed", path.display());
    path.display().to_string()
}

/// How many random cases to try. `GATESAT_SEEDS` makes a run longer.
pub fn seeds(usual: u64) -> u64 {
    std::env::var("GATESAT_SEEDS").map_or(usual, |seeds| seeds.parse().unwrap())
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

/// The files below a folder, in order.
pub fn files_in(folder: impl AsRef<Path>) -> Vec<PathBuf> {
    let mut entries: Vec<_> = std::fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .collect();
    entries.sort();
    entries
        .into_iter()
        .flat_map(|path| {
            if path.is_dir() {
                files_in(path)
            } else {
                vec![path]
            }
        })
        .collect()
}

pub struct Scratch(tempfile::TempDir);

impl Scratch {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// With `design.v` in it.
    pub fn of(design: impl AsRef<[u8]>) -> Self {
        Self::new().with("design.v", design)
    }

    pub fn with(self, name: &str, contents: impl AsRef<[u8]>) -> Self {
        self.write(name, contents);
        self
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path().join(name).parent().unwrap()).unwrap();
        std::fs::write(self.path().join(name), contents).unwrap();
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path().join(name)).unwrap()
    }

    pub fn gatesat(&self, line: &str) -> Run {
        self.run(GATESAT, &words(line))
    }

    pub fn run(&self, program: &str, arguments: &[&str]) -> Run {
        run_in(self.path(), program, arguments)
    }

    /// What the simulation prints.
    #[track_caller]
    pub fn icarus(&self, arguments: &[&str]) -> String {
        self.run(
            "iverilog",
            &[
                &["-g2012", "-gstrict-expr-width", "-o", "simulation"],
                arguments,
            ]
            .concat(),
        )
        .expect(0);
        self.run("vvp", &["-n", "simulation"]).expect(0).stdout
    }

    #[track_caller]
    pub fn abc(&self, script: &str) -> String {
        self.run("berkeley-abc", &["-c", script]).expect(0).stdout
    }

    #[track_caller]
    pub fn yosys(&self, script: &str) {
        self.run("yosys", &["-q", "-p", script]).expect(0);
    }
}

/// The rows of `eval --table`, with single spaces.
pub fn table_rows(run: Run) -> Vec<String> {
    run.expect(0)
        .stdout
        .lines()
        .skip(1)
        .map(|row| row.split_whitespace().collect::<Vec<_>>().join(" "))
        .collect()
}
