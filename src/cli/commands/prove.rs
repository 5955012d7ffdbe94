//! `gatesat prove`

use std::io::{self, Write};

use serde::Serialize;

use crate::circuit::{Answer, Circuit};
use crate::cli::console::{Console, Report, TextOutput};
use crate::cli::loading;
use crate::cli::options::{DesignOptions, SolverOptions};
use crate::cli::show::{About, Decision, bus_lines, write_inputs, write_optional};
use crate::cli::status::{Failure, Status};
use crate::cli::{drawing, evidence, progress, strategy};
use crate::diagnostic::Located;
use crate::formats::Replay;
use crate::query::{ProveResult, QuestionText, Values, prove};
use crate::support::text::{columns, printable};

#[derive(clap::Args)]
pub(crate) struct Prove {
    #[command(flatten)]
    files: DesignOptions,
    /// The claim: an expression over ports and nets that should never be 0
    #[arg(
        long = "that",
        value_name = "EXPR",
        required = true,
        allow_hyphen_values = true
    )]
    claims: Vec<String>,
    #[command(flatten)]
    engines: SolverOptions,
}

#[derive(Serialize)]
struct Proved<'a> {
    #[serde(flatten)]
    about: About,
    #[serde(flatten)]
    decision: Decision,
    #[serde(skip_serializing_if = "Option::is_none")]
    counterexample: Option<Values>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    why: Vec<Located>,
    #[serde(skip_serializing_if = "Option::is_none")]
    trace: Option<&'a String>,
    #[serde(skip)]
    text: (&'a Circuit, &'a ProveResult, &'a [String], Option<String>),
}

impl Report for Proved<'_> {
    fn json(&self, _: &crate::source::Sources) -> impl Serialize {
        self
    }

    fn write_text(&self, out: &mut TextOutput) -> io::Result<()> {
        let (circuit, proving, claims, ref footer) = self.text;
        write_optional(self.trace, "", "\n", out)?;
        self.about.write(out)?;
        let named = if proving.failed_claims.is_empty() {
            claims
        } else {
            &proving.failed_claims
        };
        self.decision
            .write(&printable(&named.join(", and ")), out)?;
        if let Answer::Satisfiable(pattern) = &proving.outcome.answer {
            let values = circuit.arena.evaluate(std::slice::from_ref(pattern));
            let value = |node: crate::circuit::NodeId| values[node.index()] & 1 == 1;
            writeln!(out, "\nWith the inputs")?;
            write_inputs(circuit, value, out)?;
            let known: Vec<_> = circuit
                .outputs
                .iter()
                .filter(|port| port.unknown.is_empty())
                .cloned()
                .collect();
            let lines = bus_lines(&known, value);
            if (1..=40).contains(&lines.len()) {
                write!(out, "the outputs are\n{}", columns("  ", &lines))?;
            }
        }
        proving
            .why
            .iter()
            .try_for_each(|why| out.write_note(&why.note))?;
        write_optional(footer.as_ref(), "\n", "\n", out)
    }
}

pub(crate) fn run(
    Prove {
        files,
        claims,
        engines,
    }: &Prove,
    console: &mut Console,
) -> Result<Status, Failure> {
    let problem = loading::load(
        files,
        &QuestionText {
            outputs: Vec::new(),
            constraints: engines.constraints.clone(),
            claims: claims.clone(),
        },
        console,
    )?;
    let circuit = &problem.circuit;
    crate::cli::output::evidence::check_evidence_options(engines, &[circuit], &console.sources)?;
    let method = strategy::strategy(engines, &files.common, console)?;
    let proving = progress::with_progress(console, || prove(&problem, &method))?;
    let pattern = proving.outcome.answer.clone().into_witness();
    let steps = pattern
        .iter()
        .map(|pattern| (pattern.clone(), circuit.known_output_bits()))
        .collect();
    let (decision, status) = Decision::new(&proving.outcome, "holds", "fails");
    let footer = evidence::save(
        engines,
        &[Replay {
            circuit,
            parameters: &files.common.parameters,
            steps,
        }],
        || drawing::proved(&problem, &proving, decision.verdict),
    )?;
    let counterexample = pattern.map(|pattern| Values::of_inputs(circuit, &pattern));
    let why = proving
        .why
        .iter()
        .map(|why| Located::new(&why.note, &console.sources))
        .collect();
    Ok(console.print(
        &Proved {
            about: About::new(circuit),
            decision,
            counterexample,
            why,
            trace: proving.trace.as_ref(),
            text: (circuit, &proving, claims, footer),
        },
        status,
    ))
}

impl Prove {
    pub fn run(&self, console: &mut Console) -> Result<Status, Failure> {
        run(self, console)
    }
}
