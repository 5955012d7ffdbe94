//! The result of `equiv`, as JSON and as text.

use std::io::{self, Write};

use serde::Serialize;

use super::difference::write_difference;
use crate::circuit::{Answer, Circuit};
use crate::cli::console::{Report, TextOutput};
use crate::cli::output::decision::{Decision, VerdictWords};
use crate::cli::output::evidence::SavedEvidence;
use crate::cli::output::plain::write_trace;
use crate::cli::output::summary::{DesignJson, DesignSummary, write_cut_notes};
use crate::diagnostic::Located;
use crate::engine::Outcome;
use crate::query::{ComparedPair, Comparison, PairedBoxes, Sides, Values};
use crate::source::Sources;
use crate::support::text::{columns, counted, printable, quoted_list};

pub(super) const VERDICTS: VerdictWords = VerdictWords {
    proved: "equivalent",
    counterexample: "different",
};

pub(super) struct EquivReport<'a> {
    pub designs: Sides<&'a Circuit>,
    pub comparison: Comparison,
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
    /// The names of the outputs that differ under the counterexample.
    differing: Vec<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    outputs: Option<Vec<PairJson<'a>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    why: Option<Located>,
    #[serde(skip_serializing_if = "Option::is_none")]
    trace: Option<&'a str>,
}

/// Something that the verdict rests on.
#[derive(Serialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
enum AssumptionJson<'a> {
    BlackBox {
        module: &'a str,
        left: &'a str,
        right: &'a str,
    },
    IgnoredPort {
        name: &'a str,
    },
    DontCare {
        output: &'a str,
    },
}

#[derive(Serialize)]
struct PairJson<'a> {
    name: &'a str,
    #[serde(flatten)]
    decision: Decision,
    #[serde(skip_serializing_if = "Option::is_none")]
    counterexample: Option<Values>,
}

impl Report for EquivReport<'_> {
    fn json(&self, sources: &Sources) -> impl Serialize {
        let comparison = &self.comparison;
        let differing = comparison.differing_pairs().map(|pair| pair.name.as_str());
        let outputs = comparison.outputs.iter().map(|pair| self.pair_json(pair));
        let why = comparison.why.as_ref();

        EquivJson {
            left: DesignJson::new(self.designs.left),
            right: DesignJson::new(self.designs.right),
            decision: Decision::new(&comparison.outcome, &VERDICTS),
            matching: self.matching,
            assumptions: self.assumptions(),
            counterexample: self.counterexample(&comparison.outcome),
            differing: differing.collect(),
            outputs: self.shows_all_outputs.then(|| outputs.collect()),
            why: why.map(|why| Located::new(&why.note, sources)),
            trace: comparison.trace.as_deref(),
        }
    }

    fn write_text(&self, out: &mut TextOutput) -> io::Result<()> {
        let comparison = &self.comparison;
        write_trace(comparison.trace.as_deref(), out)?;

        let sizes = self.designs.map(|design| DesignSummary::new(design).line());
        writeln!(out, "left    {}\nright   {}", sizes.left, sizes.right)?;
        write_cut_notes(self.designs.left, out)?;
        self.write_assumptions(out)?;
        writeln!(out)?;

        Decision::new(&comparison.outcome, &VERDICTS).write(&self.statement(), out)?;

        if let Some(difference) = &comparison.difference {
            write_difference(self.designs, comparison, difference, out)?;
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
    fn assumptions(&self) -> Vec<AssumptionJson<'_>> {
        let boxes = self
            .comparison
            .black_boxes
            .iter()
            .map(|PairedBoxes { module, names }| AssumptionJson::BlackBox {
                module,
                left: &names.left,
                right: &names.right,
            });
        let ports = self
            .ignored_ports
            .iter()
            .map(|name| AssumptionJson::IgnoredPort { name });
        let dont_cares = self
            .dont_cares()
            .map(|output| AssumptionJson::DontCare { output });
        boxes.chain(ports).chain(dont_cares).collect()
    }

    /// The output bits that were not compared for every input.
    fn dont_cares(&self) -> impl Iterator<Item = &str> {
        let pairs = self.comparison.outputs.iter();
        pairs
            .filter(|pair| pair.has_dont_cares)
            .map(|pair| pair.name.as_str())
    }

    fn write_assumptions(&self, out: &mut dyn Write) -> io::Result<()> {
        let pairs = self.comparison.black_boxes.iter().map(|pair| &pair.names);
        let renamed: Vec<_> = pairs
            .filter(|names| names.left != names.right)
            .map(|names| format!("{} = {}", names.left, names.right))
            .collect();
        if !renamed.is_empty() {
            writeln!(
                out,
                "Black boxes of different names are paired as {}.",
                printable(&quoted_list(renamed))
            )?;
        }

        if self.dont_cares().next().is_some() {
            writeln!(
                out,
                "Where the left design leaves {} undefined, any value will do.",
                printable(&quoted_list(self.dont_cares()))
            )?;
        }

        if !self.ignored_ports.is_empty() {
            writeln!(
                out,
                "This ignores {}.",
                printable(&quoted_list(self.ignored_ports))
            )?;
        }
        Ok(())
    }

    fn pair_json<'a>(&self, pair: &'a ComparedPair) -> PairJson<'a> {
        PairJson {
            name: &pair.name,
            decision: Decision::new(&pair.outcome, &VERDICTS),
            counterexample: self.counterexample(&pair.outcome),
        }
    }

    /// A counterexample is given in the left design's names.
    fn counterexample(&self, outcome: &Outcome) -> Option<Values> {
        let pattern = outcome.answer.witness()?;
        Some(Values::of_inputs(self.designs.left, pattern))
    }

    /// What follows the verdict: how many output bits it holds for.
    fn statement(&self) -> String {
        let comparison = &self.comparison;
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
