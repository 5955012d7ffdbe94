//! What the program does with arguments that start no command: a mistake, `--help` or `--version`.

use std::ffi::OsString;
use std::io::{self, Write};

use clap::ColorChoice;

use super::console::{Appearance, Console};
use super::options::OutputFormat;
use super::status::Status;
use crate::diagnostic::{Code, Error};
use crate::support::text::printable;

/// Prints clap's help, version or error. An error is JSON too, if the arguments ask for that.
pub(super) fn report(error: &clap::Error, arguments: &[OsString]) -> Status {
    let is_mistake = error.use_stderr();
    if is_mistake && asks_for_json(arguments) {
        return report_as_json(error);
    }

    // Without any arguments, the mistake is answered by the help.
    let text = error.to_string();
    if let Some(complaint) = text.strip_prefix("error: ") {
        let lines: Vec<_> = complaint.lines().map(printable).collect();
        let _ = writeln!(
            io::stderr(),
            "error[{}]: {}",
            Code::BadArgument.name(),
            lines.join("\n")
        );
    } else {
        let _ = error.print();
    }

    if is_mistake {
        Status::NotAsked
    } else {
        Status::Yes
    }
}

/// The arguments did not parse, so the option has to be looked for by hand.
fn asks_for_json(arguments: &[OsString]) -> bool {
    arguments
        .windows(2)
        .any(|pair| (pair[0] == "--format" && pair[1] == "json") || pair[1] == "--format=json")
}

fn report_as_json(error: &clap::Error) -> Status {
    let text = error.to_string();
    let first_paragraph: Vec<&str> = text
        .trim_start_matches("error: ")
        .lines()
        .take_while(|line| !line.is_empty())
        .map(str::trim)
        .collect();
    let error = Error::new(Code::BadArgument, first_paragraph.join(" "))
        .with_help("`--help` lists the options");

    let console = Console::new(Appearance {
        format: OutputFormat::Json,
        color: ColorChoice::default(),
    });
    console.finish(Err(error.into()))
}
