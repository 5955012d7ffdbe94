//! `gatesat convert` writes a design as a netlist, as a formula or as a picture.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::{Args, value_parser};
use serde::Serialize;

use crate::circuit::Circuit;
use crate::cli::console::{Console, Report, TextOutput};
use crate::cli::loading::load;
use crate::cli::options::DesignOptions;
use crate::cli::output::files::{protect_sources, save_picture};
use crate::cli::output::summary::{DesignJson, cut_notes, write_cut_notes};
use crate::cli::signals;
use crate::cli::status::{Failure, Status};
use crate::diagnostic::{Code, Error};
use crate::formats::{Format, write_cnf, write_netlist};
use crate::picture::{Medium, Scene};
use crate::query::{QuestionText, check_outputs_known};
use crate::source::{Sources, write_atomically};

#[derive(Args)]
pub(crate) struct Convert {
    #[command(flatten)]
    design: DesignOptions,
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
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(1..))]
    depth: Option<u32>,
}

impl Convert {
    pub fn run(&self, console: &mut Console) -> Result<Status, Failure> {
        let path = &self.destination;
        let kind = FileKind::of_path(path)?;
        self.check_options_fit(kind)?;

        let text = QuestionText {
            outputs: self.outputs.clone(),
            constraints: self.constraints.clone(),
            ..QuestionText::default()
        };
        let problem = load(&self.design, &text, console)?;
        let circuit = &problem.circuit;
        protect_sources(path, &console.sources)?;
        check_outputs_known(circuit)?;

        signals::catch();
        let mut omissions = Vec::new();
        match kind {
            FileKind::Netlist(format) => {
                write_atomically(path, |out| write_netlist(circuit, format, out))?;
            }
            FileKind::Cnf => {
                let assertions = problem.assertions()?;
                let nodes: Vec<_> = assertions.iter().map(|target| target.node).collect();
                write_atomically(path, |out| write_cnf(circuit, &nodes, out))?;
            }
            FileKind::Picture => {
                let mut scene = Scene::of_design(circuit);
                scene.captions.extend(cut_notes(circuit));
                omissions = save_picture(&scene, path, self.depth)?;
            }
        }

        let report = ConvertReport {
            circuit,
            path,
            omissions,
        };
        Ok(console.print(&report, Status::Yes))
    }

    /// Fails if an option means nothing for this kind of file.
    fn check_options_fit(&self, kind: FileKind) -> Result<(), Error> {
        if self.depth.is_some() && kind != FileKind::Picture {
            let error = Error::new(Code::BadArgument, "only a picture can be cut at a depth");
            return Err(error.with_help("drop `--depth`, or write a `.svg` file"));
        }

        let has_question = !self.constraints.is_empty() || !self.outputs.is_empty();
        if has_question && kind != FileKind::Cnf {
            let help = if kind == FileKind::Picture {
                "`gatesat solve --draw FILE` takes these options, and draws their cone"
            } else {
                "drop `--require` and `--output`, or write a `.cnf` file"
            };
            let error = Error::new(Code::BadArgument, "only CNF can hold a question");
            return Err(error.with_help(help));
        }
        Ok(())
    }
}

/// What the destination's extension asks for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum FileKind {
    Netlist(Format),
    Cnf,
    Picture,
}

impl FileKind {
    fn of_path(path: &Path) -> Result<Self, Error> {
        // Compressed files and Liberty can be read, but not written.
        let is_compressed = path
            .extension()
            .is_some_and(|extension| extension.eq_ignore_ascii_case("gz"));
        let format = Format::of_path(path);
        let writable = format.filter(|&format| format != Format::Liberty && !is_compressed);

        match writable {
            Some(Format::Cnf) => Ok(Self::Cnf),
            Some(format) => Ok(Self::Netlist(format)),
            None if Medium::of_path(path).is_some() => Ok(Self::Picture),
            None => {
                let message = format!("`{}` does not name a format to write", path.display());
                Err(Error::new(Code::BadArgument, message)
                    .with_help("end it in .v, .aig, .aag, .blif, .bench, .cnf, .svg or .dot"))
            }
        }
    }
}

struct ConvertReport<'a> {
    circuit: &'a Circuit,
    path: &'a Path,
    /// A sentence for each thing that a picture leaves out.
    omissions: Vec<String>,
}

#[derive(Serialize)]
struct ConvertJson<'a> {
    #[serde(flatten)]
    design: DesignJson<'a>,
    file: String,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    omissions: &'a Vec<String>,
}

impl Report for ConvertReport<'_> {
    fn json(&self, _: &Sources) -> impl Serialize {
        ConvertJson {
            design: DesignJson::new(self.circuit),
            file: self.path.display().to_string(),
            omissions: &self.omissions,
        }
    }

    fn write_text(&self, out: &mut TextOutput) -> io::Result<()> {
        write_cut_notes(self.circuit, out)?;
        for omission in &self.omissions {
            writeln!(out, "{omission}")?;
        }
        Ok(())
    }
}
