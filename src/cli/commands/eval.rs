//! `gatesat eval`

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use serde::Serialize;
use serde_json::Value;

use crate::circuit::{Bus, Circuit};
use crate::cli::console::{Console, Report, TextOutput};
use crate::cli::loading;
use crate::cli::options::DesignOptions;
use crate::cli::show::{About, bus_lines};
use crate::cli::status::{Failure, Status};
use crate::diagnostic::{Code, Error};
use crate::query::{PartialAssignment, QuestionText, TruthTable, Values, check_outputs_known};
use crate::source::{SourceFile, read_bytes};
use crate::support::text::{columns, printable, quoted_list};

#[derive(clap::Args)]
pub(crate) struct Eval {
    #[command(flatten)]
    files: DesignOptions,
    /// Give an input, or a bit of one, a value: 12, 0xC, 0b1100 or 4'hC. Others are 0
    #[arg(long = "set", value_name = "PORT=VALUE")]
    settings: Vec<String>,
    /// Take the inputs from a saved JSON result: its counterexample, or its first witness or solution
    #[arg(long, value_name = "FILE")]
    from: Option<PathBuf>,
    /// With --from, take the witness of this output
    #[arg(long, value_name = "NAME", requires = "from")]
    witness: Option<String>,
    /// Print the truth table over the inputs that are not set
    #[arg(long)]
    table: bool,
}

#[derive(Serialize)]
struct Evaluated<'a> {
    #[serde(flatten)]
    about: About,
    inputs: Values,
    outputs: Values,
    #[serde(skip)]
    text: (&'a Circuit, &'a PartialAssignment),
}

impl Report for Evaluated<'_> {
    fn json(&self, _: &crate::source::Sources) -> impl Serialize {
        self
    }

    fn write_text(&self, out: &mut TextOutput) -> io::Result<()> {
        let (circuit, setting) = self.text;
        let values = circuit.arena.evaluate(&[setting.filled_with_zeros()]);
        write!(
            out,
            "{}",
            columns(
                "",
                &bus_lines(&circuit.outputs, |node| values[node.index()] & 1 == 1)
            )
        )?;
        let is_unset = |bus: &Bus| {
            bus.bits.iter().any(|bit| {
                setting
                    .get(circuit.position(bit.node(&circuit.inputs)))
                    .is_none()
            })
        };
        let unset: Vec<_> = Bus::group(&circuit.inputs)
            .into_iter()
            .filter(is_unset)
            .map(|bus| bus.name)
            .collect();
        if !unset.is_empty() {
            writeln!(
                out,
                "\nTaken as 0 where not set: {}.",
                printable(&quoted_list(unset))
            )?;
        }
        self.about.write_note(out)
    }
}

#[derive(Serialize)]
#[serde(bound = "")]
struct Table<'a, I: Iterator<Item = [Values; 2]> + Clone> {
    #[serde(flatten)]
    about: About,
    #[serde(serialize_with = "rows")]
    table: I,
    #[serde(skip)]
    circuit: &'a Circuit,
}

fn rows<S: serde::Serializer>(
    rows: &(impl Iterator<Item = [Values; 2]> + Clone),
    serializer: S,
) -> Result<S::Ok, S::Error> {
    #[derive(Serialize)]
    struct Row {
        inputs: Values,
        outputs: Values,
    }
    serializer.collect_seq(
        rows.clone()
            .map(|[inputs, outputs]| Row { inputs, outputs }),
    )
}

