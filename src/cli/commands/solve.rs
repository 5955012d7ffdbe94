//! `gatesat solve`

use std::io::{self, Write};

use rustc_hash::FxHashMap;
use serde::Serialize;

use crate::circuit::{Assignment, Bus, Circuit};
use crate::cli::console::{Console, Report, TextOutput};
use crate::cli::loading;
use crate::cli::options::{DesignOptions, SolverOptions};
use crate::cli::show::{About, inline, write_optional};
use crate::cli::status::{Failure, Status};
use crate::cli::{drawing, evidence, progress, strategy};
use crate::diagnostic::Located;
use crate::engine::Stage;
use crate::formats::Replay;
use crate::query::{OutputResult, QuestionText, SolveResult, Values, Verdict, solve};
use crate::source::Sources;
use crate::support::text::{columns, counted, printable};
use crate::tabulate::Claim;

/// Past this many output bits, the text has a line for each run of bits, and past this many runs,
/// a line for each verdict.
const MOST_LINES: usize = 40;

#[derive(clap::Args)]
pub(crate) struct Solve {
    #[command(flatten)]
    files: DesignOptions,
    /// Ask only about this output, bit or inner net
    #[arg(long = "output", value_name = "NAME")]
    outputs: Vec<String>,
    /// Give every output bit its own line, with its whole witness
    #[arg(long)]
    all_outputs: bool,
    #[command(flatten)]
    engines: SolverOptions,
}

#[derive(Serialize)]
struct Solved<'a> {
    #[serde(flatten)]
    about: About,
    outputs: Outputs<'a>,
    #[serde(skip_serializing_if = "Option::is_none")]
    trace: Option<&'a String>,
    #[serde(skip)]
    is_whole: bool,
    #[serde(skip)]
    footer: Option<String>,
}

/// Witnesses are named one at a time, since all of them together can be very large.
struct Outputs<'a> {
    circuit: &'a Circuit,
    solving: &'a SolveResult<'a>,
    sources: Sources,
}

#[derive(Serialize)]
struct Entry<'a> {
    name: &'a str,
    verdict: &'static str,
    engine: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    witness: Option<Values>,
    #[serde(skip_serializing_if = "Option::is_none")]
    falsifier: Option<Values>,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    paper_claim: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    why: Option<Located>,
}

impl Serialize for Outputs<'_> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let circuit = self.circuit;
        serializer.collect_seq(
            self.solving
                .outputs_with_supports()
                .map(|(finding, support)| {
                    let named = |pattern: &Assignment| {
                        Values::of(support.iter().map(|&port| &circuit.inputs[port]), |node| {
                            pattern.get(circuit.position(node))
                        })
                    };
                    Entry {
                        name: &finding.target.name,
                        verdict: finding.verdict.name(),
                        engine: finding.stage.map(Stage::name),
                        witness: finding.witness.as_ref().map(named),
                        falsifier: finding.falsifier.as_ref().map(named),
                        reason: finding.limit.map(|limit| limit.to_string()),
                        paper_claim: finding.paper_claim.map(Claim::name),
                        why: finding
                            .why
                            .as_ref()
                            .map(|why| Located::new(&why.note, &self.sources)),
                    }
                }),
        )
    }
}

/// What follows the verdict, apart from a witness.
fn remark(finding: &OutputResult) -> String {
    let mut parts = Vec::new();
    match (finding.verdict, finding.limit) {
        (Verdict::Contradiction, _) => parts.push("always 0".into()),
        (Verdict::Tautology, _) => parts.push("always 1".into()),
        (Verdict::Satisfiable, Some(_)) => parts.push("(not settled whether it can be 0)".into()),
        (_, limit) => parts.extend(limit.map(|limit| limit.to_string())),
    }
    parts.extend(
        finding
            .paper_claim
            .filter(|claim| claim.name() != finding.verdict.name())
            .map(|claim| format!("(the paper claims: {})", claim.name())),
    );
    parts.join(" ")
}

