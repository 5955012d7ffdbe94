//! `gatesat equiv`

use std::io::{self, Write};
use std::path::PathBuf;

use serde::Serialize;

use crate::circuit::{Answer, Bus, Circuit, PortBit};
use crate::cli::console::{Console, Report, TextOutput};
use crate::cli::loading;
use crate::cli::options::{CommonOptions, SolverOptions};
use crate::cli::show::{About, Decision, bus_bits, number, write_inputs, write_optional};
use crate::cli::status::{Failure, Status};
use crate::cli::{drawing, evidence, progress, strategy};
use crate::diagnostic::{Code, Error, Located, TextRange};
use crate::formats::Replay;
use crate::query::{
    Comparison, Difference, EquivOptions, Matching, Problem, QuestionText, Side, Values, equiv,
};
use crate::source::Sources;
use crate::support::text::{columns, counted, printable, shortened};

const MOST_BUSES: usize = 12;

#[derive(clap::Args)]
pub(crate) struct Equiv {
    /// The first design
    left: PathBuf,
    /// The second design; leave it out if both are modules of LEFT
    right: Option<PathBuf>,
    /// Another file of the first design
    #[arg(long = "left-file", value_name = "FILE")]
    left_files: Vec<PathBuf>,
    /// Another file of the second design
    #[arg(long = "right-file", value_name = "FILE")]
    right_files: Vec<PathBuf>,
    /// The first design's top module
    #[arg(long, value_name = "MODULE")]
    left_top: Option<String>,
    /// The second design's top module
    #[arg(long, value_name = "MODULE")]
    right_top: Option<String>,
    /// How ports are paired
    #[arg(long = "match", value_parser = ["name", "position"], default_value = "name", value_name = "HOW")]
    matching: String,
    /// Settle every output, and do not stop at the first difference
    #[arg(long)]
    all_outputs: bool,
    #[command(flatten)]
    engines: SolverOptions,
    #[command(flatten)]
    shared: CommonOptions,
}

#[derive(Serialize)]
struct Compared<'a> {
    left: About,
    right: About,
    #[serde(flatten)]
    decision: Decision,
    #[serde(rename = "match")]
    matching: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    counterexample: Option<Values>,
    differing: Vec<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    outputs: Option<Vec<Output<'a>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    why: Option<Located>,
    #[serde(skip_serializing_if = "Option::is_none")]
    trace: Option<&'a String>,
    #[serde(skip)]
    text: ([&'a Circuit; 2], &'a Comparison, Option<String>),
}

#[derive(Serialize)]
struct Output<'a> {
    name: &'a str,
    #[serde(flatten)]
    decision: Decision,
    #[serde(skip_serializing_if = "Option::is_none")]
    counterexample: Option<Values>,
}

/// Where the bit is driven, and that line.
fn driver(design: &Circuit, bit: PortBit, sources: &Sources) -> String {
    let Some(place) = sources.place(design.outputs[bit.port].drivers[bit.position]) else {
        return String::new();
    };
    let file = &sources[place.file];
    let line = file.text[file.line_range(file.line_of(place.range.start))]
        .trim()
        .replace('\t', " ");
    printable(&format!(
        "{}   {}",
        TextRange::new(&place, sources),
        shortened(&line, 80)
    ))
    .into()
}

impl Compared<'_> {
    fn write_difference(
        &self,
        difference: &Difference,
        sources: &Sources,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let (designs, comparison, _) = self.text;
        let values = [0, 1].map(|side| {
            designs[side]
                .arena
                .evaluate(std::slice::from_ref(&difference.patterns[Side::BOTH[side]]))
        });
        writeln!(out, "\nWith the inputs")?;
        write_inputs(designs[0], |node| values[0][node.index()] & 1 == 1, out)?;
        let buses = designs.map(|design| Bus::group(&design.outputs));
        let bus_of = [0, 1].map(|side| {
            buses[side]
                .iter()
                .enumerate()
                .flat_map(|(at, bus)| bus.bits.iter().map(move |&bit| (bit, at)))
                .collect::<rustc_hash::FxHashMap<_, _>>()
        });
        let mut seen = rustc_hash::FxHashSet::default();
        let pairs = comparison.differing_pairs();
        let firsts: Vec<_> = pairs
            .filter(|pair| {
                seen.insert(
                    [0, 1].map(|side| pair.bits[Side::BOTH[side]].map(|bit| bus_of[side][&bit])),
                )
            })
            .collect();
        for pair in firsts.iter().take(MOST_BUSES) {
            let line = |side: usize| {
                let found =
                    pair.bits[Side::BOTH[side]].map_or(vec!["(none)".into(), "0".into()], |bit| {
                        let bus = &buses[side][bus_of[side][&bit]];
                        let value = number(&bus_bits(bus, &designs[side].outputs, |node| {
                            values[side][node.index()] & 1 == 1
                        }));
                        vec![
                            printable(&bus.name).into(),
                            value,
                            driver(designs[side], bit, sources),
                        ]
                    });
                [vec![["left", "right"][side].to_owned()], found].concat()
            };
            write!(
                out,
                "`{}` differs\n{}",
                printable(&pair.name),
                columns("  ", &[line(0), line(1)])
            )?;
        }
        if firsts.len() > MOST_BUSES {
            writeln!(
                out,
                "and so do {}",
                counted(firsts.len() - MOST_BUSES, "more output")
            )
        } else {
            Ok(())
        }
    }
}

