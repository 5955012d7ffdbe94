//! The options that say which design to read, how to read it, and how much work to spend on it.

use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, value_parser};

use crate::diagnostic::{SizeLimit, SizeLimits};
use crate::engine::Settings;
use crate::load::LoadOptions;
use crate::support::text::quoted_list;

/// The files and options of a command that works on one design.
#[derive(Args)]
pub(crate) struct DesignOptions {
    /// Verilog, BLIF, BENCH or AIGER; `-` is standard input
    #[arg(required = true, value_name = "FILE", help_heading = None)]
    pub files: Vec<PathBuf>,
    #[command(flatten)]
    pub common: CommonOptions,
}

/// The options of every command that loads a design, or two.
#[derive(Args)]
pub(crate) struct CommonOptions {
    /// The top module, if several could be
    #[arg(long, value_name = "MODULE", help_heading = "Design")]
    pub top: Option<String>,
    /// Set a parameter of the top module
    #[arg(long = "param", value_name = "NAME=VALUE", help_heading = "Design")]
    pub parameters: Vec<String>,
    #[command(flatten)]
    reading: ReadingOptions,
    /// Stop after this long, and show what is settled
    #[arg(long, value_name = "SECONDS", value_parser = parse_seconds, help_heading = "Work")]
    pub timeout: Option<Duration>,
    /// How many threads to use [default: one for each core]
    #[arg(long, value_name = "N", help_heading = "Work")]
    #[arg(value_parser = value_parser!(u16).range(1..=1024))]
    pub threads: Option<u16>,
    /// The seed of random patterns
    #[arg(long, value_name = "N", default_value_t = 0, help_heading = "Work")]
    pub seed: u64,
}

impl CommonOptions {
    pub fn thread_count(&self) -> usize {
        self.threads.map_or_else(Settings::all_cores, usize::from)
    }

    pub fn load_options(&self) -> LoadOptions {
        LoadOptions {
            top: self.top.clone(),
            parameters: self.parameters.clone(),
            ..self.reading.load_options()
        }
    }
}

/// How to read a design, whichever of its modules is the top. The language server takes these too.
#[derive(Args)]
pub(crate) struct ReadingOptions {
    /// Cell definitions, as Liberty or Verilog
    #[arg(long = "lib", value_name = "FILE", help_heading = "Design")]
    libraries: Vec<PathBuf>,
    /// Leave this module's inside out: its outputs are free, and `equiv` compares its inputs
    #[arg(long = "black-box", value_name = "MODULE", help_heading = "Design")]
    black_boxes: Vec<String>,

    /// A folder to look in for included files
    #[arg(short = 'I', value_name = "DIR", help_heading = "Design")]
    include_folders: Vec<PathBuf>,
    /// Define a macro
    #[arg(short = 'D', value_name = "NAME[=TEXT]", help_heading = "Design")]
    defines: Vec<String>,
    /// The value of every x, z and undriven net
    #[arg(long, value_name = "0|1", help_heading = "Design")]
    #[arg(value_parser = ["0", "1"], hide_possible_values = true)]
    x_as: Option<String>,
    /// Change a limit: width, depth, size, iterations or expansion
    #[arg(long = "limit", value_name = "NAME=N", help_heading = "Design")]
    #[arg(value_parser = parse_limit)]
    limits: Vec<LimitSetting>,
}

impl ReadingOptions {
    pub fn load_options(&self) -> LoadOptions {
        let mut limits = SizeLimits::default();
        for setting in &self.limits {
            limits.set(setting.limit, setting.value);
        }

        LoadOptions {
            libraries: self.libraries.clone(),
            black_boxes: self.black_boxes.clone(),
            include_folders: self.include_folders.clone(),
            defines: self.defines.clone(),
            x_as: self.x_as.as_ref().map(|value| value == "1"),
            limits,
            ..LoadOptions::default()
        }
    }
}

/// One `--limit NAME=N`.
#[derive(Clone, Copy)]
struct LimitSetting {
    limit: SizeLimit,
    value: usize,
}

fn parse_limit(text: &str) -> Result<LimitSetting, String> {
    let Some((name, digits)) = text.split_once('=') else {
        return Err("write it as in `size=100000000`".into());
    };

    let mut limits = SizeLimit::ALL.into_iter();
    let Some(limit) = limits.find(|limit| limit.name() == name) else {
        let names = quoted_list(SizeLimit::ALL.map(SizeLimit::name));
        return Err(format!("the limits are {names}"));
    };

    match digits.replace('_', "").parse() {
        Ok(value) if (1..=limit.highest()).contains(&value) => Ok(LimitSetting { limit, value }),
        _ => Err(format!("give a number from 1 to {}", limit.highest())),
    }
}

fn parse_seconds(text: &str) -> Result<Duration, &'static str> {
    text.parse()
        .ok()
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())
        .ok_or("give a number of seconds, such as 10 or 0.5")
}