fn stages<'a>(findings: impl Iterator<Item = &'a OutputResult>) -> String {
    let stages: std::collections::BTreeSet<_> =
        findings.filter_map(|finding| finding.stage).collect();
    if stages.is_empty() {
        String::new()
    } else {
        format!(
            "[{}]",
            stages
                .into_iter()
                .map(Stage::name)
                .collect::<Vec<_>>()
                .join(", ")
        )
    }
}

impl Solved<'_> {
    fn bit_lines(&self) -> Vec<Vec<String>> {
        let Outputs {
            circuit, solving, ..
        } = self.outputs;
        let buses = Bus::group(&circuit.inputs);
        let most = if self.is_whole || solving.outputs.len() == 1 {
            usize::MAX
        } else {
            72
        };
        let line = |(finding, support): (&OutputResult, Vec<usize>)| {
            let shown: Vec<_> = buses
                .iter()
                .filter(|bus| {
                    bus.bits
                        .iter()
                        .any(|bit| support.binary_search(&bit.port).is_ok())
                })
                .collect();
            let witness = finding
                .witness
                .as_ref()
                .filter(|_| finding.verdict == Verdict::Satisfiable);
            let witness = witness.map(|pattern| {
                inline(
                    shown.into_iter(),
                    &circuit.inputs,
                    |node| pattern.get(circuit.position(node)),
                    most,
                )
            });
            let detail = format!("{} {}", witness.unwrap_or_default(), remark(finding))
                .trim()
                .to_owned();
            vec![
                printable(&finding.target.name).into(),
                format!("{:13}", finding.verdict.name()),
                detail,
                stages([finding].into_iter()),
            ]
        };
        solving.outputs_with_supports().map(line).collect()
    }

    /// Neighbouring bits of a bus that have one verdict, with their name.
    fn runs(&self) -> Vec<(String, Vec<&OutputResult>)> {
        let Outputs {
            circuit, solving, ..
        } = self.outputs;
        let by_bit: FxHashMap<_, _> = solving
            .outputs
            .iter()
            .filter_map(|finding| Some((finding.target.bit?, finding)))
            .collect();
        let inner = solving
            .outputs
            .iter()
            .filter(|finding| finding.target.bit.is_none());
        let mut runs: Vec<_> = inner
            .map(|finding| (finding.target.name.clone(), vec![finding]))
            .collect();
        for bus in Bus::group(&circuit.outputs) {
            let asked: Vec<_> = bus
                .bits
                .iter()
                .enumerate()
                .filter_map(|(position, bit)| Some((position, *by_bit.get(bit)?)))
                .collect();
            for run in asked.chunk_by(|a, b| {
                a.0 + 1 == b.0 && a.1.verdict == b.1.verdict && remark(a.1) == remark(b.1)
            }) {
                runs.push((
                    bus.part_name(run[0].0..run[0].0 + run.len()),
                    run.iter().map(|member| member.1).collect(),
                ));
            }
        }
        runs
    }

    fn grouped_lines(&self) -> Vec<Vec<String>> {
        let runs = self.runs();
        if runs.len() <= MOST_LINES {
            let line = |(name, run): &(String, Vec<&OutputResult>)| {
                let detail = format!(
                    "{} {}",
                    if run.len() > 1 {
                        format!("{} bits", run.len())
                    } else {
                        String::new()
                    },
                    remark(run[0])
                );
                vec![
                    printable(name).into(),
                    format!("{:13}", run[0].verdict.name()),
                    detail.trim().into(),
                    stages(run.iter().copied()),
                ]
            };
            return runs.iter().map(line).collect();
        }
        let line = |verdict: Verdict| {
            let members: Vec<_> = runs
                .iter()
                .filter(|(_, run)| run[0].verdict == verdict)
                .collect();
            let mut names: Vec<_> = members
                .iter()
                .take(6)
                .map(|(name, _)| printable(name))
                .collect();
            names.extend((members.len() > names.len()).then_some("...".into()));
            let findings = || members.iter().flat_map(|(_, run)| run).copied();
            let reason = findings()
                .next()?
                .limit
                .filter(|_| verdict == Verdict::Unknown)
                .map_or(String::new(), |limit| format!(" ({limit})"));
            Some(vec![
                counted(findings().count(), "bit"),
                verdict.name().into(),
                names.join(" ") + &reason,
                stages(findings()),
            ])
        };
        [
            Verdict::Satisfiable,
            Verdict::Tautology,
            Verdict::Contradiction,
            Verdict::Unknown,
        ]
        .into_iter()
        .filter_map(line)
        .collect()
    }
}

