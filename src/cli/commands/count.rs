//! `gatesat count`

use std::io::{self, Write};

use num_bigint::BigUint;
use serde::Serialize;

use crate::circuit::{Bus, Circuit};
use crate::cli::console::{Console, Report, TextOutput};
use crate::cli::loading;
use crate::cli::options::DesignOptions;
use crate::cli::show::{About, inline};
use crate::cli::status::{Failure, Status};
use crate::cli::{progress, strategy};
use crate::query::{CountResult, QuestionText, Values, count};
use crate::support::text::{printable, quoted_list};

#[derive(clap::Args)]
pub(crate) struct Count {
    #[command(flatten)]
    files: DesignOptions,
    /// Count the inputs that make this expression true
    #[arg(long = "require", value_name = "EXPR", allow_hyphen_values = true)]
    constraints: Vec<String>,
    /// Count the inputs that make this output, bit or inner net 1
    #[arg(long = "output", value_name = "NAME")]
    outputs: Vec<String>,
    /// Also list up to this many distinct solutions
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(..=10_000_000))]
    list: Option<u32>,
}

#[derive(Serialize)]
struct Counted<'a> {
    #[serde(flatten)]
    about: About,
    count: Option<String>,
    input_bits: usize,
    /// In lowest terms.
    fraction: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    solutions: Option<Vec<Values>>,
    #[serde(skip)]
    text: (&'a Circuit, &'a CountResult),
}

fn fraction(count: &BigUint, bits: usize) -> String {
    let twos = count.trailing_zeros().map_or(bits, |zeros| zeros as usize);
    format!("{}/{}", count >> twos, BigUint::from(1_u8) << (bits - twos))
}

fn percentage(count: &BigUint, bits: usize) -> String {
    let millionths = u32::try_from((count * 1_000_000_u32) >> bits).unwrap_or(0);
    match millionths {
        0 if *count != BigUint::ZERO => "under 0.0001%".into(),
        _ => format!("{}%", f64::from(millionths) / 1e4),
    }
}

impl Report for Counted<'_> {
    fn json(&self, _: &crate::source::Sources) -> impl Serialize {
        self
    }

    fn write_text(&self, out: &mut TextOutput) -> io::Result<()> {
        let ((circuit, tally), bits) = (self.text, self.input_bits);
        self.about.write(out)?;
        let asserted = printable(&quoted_list(&tally.asserted)).into_owned();
        match &tally.count {
            Ok(count) => writeln!(
                out,
                "{count} of 2^{bits} inputs satisfy {asserted}: {}, or {}",
                fraction(count, bits),
                percentage(count, bits)
            )?,
            Err(limit) => writeln!(
                out,
                "unknown: the inputs that satisfy {asserted} were not counted ({limit})"
            )?,
        }
        let buses = Bus::group(&circuit.inputs);
        for (nth, pattern) in tally.solutions.iter().enumerate() {
            let gap = if nth == 0 { "\n" } else { "" };
            writeln!(
                out,
                "{gap}{}",
                inline(
                    buses.iter(),
                    &circuit.inputs,
                    |node| pattern.get(circuit.position(node)),
                    usize::MAX
                )
            )?;
        }
        tally
            .list_limit
            .iter()
            .try_for_each(|limit| writeln!(out, "The list is not complete: {limit}."))
    }
}

pub(crate) fn run(
    Count {
        files,
        constraints,
        outputs,
        list,
    }: &Count,
    console: &mut Console,
) -> Result<Status, Failure> {
    let problem = loading::load(
        files,
        &QuestionText {
            outputs: outputs.clone(),
            constraints: constraints.clone(),
            claims: Vec::new(),
        },
        console,
    )?;
    let (circuit, settings) = (&problem.circuit, strategy::settings(&files.common, console));
    let mut tally = progress::with_progress(console, || {
        count(&problem, list.unwrap_or(0) as usize, &settings)
    })?;
    console.diagnostics.extend(tally.warning.take());
    let (input_bits, limit) = (
        circuit.arena.input_count(),
        tally.count.as_ref().err().copied().or(tally.list_limit),
    );
    let report = Counted {
        about: About::new(circuit),
        count: tally.count.as_ref().ok().map(BigUint::to_string),
        input_bits,
        fraction: tally
            .count
            .as_ref()
            .ok()
            .map(|count| fraction(count, input_bits)),
        reason: limit.map(|limit| limit.to_string()),
        solutions: list
            .filter(|_| console.appearance.format == crate::cli::options::OutputFormat::Json)
            .map(|_| {
                tally
                    .solutions
                    .iter()
                    .map(|pattern| Values::of_inputs(circuit, pattern))
                    .collect()
            }),
        text: (circuit, &tally),
    };
    Ok(console.print(
        &report,
        if limit.is_some() {
            Status::Undecided
        } else {
            Status::Yes
        },
    ))
}

impl Count {
    pub fn run(&self, console: &mut Console) -> Result<Status, Failure> {
        run(self, console)
    }
}
