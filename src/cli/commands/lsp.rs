//! `gatesat lsp` starts the language server.

use std::io::{self, IsTerminal, Write};

use clap::Args;

use crate::cli::console::Console;
use crate::cli::options::ReadingOptions;
use crate::cli::status::Status;
use crate::lsp::serve;

#[derive(Args)]
pub(crate) struct Lsp {
    #[command(flatten)]
    reading: ReadingOptions,
    /// Some editors add this by themselves
    #[arg(long, hide = true)]
    stdio: bool,
}

impl Lsp {
    pub fn run(&self, console: &Console) -> Status {
        // Someone who types the command would otherwise see it hang.
        if io::stdin().is_terminal() {
            let _ = writeln!(
                io::stderr(),
                "An editor starts this command, and talks to it. Ctrl-C ends it."
            );
        }

        let ended_cleanly = serve(self.reading.load_options(), console.policy.clone());
        if ended_cleanly {
            Status::Yes
        } else {
            Status::No
        }
    }
}
