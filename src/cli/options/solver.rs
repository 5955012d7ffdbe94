//! The options of `solve`, `prove` and `equiv`: constraints, time, the engine, and evidence to write.

use std::path::PathBuf;

use clap::{Args, ValueEnum, value_parser};

use crate::picture::Medium;
use crate::query::Time;

/// The values of `--engine`.
#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub(crate) enum EngineName {
    /// Every stage, until the question is settled
    #[default]
    Auto,
    /// The paper's procedure alone, which may not settle it
    Paper,
    /// The external solver alone
    External,
}

/// The options of the commands that solve.
#[derive(Args)]
pub(crate) struct SolverOptions {
    /// Count only the inputs that make this expression true
    #[arg(long = "require", value_name = "EXPR", allow_hyphen_values = true)]
    pub constraints: Vec<String>,
    /// Write a Verilog test bench that replays the witness or counterexample
    #[arg(long, value_name = "FILE")]
    pub testbench: Option<PathBuf>,
    /// Show the gates and constraints that leave no other answer
    #[arg(long)]
    pub why: bool,
    /// Draw the gates in question, with their values and what `--why` finds, as .svg or .dot
    #[arg(long, value_name = "FILE", value_parser = parse_picture_path)]
    pub draw: Option<PathBuf>,
    /// Draw only this many gates back from an output [default: as many as stay readable]
    #[arg(long, value_name = "N", requires = "draw", value_parser = value_parser!(u32).range(1..))]
    pub depth: Option<u32>,
    /// Count only the states that can be reached from the declared initial values
    #[arg(long, help_heading = "Over time")]
    reachable: bool,
    /// As --reachable, but this expression holds for one cycle first
    #[arg(
        long,
        value_name = "EXPR",
        allow_hyphen_values = true,
        help_heading = "Over time"
    )]
    reset: Option<String>,
    /// As --reachable, but look no further than cycle N; the first is cycle 0
    #[arg(long, value_name = "N", help_heading = "Over time")]
    cycles: Option<usize>,
    /// Write the run that shows the answer as a waveform
    #[arg(long, value_name = "FILE", help_heading = "Over time")]
    pub vcd: Option<PathBuf>,
    /// What decides
    #[arg(long, value_enum, default_value_t, help_heading = "Work")]
    pub engine: EngineName,
    /// Print the paper's tables and each of its steps
    #[arg(long, help_heading = "Work")]
    pub trace: bool,
    /// Write query.cnf and proof.drat, with which others can check that no such input exists
    #[arg(long, value_name = "DIR", help_heading = "Work")]
    pub proof: Option<PathBuf>,
    /// A SAT solver for what the built-in stages leave; `{}` stands for the DIMACS file
    #[arg(
        long,
        value_name = "COMMAND",
        help_heading = "Work",
        conflicts_with = "proof",
        required_if_eq("engine", "external")
    )]
    pub external_solver: Option<String>,
}

impl SolverOptions {
    /// Present if the question is over time.
    pub fn time(&self) -> Option<Time<String>> {
        (self.reachable || self.reset.is_some() || self.cycles.is_some()).then(|| Time {
            reset: self.reset.clone(),
            last_cycle: self.cycles,
        })
    }
}

fn parse_picture_path(text: &str) -> Result<PathBuf, &'static str> {
    let path = PathBuf::from(text);
    match Medium::of_path(&path) {
        Some(_) => Ok(path),
        None => Err("end the name in .svg or .dot"),
    }
}
