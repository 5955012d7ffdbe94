//! The command line: arguments in, text or JSON out, and an exit status.
//!
//! `command_line` parses the arguments, and starts one of the `commands`. A command uses `loading`
//! to read its design, `strategy` and `progress` to run a query on it, and hands a report of the
//! result to the `console`. The `options` and the pieces of `output` that several commands share
//! know nothing of any one command.

mod command_line;
mod commands;
mod console;
mod loading;
mod options;
mod output;
mod progress;
mod signals;
mod status;
mod strategy;
mod usage;

use std::ffi::OsString;
use std::process::ExitCode;

use clap::Parser;

use self::command_line::CommandLine;

/// Runs the `gatesat` program. This is for its `main` alone, and no part of the library's API.
#[doc(hidden)]
pub fn run(arguments: Vec<OsString>) -> ExitCode {
    let status = match CommandLine::try_parse_from(&arguments) {
        Ok(command_line) => command_line.run(),
        Err(error) => usage::report(&error, &arguments),
    };
    status.into()
}
