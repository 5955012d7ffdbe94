//! The commands, and the options that several of them share.

use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, Parser, Subcommand, ValueEnum};

use super::commands::{check, convert, count, equiv, eval, prove, solve, stats};
use crate::diagnostic::{SizeLimit, SizeLimits};
use crate::load::Options;
use crate::picture::Medium;

/// Reads a netlist, says what is wrong with it, and decides what it can output
#[derive(Parser)]
#[command(name = "gatesat", version, max_term_width = 100)]
#[command(
    after_help = "Exit status: 0 yes, 1 no, 2 the question could not be asked, 3 undecided.\n\n\
    Example:\n  gatesat solve alarm.v"
)]
pub(crate) struct Arguments {
    #[command(subcommand)]
    pub command: Command,
    #[command(flatten)]
    pub display: Display,
}

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Say what is wrong with a design
    #[command(after_help = "Example:\n  gatesat check alu.v adder.v --deny-warnings")]
    Check(check::Check),
    /// Decide whether each output can be 1
    #[command(
        after_help = "Examples:\n  gatesat solve alarm.v\n  gatesat solve mul.v --require 'p == 143 && a > 1 && b > 1'"
    )]
    Solve(solve::Solve),
    /// Decide whether a claim holds for every input
    #[command(after_help = "Example:\n  gatesat prove adder.v --that 'sum == a + b'")]
    Prove(prove::Prove),
    /// Decide whether two designs compute the same
    #[command(
        after_help = "Examples:\n  gatesat equiv adder.v adder.aig\n  gatesat equiv adders.v --left-top ripple --right-top lookahead"
    )]
    Equiv(equiv::Equiv),
    /// Count the inputs that satisfy the constraints, or that make every output 1
    #[command(after_help = "Example:\n  gatesat count adder.v --require 'sum == 9' --list 3")]
    Count(count::Count),
    /// Compute the outputs for given inputs
    #[command(
        after_help = "Examples:\n  gatesat eval adder.v --set a=3 --set b=0xC\n  gatesat eval alarm.v --table"
    )]
    Eval(eval::Eval),
    /// Show a design's ports, gates and depth
    #[command(after_help = "Example:\n  gatesat stats mapped.v --lib cells.lib")]
    Stats(stats::Stats),
    /// Write the circuit in another format, or draw it
    #[command(
        after_help = "Examples:\n  gatesat convert adder.v -o adder.aig\n  gatesat convert alarm.v -o alarm.svg"
    )]
    Convert(convert::Convert),
    /// Explain a diagnostic code, or list them
    #[command(after_help = "Example:\n  gatesat explain undriven-net")]
    Explain {
        /// A code, such as `undriven-net`
        code: Option<String>,
        /// Explain every code
        #[arg(long, conflicts_with = "code")]
        all: bool,
    },
    /// Serve an editor, with the Language Server Protocol on standard input and output
    #[command(
        after_help = "Example, as the command in an editor's settings:\n  gatesat lsp --lib cells.lib"
    )]
    Lsp {
        #[command(flatten)]
        reading: Reading,
        /// Some editors add this by themselves
        #[arg(long, hide = true)]
        stdio: bool,
    },
    /// Print a shell's completion script
    #[command(
        after_help = "Example:\n  gatesat completions bash > ~/.local/share/bash-completion/completions/gatesat"
    )]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Print the manual page
    #[command(
        after_help = "Examples:\n  gatesat man | man -l -\n  gatesat man > ~/.local/share/man/man1/gatesat.1"
    )]
    Man,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub(crate) enum Style {
    #[default]
    Human,
    Short,
    Json,
}

#[derive(Args, Default)]
#[command(next_help_heading = "Messages")]
pub(crate) struct Display {
    /// The form of results and diagnostics
    #[arg(long, global = true, value_enum, default_value_t)]
    pub format: Style,
    /// When to use colour
    #[arg(long, global = true, value_enum, value_name = "WHEN", default_value_t)]
    pub color: clap::ColorChoice,
    /// Do not show this warning
    #[arg(long, global = true, value_name = "CODE", value_delimiter = ',')]
    pub allow: Vec<String>,
    /// Treat this warning as an error
    #[arg(long, global = true, value_name = "CODE", value_delimiter = ',')]
    pub deny: Vec<String>,
    /// Treat every warning as an error
    #[arg(long, global = true)]
    pub deny_warnings: bool,
    /// Do not fold many diagnostics of one kind into a count
    #[arg(long, global = true)]
    pub all_diagnostics: bool,
    /// Show where the time went
    #[arg(long, global = true)]
    pub stats: bool,
}

