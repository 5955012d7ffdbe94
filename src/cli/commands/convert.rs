//! `gatesat convert`

use std::io::{self, Write};
use std::path::PathBuf;

use serde::Serialize;

use crate::cli::console::{Console, Report, TextOutput};
use crate::cli::drawing;
use crate::cli::loading;
use crate::cli::options::DesignOptions;
use crate::cli::show::About;
use crate::cli::status::{Failure, Status};
use crate::diagnostic::{Code, Error};
use crate::formats::{Format, write_cnf, write_netlist};
use crate::picture::Medium;
use crate::query::{QuestionText, check_outputs_known};
use crate::source::write_atomically;

#[derive(clap::Args)]
pub(crate) struct Convert {
    #[command(flatten)]
    files: DesignOptions,
    /// The file to write: .v, .aig, .aag, .blif, .bench, .cnf, .svg or .dot
    #[arg(short = 'o', value_name = "OUT")]
    destination: PathBuf,
    /// For CNF: assert this expression, and not that every output is 1
    #[arg(long = "require", value_name = "EXPR", allow_hyphen_values = true)]
    constraints: Vec<String>,
    /// For CNF: assert that this output, bit or inner net is 1, and not every output
    #[arg(long = "output", value_name = "NAME")]
    outputs: Vec<String>,
    /// For a picture: draw only this many gates back from an output [default: as many as stay readable]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    depth: Option<u32>,
}

#[derive(Serialize)]
struct Written {
    #[serde(flatten)]
    about: About,
    file: String,
    /// What a picture leaves out.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    omissions: Vec<String>,
}

impl Report for Written {
    fn json(&self, _: &crate::source::Sources) -> impl Serialize {
        self
    }

    fn write_text(&self, out: &mut TextOutput) -> io::Result<()> {
        self.about.write_note(out)?;
        self.omissions
            .iter()
            .try_for_each(|omission| writeln!(out, "{omission}"))
    }
}

pub(crate) fn run(
    Convert {
        files,
        destination,
        constraints,
        outputs,
        depth,
    }: &Convert,
    console: &mut Console,
) -> Result<Status, Failure> {
    let refuse = |message: String, help: &str| {
        Failure::from(Error::new(Code::BadArgument, message).with_help(help))
    };
    let is_packed = destination
        .extension()
        .is_some_and(|extension| extension.eq_ignore_ascii_case("gz"));
    let format =
        Format::of_path(destination).filter(|&format| format != Format::Liberty && !is_packed);
    if format.is_none() && Medium::of_path(destination).is_none() {
        return Err(refuse(
            format!(
                "`{}` does not name a format to write",
                destination.display()
            ),
            "end it in .v, .aig, .aag, .blif, .bench, .cnf, .svg or .dot",
        ));
    }
    if format.is_some() && depth.is_some() {
        return Err(refuse(
            "only a picture can be cut at a depth".into(),
            "drop `--depth`, or write a `.svg` file",
        ));
    }
    if format != Some(Format::Cnf) && constraints.len() + outputs.len() > 0 {
        return Err(refuse(
            "only CNF can hold a question".into(),
            match format {
                Some(_) => "drop `--require` and `--output`, or write a `.cnf` file",
                None => "`gatesat solve --draw FILE` takes these options, and draws their cone",
            },
        ));
    }
    let problem = loading::load(
        files,
        &QuestionText {
            outputs: outputs.clone(),
            constraints: constraints.clone(),
            claims: Vec::new(),
        },
        console,
    )?;
    crate::cli::output::files::protect_sources(destination, &console.sources)?;
    let circuit = &problem.circuit;
    check_outputs_known(circuit)?;
    let mut omissions = Vec::new();
    match format {
        Some(Format::Cnf) => {
            let asserted: Vec<_> = problem
                .assertions()?
                .iter()
                .map(|target| target.node)
                .collect();
            write_atomically(destination, |out| write_cnf(circuit, &asserted, out))?;
        }
        Some(format) => write_atomically(destination, |out| write_netlist(circuit, format, out))?,
        None => omissions = drawing::save(&drawing::design(circuit), destination, *depth)?,
    }
    let file = destination.display().to_string();
    Ok(console.print(
        &Written {
            about: About::new(circuit),
            file,
            omissions,
        },
        Status::Yes,
    ))
}

impl Convert {
    pub fn run(&self, console: &mut Console) -> Result<Status, Failure> {
        run(self, console)
    }
}
