//! The table of verdicts in the text of `solve`.
//!
//! It has the most detailed of three forms that fits on a screen: a line for each output bit, a
//! line for each run of neighbouring bits with the same verdict, or a line for each verdict.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use crate::circuit::{Bus, PortBit, Role};
use crate::cli::output::decision::credit;
use crate::cli::output::values::{InputBuses, inputs_on_one_line};
use crate::engine::Stage;
use crate::query::{OutputResult, SolveResult, Verdict};
use crate::support::text::{columns, counted, printable};

const MOST_LINES: usize = 40;
/// Where there are several lines, a witness is cut short at this length.
const MOST_WITNESS_BYTES: usize = 72;
/// How many runs the line of a verdict names.
const MOST_RUN_NAMES: usize = 6;

const VERDICTS_IN_ORDER: [Verdict; 4] = [
    Verdict::Satisfiable,
    Verdict::Tautology,
    Verdict::Contradiction,
    Verdict::Unknown,
];

pub(super) struct Table {
    lines: Vec<Line>,
    /// Whether a witness was left out or cut short.
    pub is_abridged: bool,
}

/// The cells of one line.
struct Line {
    /// The bits that the line is about, by name or by number.
    bits: String,
    verdict: String,
    detail: String,
    stages: String,
}

/// Neighbouring bits of a bus that have the same verdict and remark, or else one inner net.
struct Run<'a> {
    /// As in `sum[7:4]`.
    name: String,
    /// There is at least one.
    outputs: Vec<&'a OutputResult>,
}

/// A bit of a bus that was asked about.
struct AskedBit<'a> {
    /// Its place in the bus, from the least significant bit.
    position: usize,
    output: &'a OutputResult,
}

impl Table {
    /// A line for each bit, with its whole witness.
    pub fn in_full(result: &SolveResult) -> Self {
        Self::by_bit(result, |_| true, usize::MAX)
    }

    /// The most detailed form that is short enough to read. Unless the outputs `are_named` by the
    /// user, it leaves out each clock that can change, as a clock should.
    pub fn to_fit(result: &SolveResult, are_named: bool) -> Self {
        let is_clock = |bit: PortBit| result.circuit.outputs[bit.port].role == Role::Clock;
        let is_shown = |output: &OutputResult| {
            are_named
                || output.verdict != Verdict::Satisfiable
                || !output.target.bit.is_some_and(is_clock)
        };

        match result.outputs.iter().filter(|it| is_shown(it)).count() {
            1 => Self::by_bit(result, is_shown, usize::MAX),
            ..=MOST_LINES => Self::by_bit(result, is_shown, MOST_WITNESS_BYTES),
            _ => Self::grouped(result, is_shown),
        }
    }

    pub fn into_text(self) -> String {
        let cells: Vec<Vec<String>> = self
            .lines
            .into_iter()
            .map(|line| vec![line.bits, line.verdict, line.detail, line.stages])
            .collect();
        columns("", &cells)
    }

    fn by_bit(
        result: &SolveResult,
        is_shown: impl Fn(&OutputResult) -> bool,
        most_witness_bytes: usize,
    ) -> Self {
        let circuit = result.circuit;
        let buses = InputBuses::of(circuit);

        let mut lines = Vec::new();
        for (output, support) in result
            .outputs_with_supports()
            .filter(|(it, _)| is_shown(it))
        {
            // Any input is a witness for a tautology, so that one is not worth showing.
            let witness = match (&output.witness, &output.witness_run) {
                _ if output.verdict != Verdict::Satisfiable => String::new(),
                (_, Some(run)) => format!("in cycle {}", run.last_number()),
                (Some(pattern), None) => {
                    let shown = buses.in_support(&support);
                    inputs_on_one_line(circuit, shown.iter(), pattern, most_witness_bytes)
                }
                (None, None) => String::new(),
            };
            lines.push(Line::new(&output.target.name, &witness, &[output]));
        }

        let is_abridged = lines.iter().any(|line| line.detail.contains("... "));
        Self { lines, is_abridged }
    }

    fn grouped(result: &SolveResult, is_shown: impl Fn(&OutputResult) -> bool) -> Self {
        let mut runs = runs(result);
        runs.retain(|run| is_shown(run.outputs[0]));
        let lines = if runs.len() <= MOST_LINES {
            runs.iter().map(Line::of_run).collect()
        } else {
            VERDICTS_IN_ORDER
                .into_iter()
                .filter_map(|verdict| Line::of_verdict(verdict, &runs))
                .collect()
        };

        Self {
            lines,
            is_abridged: true,
        }
    }
}