impl Report for Solved<'_> {
    fn json(&self, _: &crate::source::Sources) -> impl Serialize {
        self
    }

    fn write_text(&self, out: &mut TextOutput) -> io::Result<()> {
        let findings = &self.outputs.solving.outputs;
        write_optional(self.trace, "", "\n", out)?;
        self.about.write(out)?;
        let is_grouped = findings.len() > MOST_LINES && !self.is_whole;
        let lines = if is_grouped {
            self.grouped_lines()
        } else {
            self.bit_lines()
        };
        write!(out, "{}", columns("", &lines))?;
        if is_grouped || lines.iter().any(|line| line[2].contains("... ")) {
            writeln!(
                out,
                "\n`--output NAME` shows one bit's whole witness, and `--all-outputs` every bit's."
            )?;
        }
        findings
            .iter()
            .filter_map(|finding| finding.why.as_ref())
            .try_for_each(|why| out.write_note(&why.note))?;
        write_optional(self.footer.as_ref(), "\n", "\n", out)
    }
}

pub(crate) fn run(
    Solve {
        files,
        outputs,
        all_outputs,
        engines,
    }: &Solve,
    console: &mut Console,
) -> Result<Status, Failure> {
    let problem = loading::load(
        files,
        &QuestionText {
            outputs: outputs.clone(),
            constraints: engines.constraints.clone(),
            claims: Vec::new(),
        },
        console,
    )?;
    let circuit = &problem.circuit;
    crate::cli::output::evidence::check_evidence_options(engines, &[circuit], &console.sources)?;
    let method = strategy::strategy(engines, &files.common, console)?;
    let mut solving = progress::with_progress(console, || solve(&problem, &method))?;
    console.diagnostics.extend(solving.warning.take());

    let step = |finding: &OutputResult| {
        Some((
            finding.witness.clone()?,
            finding
                .target
                .bit
                .map_or_else(|| circuit.known_output_bits(), |bit| vec![bit]),
        ))
    };
    let steps = solving
        .outputs
        .iter()
        .filter(|_| engines.testbench.is_some())
        .filter_map(step)
        .collect();
    let footer = evidence::save(
        engines,
        &[Replay {
            circuit,
            parameters: &files.common.parameters,
            steps,
        }],
        || drawing::solved(&problem, &solving),
    )?;
    let has = |verdict| {
        solving
            .outputs
            .iter()
            .any(|finding| finding.verdict == verdict)
    };
    let status = if has(Verdict::Contradiction) {
        Status::No
    } else if has(Verdict::Unknown) {
        Status::Undecided
    } else {
        Status::Yes
    };
    let outputs = Outputs {
        circuit,
        solving: &solving,
        sources: console.sources.clone(),
    };
    Ok(console.print(
        &Solved {
            about: About::new(circuit),
            outputs,
            trace: solving.trace.as_ref(),
            is_whole: *all_outputs,
            footer,
        },
        status,
    ))
}

impl Solve {
    pub fn run(&self, console: &mut Console) -> Result<Status, Failure> {
        run(self, console)
    }
}
