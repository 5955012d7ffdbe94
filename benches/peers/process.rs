//! Timing whole processes, one at a time.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

pub const GATESAT: &str = env!("CARGO_BIN_EXE_gatesat");
pub const LIMIT: f64 = 20.0;

pub struct Timed {
    pub seconds: f64,
    pub megabytes: f64,
    pub stdout: String,
    pub stderr: String,
}

impl Timed {
    /// That of the result, or of its first output. It is `unknown` if the run was cut off.
    pub fn verdict(&self) -> String {
        let result: serde_json::Value = serde_json::from_str(&self.stdout).unwrap_or_default();
        result["verdict"]
            .as_str()
            .or(result["outputs"][0]["verdict"].as_str())
            .unwrap_or("unknown")
            .into()
    }
}

/// A folder for what the runs write.
pub struct Bench(tempfile::TempDir);

impl Bench {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn run(&self, limit: f64, command: &[&str]) -> Timed {
        let started = Instant::now();
        let limited = [
            "-f",
            "%M",
            "-o",
            "memory",
            "timeout",
            "-s",
            "KILL",
            "--foreground",
            &format!("{limit:.3}"),
        ];
        let output = Command::new("time")
            .args(limited)
            .args(command)
            .current_dir(self.0.path())
            .output()
            .expect("GNU time is needed");
        let seconds = started.elapsed().as_secs_f64();
        assert_ne!(
            output.status.code(),
            Some(127),
            "`{}` is needed",
            command[0]
        );
        let kilobytes: f64 = std::fs::read_to_string(self.path("memory"))
            .unwrap()
            .lines()
            .last()
            .unwrap()
            .parse()
            .unwrap();
        let [stdout, stderr] = [output.stdout, output.stderr]
            .map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
        Timed {
            seconds,
            megabytes: kilobytes / 1000.0,
            stdout,
            stderr,
        }
    }

    pub fn gatesat(&self, arguments: &[&str]) -> Timed {
        self.run(
            LIMIT,
            &[&[GATESAT], arguments, &["--format", "json"]].concat(),
        )
    }

    pub fn abc(&self, limit: f64, script: &str) -> Timed {
        self.run(limit, &["berkeley-abc", "-q", script])
    }
}

pub fn shared(path: &str) -> String {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("../shared")
        .join(path)
        .display()
        .to_string()
}

pub fn corpus(path: &str) -> String {
    shared(&format!("corpus/{path}"))
}

/// The rows of a suite, without its header.
pub fn suite(name: &str) -> Vec<Vec<String>> {
    let table =
        std::fs::read_to_string(shared(&format!("suites/{name}"))).expect("../shared is needed");
    table
        .lines()
        .skip(1)
        .map(|row| row.split('\t').map(String::from).collect())
        .collect()
}

pub fn geometric_mean(ratios: &[f64]) -> f64 {
    (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp()
}
