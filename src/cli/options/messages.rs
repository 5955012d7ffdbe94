//! The options that choose how results and diagnostics are shown. Every command takes them.

use clap::{Args, ColorChoice, ValueEnum};

use crate::diagnostic::{Code, Error, Policy};

/// The values of `--format`.
#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub(crate) enum OutputFormat {
    #[default]
    Human,
    Short,
    Json,
}

/// The options under the heading "Messages".
#[derive(Args)]
#[command(next_help_heading = "Messages")]
pub(crate) struct MessageOptions {
    /// The form of results and diagnostics
    #[arg(long, global = true, value_enum, default_value_t)]
    pub format: OutputFormat,
    /// When to use colour
    #[arg(long, global = true, value_enum, value_name = "WHEN", default_value_t)]
    pub color: ColorChoice,
    /// Do not show this warning
    #[arg(long, global = true, value_name = "CODE", value_delimiter = ',')]
    pub allow: Vec<String>,
    /// Treat this warning as an error
    #[arg(long, global = true, value_name = "CODE", value_delimiter = ',')]
    pub deny: Vec<String>,
    /// Treat every warning as an error
    #[arg(long, global = true)]
    pub deny_warnings: bool,
    /// Also show the warnings that correct designs often get
    #[arg(long, global = true)]
    pub pedantic: bool,
    /// Do not fold many diagnostics of one kind into a count
    #[arg(long, global = true)]
    pub all_diagnostics: bool,
    /// Show where the time went
    #[arg(long, global = true)]
    pub stats: bool,
}

impl MessageOptions {
    /// Fails if `--allow` or `--deny` names a code that does not exist.
    pub fn policy(&self) -> Result<Policy, Error> {
        Ok(Policy {
            allowed: parse_codes(&self.allow)?,
            denied: parse_codes(&self.deny)?,
            deny_warnings: self.deny_warnings,
            unfolded: self.all_diagnostics,
            pedantic: self.pedantic,
        })
    }
}

fn parse_codes(names: &[String]) -> Result<Vec<Code>, Error> {
    names.iter().map(|name| Code::from_name(name)).collect()
}