impl Line {
    /// The line for outputs that share a verdict and a remark. `detail` goes before the remark.
    fn new(name: &str, detail: &str, outputs: &[&OutputResult]) -> Self {
        let first = outputs[0];
        let verdict_width = Verdict::Contradiction.name().len();
        Self {
            bits: printable(name).into(),
            verdict: format!("{:verdict_width$}", first.verdict.name()),
            detail: format!("{detail} {}", remark(first)).trim().into(),
            stages: stages(outputs),
        }
    }

    fn of_run(run: &Run) -> Self {
        let size = match run.outputs.len() {
            1 => String::new(),
            bits => format!("{bits} bits"),
        };
        Self::new(&run.name, &size, &run.outputs)
    }

    /// The line for all the bits that have this verdict, if any does.
    fn of_verdict(verdict: Verdict, runs: &[Run]) -> Option<Self> {
        let runs: Vec<&Run> = runs
            .iter()
            .filter(|run| run.outputs[0].verdict == verdict)
            .collect();
        let outputs: Vec<&OutputResult> =
            runs.iter().flat_map(|run| &run.outputs).copied().collect();
        let first = outputs.first()?;

        let named = runs.iter().take(MOST_RUN_NAMES);
        let names: Vec<_> = named.map(|run| printable(&run.name)).collect();
        let mut detail = names.join(" ");
        if runs.len() > MOST_RUN_NAMES {
            detail += " ...";
        }
        if verdict == Verdict::Unknown
            && let Some(limit) = first.limit
        {
            detail += &format!(" ({limit})");
        }

        Some(Self {
            bits: counted(outputs.len(), "bit"),
            verdict: verdict.name().into(),
            detail,
            stages: stages(&outputs),
        })
    }
}

/// The inner nets, and then the runs of each output bus.
fn runs<'a>(result: &'a SolveResult) -> Vec<Run<'a>> {
    let mut runs = Vec::new();
    let mut by_bit: FxHashMap<PortBit, &OutputResult> = FxHashMap::default();
    for output in &result.outputs {
        if let Some(bit) = output.target.bit {
            by_bit.insert(bit, output);
        } else {
            runs.push(Run {
                name: output.target.name.clone(),
                outputs: vec![output],
            });
        }
    }

    for bus in Bus::group(&result.circuit.outputs) {
        let mut asked = Vec::new();
        for (position, bit) in bus.bits.iter().enumerate() {
            if let Some(&output) = by_bit.get(bit) {
                asked.push(AskedBit { position, output });
            }
        }

        for bits in asked.chunk_by(are_in_one_run) {
            let lowest = bits[0].position;
            runs.push(Run {
                name: bus.part_name(lowest..lowest + bits.len()),
                outputs: bits.iter().map(|bit| bit.output).collect(),
            });
        }
    }
    runs
}

fn are_in_one_run(lower: &AskedBit, higher: &AskedBit) -> bool {
    lower.position + 1 == higher.position
        && lower.output.verdict == higher.output.verdict
        && remark(lower.output) == remark(higher.output)
}

/// What follows the verdict, apart from a witness.
fn remark(output: &OutputResult) -> String {
    let mut parts: Vec<String> = Vec::new();
    match (output.verdict, output.limit) {
        (Verdict::Contradiction, _) => parts.push("always 0".into()),
        (Verdict::Tautology, _) => parts.push("always 1".into()),
        (Verdict::Satisfiable, Some(_)) => parts.push("(not settled whether it can be 0)".into()),
        (Verdict::Unknown, Some(limit)) => parts.push(limit.to_string()),
        (Verdict::Satisfiable | Verdict::Unknown, None) => {}
    }

    if let Some(claim) = output.paper_claim
        && claim.name() != output.verdict.name()
    {
        parts.push(format!("(the paper claims: {})", claim.name()));
    }
    parts.join(" ")
}

/// The stages that settled these outputs, which share a verdict, as in `[simulation, search]`.
fn stages(outputs: &[&OutputResult]) -> String {
    let stages: BTreeSet<Stage> = outputs.iter().filter_map(|output| output.stage).collect();
    let is_proof = outputs[0].verdict != Verdict::Satisfiable;
    credit(stages, is_proof)
}
