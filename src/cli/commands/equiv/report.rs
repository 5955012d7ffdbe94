//! The result of `equiv`, as JSON and as text.

use std::io::{self, Write};

use serde::Serialize;

use super::assumptions::{AssumptionJson, Assumptions};
use super::difference::write_difference;
use super::pairs_json::PairsJson;
use crate::circuit::{Answer, Circuit, PortBit, Role};
use crate::cli::console::{Report, TextOutput};
use crate::cli::output::cycles::ShownRun;
use crate::cli::output::decision::{Decision, VerdictWords};
use crate::cli::output::evidence::SavedEvidence;
use crate::cli::output::plain::write_trace;
use crate::cli::output::summary::{
    DesignJson, DesignSummary, States, reset_hint, unreachable_state_hint,
};
use crate::diagnostic::Located;
use crate::engine::Outcome;
use crate::query::{
    ComparedPair, Comparison, Coverage, NamedRun, Side, Sides, Values, single_clock,
};
use crate::source::Sources;
use crate::support::budget::Limit;
use crate::support::text::{columns, counted, printable, quoted_list};

pub(super) const VERDICTS: VerdictWords = VerdictWords {
    proved: "equivalent",
    counterexample: "different",
};

const UNPAIRED_HINT: &str =
    "`--reset EXPR` searches what the designs do after a reset, and does not give up.";
const ANOTHER_START_HINT: &str = "The designs agree from some states, but the declared initial values or the \
    constraints rule those out as a start. `--reset EXPR` compares them after a reset.";

pub(super) struct EquivReport<'a> {
    pub designs: Sides<&'a Circuit>,
    pub states: States<'a>,
    pub comparison: &'a Comparison,
    /// The left run and the right one, if the difference has them.
    pub shown: Vec<ShownRun<'a>>,
    /// The value of `--match`.
    pub matching: &'a str,
    pub ignored_ports: &'a [String],
    /// Whether each pair of outputs gets a verdict of its own.
    pub shows_all_outputs: bool,
    pub evidence: SavedEvidence,
}

#[derive(Serialize)]
struct EquivJson<'a> {
    left: DesignJson<'a>,
    right: DesignJson<'a>,
    #[serde(flatten)]
    decision: Decision,
    #[serde(rename = "match")]
    matching: &'a str,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    assumptions: Vec<AssumptionJson<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    counterexample: Option<Values>,
    #[serde(skip_serializing_if = "Option::is_none")]
    run: Option<NamedRun>,
    /// The same run, in the right design's names and with its start.
    #[serde(skip_serializing_if = "Option::is_none")]
    right_run: Option<NamedRun>,
    #[serde(skip_serializing_if = "Option::is_none")]
    unpaired: Option<UnpairedJson<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    hint: Option<&'static str>,
    /// The names of the outputs that differ under the counterexample.
    differing: Vec<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    outputs: Option<PairsJson<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    why: Option<Located>,
    #[serde(skip_serializing_if = "Option::is_none")]
    trace: Option<&'a str>,
}

/// The flip-flops that found no partner, and the outputs that were proved all the same.
#[derive(Serialize)]
struct UnpairedJson<'a> {
    left: &'a [String],
    right: &'a [String],
    proved: Vec<&'a str>,
}

impl Report for EquivReport<'_> {
    fn json(&self, sources: &Sources) -> impl Serialize {
        let comparison = self.comparison;
        let differing = comparison.differing_pairs().map(|pair| pair.name.as_str());
        let left = self.designs.left;
        let why = comparison.why.as_ref();
        let run = |side: Side| Some(NamedRun::new(self.designs[side], &comparison.runs()?[side]));
        let is_unpaired = comparison.outcome.answer == Answer::Unknown(Limit::Unpaired);

        EquivJson {
            left: DesignJson::covering(self.designs.left, self.states),
            right: DesignJson::covering(self.designs.right, self.states),
            decision: Decision::new(&comparison.outcome, &VERDICTS),
            matching: self.matching,
            assumptions: self.assumptions().json(),
            counterexample: self.counterexample(&comparison.outcome),
            run: run(Side::Left),
            right_run: run(Side::Right),
            unpaired: is_unpaired.then(|| UnpairedJson {
                left: &comparison.unpaired.left,
                right: &comparison.unpaired.right,
                proved: self.output_names(true),
            }),
            hint: self.hint(),
            differing: differing.collect(),
            outputs: self
                .shows_all_outputs
                .then_some(PairsJson { left, comparison }),
            why: why.map(|why| Located::new(&why.note, sources)),
            trace: comparison.trace.as_deref(),
        }
    }

    fn write_text(&self, out: &mut TextOutput) -> io::Result<()> {
        let comparison = self.comparison;
        write_trace(comparison.trace.as_deref(), out)?;

        let sizes = self.designs.map(|design| DesignSummary::new(design).line());
        writeln!(out, "left    {}\nright   {}", sizes.left, sizes.right)?;
        self.states.write_notes(self.designs.left, out)?;
        self.assumptions().write(out)?;
        writeln!(out)?;

        Decision::new(&comparison.outcome, &VERDICTS).write(&self.statement(), out)?;

        if let Some(difference) = &comparison.difference {
            write_difference(self.designs, comparison, difference, &self.shown, out)?;
        }
        self.write_unpaired(out)?;
        if let Some(hint) = self.hint() {
            writeln!(out, "\n{hint}")?;
        }
        if self.shows_all_outputs {
            let lines: Vec<_> = comparison.outputs.iter().map(pair_line).collect();
            write!(out, "\n{}", columns("", &lines))?;
        }
        if let Some(why) = &comparison.why {
            out.write_note(&why.note)?;
        }
        self.evidence.write(out)
    }
}

