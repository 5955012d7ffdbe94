//! `gatesat count` counts the inputs that satisfy a question, and can list them.

use std::io::{self, Write};

use clap::{Args, value_parser};
use num_bigint::BigUint;
use serde::Serialize;

use crate::circuit::{Bus, Circuit};
use crate::cli::console::{Console, Report, TextOutput};
use crate::cli::loading::load;
use crate::cli::options::DesignOptions;
use crate::cli::output::summary::{DesignJson, DesignSummary};
use crate::cli::output::values::inputs_on_one_line;
use crate::cli::progress::with_progress;
use crate::cli::status::{Failure, Status};
use crate::cli::strategy::settings;
use crate::query::{CountResult, QuestionText, Values, count};
use crate::source::Sources;
use crate::support::budget::Limit;
use crate::support::text::{printable, quoted_list};

#[derive(Args)]
pub(crate) struct Count {
    #[command(flatten)]
    design: DesignOptions,
    /// Count the inputs that make this expression true
    #[arg(long = "require", value_name = "EXPR", allow_hyphen_values = true)]
    constraints: Vec<String>,
    /// Count the inputs that make this output, bit or inner net 1
    #[arg(long = "output", value_name = "NAME")]
    outputs: Vec<String>,
    /// Also list up to this many distinct solutions
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(..=10_000_000))]
    list: Option<u32>,
}

impl Count {
    pub fn run(&self, console: &mut Console) -> Result<Status, Failure> {
        let text = QuestionText {
            outputs: self.outputs.clone(),
            constraints: self.constraints.clone(),
            ..QuestionText::default()
        };
        let problem = load(&self.design, &text, console)?;

        let settings = settings(&self.design.common, console);
        let most_listed = self.list.unwrap_or(0) as usize;
        let mut result = with_progress(console, || count(&problem, most_listed, &settings))?;
        if let Some(warning) = result.warning.take() {
            console.diagnostics.report(warning);
        }

        let report = CountReport {
            circuit: &problem.circuit,
            result,
            has_list: self.list.is_some(),
        };
        let status = match report.limit() {
            Some(_) => Status::Undecided,
            None => Status::Yes,
        };
        Ok(console.print(&report, status))
    }
}

struct CountReport<'a> {
    circuit: &'a Circuit,
    result: CountResult,
    /// Whether a list was asked for. JSON then has one, even if it is empty.
    has_list: bool,
}

#[derive(Serialize)]
struct CountJson<'a> {
    #[serde(flatten)]
    design: DesignJson<'a>,
    /// In decimal, since it may have any size.
    count: Option<String>,
    input_bits: usize,
    fraction: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    solutions: Option<Vec<Values>>,
}

impl Report for CountReport<'_> {
    fn json(&self, _: &Sources) -> impl Serialize {
        let input_bits = self.circuit.arena.input_count();
        let count = self.result.count.as_ref().ok();
        let solutions = self.result.solutions.iter();
        let solutions = solutions.map(|pattern| Values::of_inputs(self.circuit, pattern));

        CountJson {
            design: DesignJson::new(self.circuit),
            count: count.map(BigUint::to_string),
            input_bits,
            fraction: count.map(|count| fraction(count, input_bits)),
            reason: self.limit().map(|limit| limit.to_string()),
            solutions: self.has_list.then(|| solutions.collect()),
        }
    }

    fn write_text(&self, out: &mut TextOutput) -> io::Result<()> {
        DesignSummary::new(self.circuit).write(out)?;
        self.write_count(out)?;
        self.write_solutions(out)
    }
}

impl CountReport<'_> {
    /// What prevented the count, or else what cut the list short.
    fn limit(&self) -> Option<Limit> {
        match self.result.count {
            Err(limit) => Some(limit),
            Ok(_) => self.result.list_limit,
        }
    }

    fn write_count(&self, out: &mut dyn Write) -> io::Result<()> {
        let bits = self.circuit.arena.input_count();
        let asserted = quoted_list(&self.result.asserted);
        let asserted = printable(&asserted);

        match &self.result.count {
            Ok(count) => writeln!(
                out,
                "{count} of 2^{bits} inputs satisfy {asserted}: {}, or {}",
                fraction(count, bits),
                percentage(count, bits)
            ),
            Err(limit) => writeln!(
                out,
                "unknown: the inputs that satisfy {asserted} were not counted ({limit})"
            ),
        }
    }

    fn write_solutions(&self, out: &mut dyn Write) -> io::Result<()> {
        if !self.result.solutions.is_empty() {
            writeln!(out)?;
        }

        let buses = Bus::group(&self.circuit.inputs);
        for pattern in &self.result.solutions {
            let line = inputs_on_one_line(self.circuit, buses.iter(), pattern, usize::MAX);
            writeln!(out, "{line}")?;
        }

        if let Some(limit) = self.result.list_limit {
            writeln!(out, "The list is not complete: {limit}.")?;
        }
        Ok(())
    }
}

/// `count` out of 2^`bits`, in lowest terms.
fn fraction(count: &BigUint, bits: usize) -> String {
    let common_twos = count.trailing_zeros().map_or(bits, |zeros| zeros as usize);
    let numerator = count >> common_twos;
    let denominator = BigUint::from(1_u8) << (bits - common_twos);
    format!("{numerator}/{denominator}")
}

/// `count` out of 2^`bits`, rounded down to four decimal places.
fn percentage(count: &BigUint, bits: usize) -> String {
    let millionths = u32::try_from((count * 1_000_000_u32) >> bits).unwrap_or(0);
    if millionths == 0 && *count != BigUint::ZERO {
        return "under 0.0001%".into();
    }
    format!("{}%", f64::from(millionths) / 1e4)
}
