//! Timing whole processes, one at a time.

use std::path::PathBuf;
use std::process::Command;
use std::time::Instant;

use serde_json::Value;

pub const GATESAT: &str = env!("CARGO_BIN_EXE_gatesat");

/// The seconds that gatesat or a peer gets for one question.
pub const TIME_LIMIT: f64 = 20.0;

/// The exit status with which `timeout` says that there is no such program.
const NOT_FOUND: i32 = 127;

/// What a process took, and what it printed.
pub struct Timed {
    /// The wall time.
    pub seconds: f64,
    /// The most memory that it held at once.
    pub megabytes: f64,
    pub stdout: String,
    pub stderr: String,
}

impl Timed {
    /// The result of gatesat. It is `null` if the run was cut off.
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap_or_default()
    }

    /// The number after this name in the output of `--stats`, or 0. A time is in seconds.
    pub fn figure(&self, name: &str) -> f64 {
        let rest = self.stderr.lines().find_map(|line| line.strip_prefix(name));
        rest.map_or(0.0, |rest| {
            rest.trim_end_matches('s').trim().parse().unwrap()
        })
    }

    /// The verdict of the result, or of its first output. It is `unknown` if the run was cut off.
    pub fn verdict(&self) -> String {
        let result = self.json();
        let of_whole = result["verdict"].as_str();
        let of_first_output = result["outputs"][0]["verdict"].as_str();
        of_whole.or(of_first_output).unwrap_or("unknown").into()
    }
}

/// A temporary folder in which the processes run, and leave what they write.
pub struct Bench(tempfile::TempDir);

impl Bench {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// Runs a program with its arguments, and kills it after `time_limit` seconds.
    pub fn run(&self, time_limit: f64, command: &[&str]) -> Timed {
        let started = Instant::now();
        let output = Command::new("time")
            .args(["-f", "%M", "-o", "memory"])
            .args(["timeout", "-s", "KILL", "--foreground"])
            .arg(format!("{time_limit:.3}"))
            .args(command)
            .current_dir(self.0.path())
            .output()
            .expect("GNU time is needed");
        let seconds = started.elapsed().as_secs_f64();
        assert_ne!(
            output.status.code(),
            Some(NOT_FOUND),
            "`{}` is needed",
            command[0]
        );

        // If the status is not 0, `time` writes a line about that before the figure.
        let memory = std::fs::read_to_string(self.path("memory")).unwrap();
        let kilobytes: f64 = memory.lines().last().unwrap().parse().unwrap();

        Timed {
            seconds,
            megabytes: kilobytes / 1000.0,
            stdout: String::from_utf8_lossy(&output.stdout).into_owned(),
            stderr: String::from_utf8_lossy(&output.stderr).into_owned(),
        }
    }

    /// Runs gatesat under the usual time limit, with JSON as its format.
    pub fn gatesat(&self, arguments: &[&str]) -> Timed {
        self.run(
            TIME_LIMIT,
            &[&[GATESAT], arguments, &["--format", "json"]].concat(),
        )
    }

    pub fn abc(&self, time_limit: f64, script: &str) -> Timed {
        self.run(time_limit, &["berkeley-abc", "-q", script])
    }
}
