//! `gatesat explain` prints the catalogue's entry for a diagnostic code, or lists the codes.

use clap::Args;

use crate::cli::console::Console;
use crate::cli::output::plain::PlainText;
use crate::cli::status::{Failure, Status};
use crate::diagnostic::Code;
use crate::support::text::columns;

#[derive(Args)]
pub(crate) struct Explain {
    /// A code, such as `undriven-net`
    code: Option<String>,
    /// Explain every code
    #[arg(long, conflicts_with = "code")]
    all: bool,
}

impl Explain {
    pub fn run(&self, console: &mut Console) -> Result<Status, Failure> {
        let text = match &self.code {
            Some(name) => Code::from_name(name)?.explanation(),
            None if self.all => Code::manual(),
            None => list_of_codes(),
        };
        Ok(console.print(&PlainText { text }, Status::Yes))
    }
}

fn list_of_codes() -> String {
    let lines: Vec<Vec<String>> = Code::ALL
        .iter()
        .map(|code| vec![code.name().into(), code.summary().into()])
        .collect();
    columns("", &lines)
}