#[derive(Args)]
pub(crate) struct Files {
    /// Verilog, BLIF, BENCH or AIGER; `-` is standard input
    #[arg(required = true, value_name = "FILE", help_heading = None)]
    pub files: Vec<PathBuf>,
    #[command(flatten)]
    pub shared: Shared,
}

/// How to read a design, whichever part of it is in question.
#[derive(Args)]
pub(crate) struct Reading {
    /// Cell definitions, as Liberty or Verilog
    #[arg(long = "lib", value_name = "FILE", help_heading = "Design")]
    libraries: Vec<PathBuf>,
    /// A folder to look in for included files
    #[arg(short = 'I', value_name = "DIR", help_heading = "Design")]
    include_folders: Vec<PathBuf>,
    /// Define a macro
    #[arg(short = 'D', value_name = "NAME[=TEXT]", help_heading = "Design")]
    defines: Vec<String>,
    /// The value of every x, z and undriven net
    #[arg(long, value_name = "0|1", value_parser = ["0", "1"], hide_possible_values = true, help_heading = "Design")]
    x_as: Option<String>,
    /// Change a limit: width, depth, size, iterations or expansion
    #[arg(long = "limit", value_name = "NAME=N", value_parser = limit, help_heading = "Design")]
    limits: Vec<(SizeLimit, usize)>,
}

impl Reading {
    pub fn options(&self) -> Options {
        let mut limits = SizeLimits::default();
        self.limits
            .iter()
            .for_each(|&(limit, value)| limits.set(limit, value));
        Options {
            libraries: self.libraries.clone(),
            include_folders: self.include_folders.clone(),
            defines: self.defines.clone(),
            x_as: self.x_as.as_ref().map(|value| value == "1"),
            limits,
            ..Options::default()
        }
    }
}

#[derive(Args)]
pub(crate) struct Shared {
    /// The top module, if several could be
    #[arg(long, value_name = "MODULE", help_heading = "Design")]
    pub top: Option<String>,
    /// Set a parameter of the top module
    #[arg(long = "param", value_name = "NAME=VALUE", help_heading = "Design")]
    pub parameters: Vec<String>,
    #[command(flatten)]
    reading: Reading,
    /// Stop after this long, and show what is settled
    #[arg(long, value_name = "SECONDS", value_parser = seconds, help_heading = "Work")]
    pub timeout: Option<Duration>,
    /// How many threads to use [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024), help_heading = "Work")]
    pub threads: Option<u16>,
    /// The seed of random patterns
    #[arg(long, value_name = "N", default_value_t = 0, help_heading = "Work")]
    pub seed: u64,
}

impl Shared {
    pub fn options(&self) -> Options {
        Options {
            top: self.top.clone(),
            parameters: self.parameters.clone(),
            ..self.reading.options()
        }
    }
}

#[derive(Clone, Copy, Default, ValueEnum)]
pub(crate) enum EngineName {
    /// Every stage, until the question is settled
    #[default]
    Auto,
    /// The paper's procedure alone, which may not settle it
    Paper,
    /// The external solver alone
    External,
}

/// Options of the commands that solve.
#[derive(Args)]
pub(crate) struct Engines {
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
    #[arg(long, value_name = "FILE", value_parser = picture)]
    pub draw: Option<PathBuf>,
    /// Draw only this many gates back from an output [default: as many as stay readable]
    #[arg(long, value_name = "N", requires = "draw", value_parser = clap::value_parser!(u32).range(1..))]
    pub depth: Option<u32>,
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

fn picture(text: &str) -> Result<PathBuf, &'static str> {
    Medium::of_path(text.as_ref())
        .map(|_| text.into())
        .ok_or("end the name in .svg or .dot")
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    text.parse()
        .ok()
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())
        .ok_or("give a number of seconds, such as 10 or 0.5")
}

fn limit(text: &str) -> Result<(SizeLimit, usize), String> {
    let (name, value) = text
        .split_once('=')
        .ok_or("write it as in `size=100000000`")?;
    let limit = SizeLimit::ALL
        .into_iter()
        .find(|limit| limit.name() == name);
    let limit = limit.ok_or_else(|| {
        format!(
            "the limits are {}",
            crate::support::text::quoted_list(SizeLimit::ALL.map(SizeLimit::name))
        )
    })?;
    let value = value
        .replace('_', "")
        .parse()
        .ok()
        .filter(|value| (1..=limit.highest()).contains(value));
    Ok((
        limit,
        value.ok_or_else(|| format!("give a number from 1 to {}", limit.highest()))?,
    ))
}