impl Report for Compared<'_> {
    fn json(&self, _: &crate::source::Sources) -> impl Serialize {
        self
    }

    fn write_text(&self, out: &mut TextOutput) -> io::Result<()> {
        let (_, comparison, ref footer) = self.text;
        write_optional(self.trace, "", "\n", out)?;
        writeln!(
            out,
            "left    {}\nright   {}",
            self.left.size, self.right.size
        )?;
        self.left.write_note(out)?;
        let (equal, all) = (
            comparison
                .outputs
                .iter()
                .filter(|pair| pair.outcome.answer == Answer::Unsatisfiable)
                .count(),
            counted(comparison.outputs.len(), "output bit"),
        );
        let summary = match comparison.outcome.answer {
            Answer::Unsatisfiable => format!("{all}, matched by {}", self.matching),
            Answer::Satisfiable(_) => format!(
                "{} of {all}, matched by {}",
                self.differing.len(),
                self.matching
            ),
            Answer::Unknown(_) => format!("{equal} of {all} proved equal"),
        };
        writeln!(out)?;
        self.decision.write(&summary, out)?;
        comparison
            .difference
            .iter()
            .try_for_each(|difference| self.write_difference(difference, out.sources, out))?;
        if let Some(outputs) = &self.outputs {
            let lines: Vec<_> = outputs
                .iter()
                .map(|output| {
                    vec![
                        printable(output.name).into(),
                        output.decision.verdict.into(),
                        output.decision.remark(),
                    ]
                })
                .collect();
            write!(out, "\n{}", columns("", &lines))?;
        }
        comparison
            .why
            .iter()
            .try_for_each(|why| out.write_note(&why.note))?;
        write_optional(footer.as_ref(), "\n", "\n", out)
    }
}

impl Equiv {
    fn load(&self, console: &mut Console) -> Result<(Problem, Problem), Failure> {
        if self.right.is_none() && (self.left_top.is_none() || self.right_top.is_none()) {
            let error = Error::new(Code::BadArgument, "there is only one design to compare");
            return Err(error
                .with_help("name a second file, or two modules of this one with `--left-top` and `--right-top`")
                .into());
        }
        let left_files = [std::slice::from_ref(&self.left), &self.left_files].concat();
        let right_files = [
            self.right
                .as_ref()
                .map_or(&left_files[..], std::slice::from_ref),
            &self.right_files,
        ]
        .concat();
        let mut parsed = loading::read(&left_files, &self.shared, console)?;
        let side = |parsed: &mut crate::load::ParsedDesign,
                    top: &Option<String>,
                    constraints: &[String],
                    console: &mut Console| {
            parsed.options.top = top.clone().or(self.shared.top.clone());
            loading::elaborate(
                parsed,
                &QuestionText {
                    constraints: constraints.to_vec(),
                    ..QuestionText::default()
                },
                &self.shared,
                console,
            )
        };
        let left = side(
            &mut parsed,
            &self.left_top,
            &self.engines.constraints,
            console,
        );
        if right_files != left_files {
            parsed = loading::read(&right_files, &self.shared, console)?;
        }
        let right = side(&mut parsed, &self.right_top, &[], console);
        Ok((left?, right?))
    }
}

pub(crate) fn run(arguments: &Equiv, console: &mut Console) -> Result<Status, Failure> {
    let (
        Equiv {
            engines,
            shared,
            matching,
            all_outputs,
            ..
        },
        (left, right),
    ) = (arguments, arguments.load(console)?);
    let designs = [&left.circuit, &right.circuit];
    crate::cli::output::evidence::check_evidence_options(engines, &designs, &console.sources)?;
    let (method, by) = (
        strategy::strategy(engines, shared, console)?,
        if matching == "name" {
            Matching::Name
        } else {
            Matching::Position
        },
    );
    let comparison = progress::with_progress(console, || {
        equiv(
            &left,
            designs[1],
            EquivOptions {
                matching: by,
                settles_all_outputs: *all_outputs,
            },
            &method,
        )
    })?;
    let difference = comparison.difference.as_ref();
    let differing = || comparison.differing_pairs();
    let replay = |side: usize| {
        let steps = difference.map(|difference| {
            (
                difference.patterns[Side::BOTH[side]].clone(),
                differing()
                    .filter_map(|pair| pair.bits[Side::BOTH[side]])
                    .collect(),
            )
        });
        Replay {
            circuit: designs[side],
            parameters: &shared.parameters,
            steps: steps.into_iter().collect(),
        }
    };
    let counterexample = |answer: &Answer| {
        answer
            .clone()
            .into_witness()
            .map(|pattern| Values::of_inputs(designs[0], &pattern))
    };
    let decide = |outcome| Decision::new(outcome, "equivalent", "different");
    let outputs = comparison.outputs.iter().map(|pair| Output {
        name: &pair.name,
        decision: decide(&pair.outcome).0,
        counterexample: counterexample(&pair.outcome.answer),
    });
    let (decision, status) = decide(&comparison.outcome);
    let scene = || drawing::compared(&left, designs[1], &comparison, decision.verdict);
    let footer = evidence::save(engines, &[replay(0), replay(1)], scene)?;
    let report = Compared {
        left: About::new(designs[0]),
        right: About::new(designs[1]),
        decision,
        matching,
        counterexample: counterexample(&comparison.outcome.answer),
        differing: differing().map(|pair| pair.name.as_str()).collect(),
        outputs: all_outputs.then(|| outputs.collect()),
        why: comparison
            .why
            .as_ref()
            .map(|why| Located::new(&why.note, &console.sources)),
        trace: comparison.trace.as_ref(),
        text: (designs, &comparison, footer),
    };
    Ok(console.print(&report, status))
}

impl Equiv {
    pub fn run(&self, console: &mut Console) -> Result<Status, Failure> {
        run(self, console)
    }
}
