//! `gatesat completions` prints a shell's completion script.

use clap::{Args, Command};
use clap_complete::Shell;

use crate::cli::console::Console;
use crate::cli::output::plain::PlainText;
use crate::cli::status::Status;

#[derive(Args)]
pub(crate) struct Completions {
    /// The shell
    shell: Shell,
}

impl Completions {
    /// `program` is clap's description of the whole command line.
    pub fn run(&self, mut program: Command, console: &mut Console) -> Status {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut program, "gatesat", &mut script);

        let text = String::from_utf8_lossy(&script).into();
        console.print(&PlainText { text }, Status::Yes)
    }
}
