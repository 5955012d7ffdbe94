//! The command line: arguments in, text or JSON out, and an exit status.

mod arguments;
mod commands;
mod console;
mod drawing;
mod evidence;
mod loading;
mod running;
mod show;

use std::ffi::OsString;
use std::io::{IsTerminal, Write};
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use self::arguments::{Arguments, Command, Reading};
use self::commands::{check, convert, count, equiv, eval, man, prove, solve, stats};
use self::console::{Console, Failure, Report, Status};
use crate::diagnostic::Code;
use crate::support::text::columns;

/// Runs the `gatesat` program. This is for its `main` alone, and no part of the library's API.
#[doc(hidden)]
pub fn run(arguments: Vec<OsString>) -> ExitCode {
    match Arguments::try_parse_from(&arguments) {
        Ok(Arguments { command, display }) => {
            let mut console = Console::new(&display);
            let outcome = console
                .set_policy(&display)
                .and_then(|()| dispatch(command, &mut console));
            console.finish(outcome)
        }
        Err(error) => console::usage_error(&error, &arguments),
    }
    .into()
}

fn dispatch(command: Command, console: &mut Console) -> Result<Status, Failure> {
    match command {
        Command::Check(arguments) => check::run(&arguments, console),
        Command::Solve(arguments) => solve::run(&arguments, console),
        Command::Prove(arguments) => prove::run(&arguments, console),
        Command::Equiv(arguments) => equiv::run(&arguments, console),
        Command::Count(arguments) => count::run(&arguments, console),
        Command::Eval(arguments) => eval::run(&arguments, console),
        Command::Stats(arguments) => stats::run(&arguments, console),
        Command::Convert(arguments) => convert::run(&arguments, console),
        Command::Explain { code, all } => explain(code.as_deref(), all, console),
        Command::Lsp { reading, stdio: _ } => Ok(serve(&reading, console)),
        Command::Man => console.print(
            &Plain {
                text: man::page(Arguments::command()),
            },
            Status::Yes,
        ),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "gatesat", &mut script);
            console.print(
                &Plain {
                    text: String::from_utf8_lossy(&script).into(),
                },
                Status::Yes,
            )
        }
    }
}

fn serve(reading: &Reading, console: &Console) -> Status {
    if std::io::stdin().is_terminal() {
        let _ = writeln!(
            std::io::stderr(),
            "An editor starts this command, and talks to it. Ctrl-C ends it."
        );
    }
    if crate::lsp::serve(reading.options(), console.policy.clone()) {
        Status::Yes
    } else {
        Status::No
    }
}

#[derive(serde::Serialize)]
struct Plain {
    text: String,
}

impl Report for Plain {
    fn write_text(&self, out: &mut dyn Write, _: &Console) -> std::io::Result<()> {
        out.write_all(self.text.as_bytes())
    }
}

fn explain(code: Option<&str>, all: bool, console: &mut Console) -> Result<Status, Failure> {
    let text = match code {
        Some(name) => Code::from_name(name)?.explanation(),
        None if all => Code::manual(),
        None => columns(
            "",
            &Code::ALL
                .iter()
                .map(|code| vec![code.name().into(), code.summary().into()])
                .collect::<Vec<_>>(),
        ),
    };
    console.print(&Plain { text }, Status::Yes)
}