impl<I: Iterator<Item = [Values; 2]> + Clone> Report for Table<'_, I> {
    fn json(&self, _: &crate::source::Sources) -> impl Serialize {
        self
    }

    fn write_text(&self, out: &mut TextOutput) -> io::Result<()> {
        let names = [&self.circuit.inputs, &self.circuit.outputs].map(|ports| {
            ports
                .iter()
                .map(|port| (printable(&port.name), port.nodes.len()))
                .collect::<Vec<_>>()
        });
        let mut line = |cells: [Vec<&str>; 2]| {
            let padded = |(cell, (name, width)): (&&str, &(std::borrow::Cow<str>, usize))| {
                format!("{cell:0$}", name.chars().count().max(*width).min(1000))
            };
            let [inputs, outputs] = [0, 1].map(|side| {
                cells[side]
                    .iter()
                    .zip(&names[side])
                    .map(padded)
                    .collect::<Vec<_>>()
                    .join(" ")
            });
            writeln!(out, "{inputs} : {}", outputs.trim_end())
        };
        line([0, 1].map(|side| names[side].iter().map(|(name, _)| &**name).collect()))?;
        self.table.clone().try_for_each(|row| {
            line([0, 1].map(|side| row[side].iter().map(|(_, bits)| bits).collect()))
        })?;
        self.about.write_note(out)
    }
}

/// The ports and values of a saved result.
fn saved_inputs(path: &Path, output: Option<&str>) -> Result<Vec<(String, String)>, Error> {
    let refuse = |problem: String| {
        Error::new(Code::BadArgument, format!("`{}` {problem}", path.display())).with_help(
            "save a result of `solve`, `prove`, `equiv` or `count --list` with `--format json`",
        )
    };
    let document: Value =
        serde_json::from_str(&SourceFile::from_bytes(path, read_bytes(path)?)?.text)
            .map_err(|cause| refuse(format!("is not JSON: {cause}")))?;
    if document["schema"] != 1 {
        return Err(refuse(
            "is not a result that this version of gatesat wrote".into(),
        ));
    }
    let entries = document["outputs"]
        .as_array()
        .into_iter()
        .flatten()
        .filter(|entry| output.is_none_or(|name| entry["name"] == name));
    let whole = [
        &document["counterexample"],
        &document["solutions"][0],
        &document["inputs"],
    ]
    .into_iter()
    .filter(|_| output.is_none());
    let found = whole
        .chain(entries.flat_map(|entry| [&entry["witness"], &entry["counterexample"]]))
        .find_map(Value::as_object);
    let found = found.ok_or_else(|| {
        refuse(
            output.map_or("holds no witness or counterexample".into(), |name| {
                format!("holds no witness for `{name}`")
            }),
        )
    })?;
    let setting = |(name, value): (&String, &Value)| {
        let bits = value
            .as_str()
            .ok_or_else(|| refuse(format!("has no string of bits for `{name}`")))?;
        Ok((name.clone(), format!("'b{bits}")))
    };
    found.iter().map(setting).collect()
}

pub(crate) fn run(arguments: &Eval, console: &mut Console) -> Result<Status, Failure> {
    let circuit = &loading::load(&arguments.files, &QuestionText::default(), console)?.circuit;
    check_outputs_known(circuit)?;
    let mut settings = arguments
        .from
        .as_ref()
        .map(|path| saved_inputs(path, arguments.witness.as_deref()))
        .transpose()?
        .unwrap_or_default();
    for setting in &arguments.settings {
        // A name may hold a `=`, and a value cannot.
        let (name, value) = setting.rsplit_once('=').ok_or_else(|| {
            Error::new(Code::BadArgument, format!("`--set {setting}` has no value"))
                .with_help("write it as in `--set a=5`")
        })?;
        settings.push((name.into(), value.into()));
    }
    let (setting, about) = (
        PartialAssignment::parse(
            circuit,
            settings
                .iter()
                .map(|(name, value)| (name.as_str(), value.as_str())),
        )?,
        About::new(circuit),
    );
    if arguments.table {
        return Ok(console.print(
            &Table {
                about,
                table: TruthTable::new(circuit, &setting)?
                    .rows()
                    .map(|row| [row.inputs, row.outputs]),
                circuit,
            },
            Status::Yes,
        ));
    }
    let pattern = setting.filled_with_zeros();
    Ok(console.print(
        &Evaluated {
            about,
            inputs: Values::of_inputs(circuit, &pattern),
            outputs: Values::of_outputs(circuit, &pattern),
            text: (circuit, &setting),
        },
        Status::Yes,
    ))
}

impl Eval {
    pub fn run(&self, console: &mut Console) -> Result<Status, Failure> {
        run(self, console)
    }
}
