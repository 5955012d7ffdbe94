//! `gatesat convert`

use std::io::{self, Write};
use std::path::PathBuf;

use serde::Serialize;

use super::arguments::Files;
use super::console::{Console, Failure, Report, Status};
use super::show::About;
use crate::diagnostic::Code;
use crate::error::Error;
use crate::formats::{Format, write_cnf, write_netlist};
use crate::query::{Target, Wording};
use crate::source::write_atomically;

#[derive(clap::Args)]
pub(super) struct Convert {
    #[command(flatten)]
    files: Files,
    /// The file to write: .v, .aig, .aag, .blif, .bench or .cnf
    #[arg(short = 'o', value_name = "OUT")]
    destination: PathBuf,
    /// For CNF: assert this expression, and not that every output is 1
    #[arg(long = "require", value_name = "EXPR", allow_hyphen_values = true)]
    constraints: Vec<String>,
    /// For CNF: assert that this output, bit or inner net is 1, and not every output
    #[arg(long = "output", value_name = "NAME")]
    outputs: Vec<String>,
}

#[derive(Serialize)]
struct Written {
    #[serde(flatten)]
    about: About,
    file: String,
}

impl Report for Written {
    fn write_text(&self, out: &mut dyn Write, _: &Console) -> io::Result<()> {
        self.about.write_note(out)
    }
}

pub(super) fn run(
    Convert { files, destination, constraints, outputs }: &Convert,
    console: &mut Console,
) -> Result<Status, Failure> {
    let refuse = |message: String, help: &str| Failure::from(Error::new(Code::BadArgument, message).with_help(help));
    let is_packed = destination.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("gz"));
    let Some(format) = Format::of_path(destination).filter(|&format| format != Format::Liberty && !is_packed) else {
        return Err(refuse(
            format!("`{}` does not name a format to write", destination.display()),
            "end it in .v, .aig, .aag, .blif, .bench or .cnf",
        ));
    };
    if format != Format::Cnf && constraints.len() + outputs.len() > 0 {
        return Err(refuse(
            "only CNF can hold a question".into(),
            "drop `--require` and `--output`, or write a `.cnf` file",
        ));
    }
    let subject = console
        .load(files, &Wording { outputs: outputs.clone(), constraints: constraints.clone(), claims: Vec::new() })?;
    console.protect_sources(destination)?;
    let circuit = &subject.circuit;
    Target::check_known(&Target::all(circuit))?;
    if format == Format::Cnf {
        let asserted: Vec<_> = subject.assertions()?.iter().map(|target| target.node).collect();
        write_atomically(destination, |out| write_cnf(circuit, &asserted, out))?;
    } else {
        write_atomically(destination, |out| write_netlist(circuit, format, out))?;
    }
    console.print(&Written { about: About::new(circuit), file: destination.display().to_string() }, Status::Yes)
}