impl EquivReport<'_> {
    fn assumptions(&self) -> Assumptions<'_> {
        Assumptions {
            comparison: self.comparison,
            ignored_ports: self.ignored_ports,
        }
    }

    /// A difference in any state may lie in one that is never reached, or in how a state is coded.
    fn hint(&self) -> Option<&'static str> {
        let comparison = self.comparison;
        let left = self.designs.left;
        if comparison.outcome.answer == Answer::Unknown(Limit::Unpaired) {
            let has_cycles = Side::BOTH
                .iter()
                .all(|&side| single_clock(self.designs[side]).is_ok());
            return match (comparison.needs_another_start, has_cycles) {
                (true, _) => Some(ANOTHER_START_HINT),
                (false, true) => Some(UNPAIRED_HINT),
                (false, false) => None,
            };
        }
        if comparison.coverage != Coverage::AnyState {
            return None;
        }

        let is_next_value = |bit: PortBit| left.outputs[bit.port].role == Role::Next;
        if comparison
            .differing_pairs()
            .any(|pair| pair.bits.left.is_some_and(is_next_value))
        {
            return Some(unreachable_state_hint(left));
        }
        let nodes = comparison
            .differing_pairs()
            .flat_map(|pair| [pair.nodes.left, pair.nodes.right]);
        reset_hint(left, &comparison.arena, nodes)
    }

    /// What is left of a pairing that failed.
    fn write_unpaired(&self, out: &mut dyn Write) -> io::Result<()> {
        let comparison = self.comparison;
        if comparison.outcome.answer != Answer::Unknown(Limit::Unpaired) {
            return Ok(());
        }

        writeln!(out)?;
        for side in Side::BOTH {
            if !comparison.unpaired[side].is_empty() {
                let names = quoted_list(&comparison.unpaired[side]);
                writeln!(
                    out,
                    "Without a partner on the {}: {}.",
                    side.name(),
                    printable(&names)
                )?;
            }
        }
        for (heading, is_proved) in [("Proved equal all the same", true), ("Not proved", false)] {
            let names = self.output_names(is_proved);
            if !names.is_empty() {
                writeln!(out, "{heading}: {}.", printable(&quoted_list(names)))?;
            }
        }
        Ok(())
    }

    fn output_names(&self, is_proved: bool) -> Vec<&str> {
        let pairs = self.comparison.outputs.iter();
        pairs
            .filter(|pair| (pair.outcome.answer == Answer::Unsatisfiable) == is_proved)
            .map(|pair| pair.name.as_str())
            .collect()
    }

    /// A counterexample is given in the left design's names.
    fn counterexample(&self, outcome: &Outcome) -> Option<Values> {
        let pattern = outcome.answer.witness()?;
        Some(Values::of_inputs(self.designs.left, pattern))
    }

    /// What follows the verdict: how many output bits it holds for.
    fn statement(&self) -> String {
        let comparison = self.comparison;
        let all = counted(comparison.outputs.len(), "output bit");

        match comparison.outcome.answer {
            Answer::Unsatisfiable => format!("{all}, matched by {}", self.matching),
            Answer::Satisfiable(_) => {
                let differing = comparison.differing_pairs().count();
                format!("{differing} of {all}, matched by {}", self.matching)
            }
            Answer::Unknown(_) => {
                let pairs = comparison.outputs.iter();
                let equal = pairs.filter(|pair| pair.outcome.answer == Answer::Unsatisfiable);
                format!("{} of {all} proved equal", equal.count())
            }
        }
    }
}

fn pair_line(pair: &ComparedPair) -> Vec<String> {
    let decision = Decision::new(&pair.outcome, &VERDICTS);
    vec![
        printable(&pair.name).into(),
        decision.verdict.into(),
        decision.remark(),
    ]
}
