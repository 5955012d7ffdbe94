//! The options of `equiv`, its steps, and what its test bench and its picture hold.

use std::path::PathBuf;

use clap::Args;

use super::report::{EquivReport, VERDICTS};
use crate::circuit::{Answer, Circuit};
use crate::cli::console::Console;

use crate::cli::options::{CommonOptions, SolverOptions};
use crate::cli::output::cycles::ShownRun;
use crate::cli::output::decision::Decision;
use crate::cli::output::evidence::{SavedEvidence, check_evidence_options, testbench_run};
use crate::cli::output::scene::AnswerPicture;
use crate::cli::output::summary::States;
use crate::cli::progress::with_progress;
use crate::cli::status::{Failure, Status};
use crate::cli::strategy::strategy;

use crate::formats::{Replay, ReplayStep};

use crate::picture::Scene;
use crate::query::{
    ComparedPair, Comparison, Coverage, DesignMap, EquivOptions, Matching, Problem, QueryError,
    Side, Sides, equiv,
};

#[derive(Args)]
pub(crate) struct Equiv {
    /// The first design
    pub(super) left: PathBuf,
    /// The second design; leave it out if both are modules of LEFT
    pub(super) right: Option<PathBuf>,
    /// Another file of the first design
    #[arg(long = "left-file", value_name = "FILE")]
    pub(super) left_files: Vec<PathBuf>,
    /// Another file of the second design
    #[arg(long = "right-file", value_name = "FILE")]
    pub(super) right_files: Vec<PathBuf>,
    /// The first design's top module
    #[arg(long, value_name = "MODULE")]
    pub(super) left_top: Option<String>,
    /// The second design's top module
    #[arg(long, value_name = "MODULE")]
    pub(super) right_top: Option<String>,
    /// How ports are paired
    #[arg(long = "match", value_name = "HOW")]
    #[arg(value_parser = ["name", "position"], default_value = "name")]
    matching: String,
    /// This port needs no partner: an input stays free, and an output is not compared
    #[arg(long = "ignore-port", value_name = "NAME")]
    pub(super) ignored_ports: Vec<String>,

    /// Settle every output, and do not stop at the first difference
    #[arg(long)]
    all_outputs: bool,
    #[command(flatten)]
    pub(super) solver: SolverOptions,
    #[command(flatten)]
    pub(super) common: CommonOptions,
}

impl Equiv {
    pub fn run(&self, console: &mut Console) -> Result<Status, Failure> {
        let Sides { left, right } = self.load(console)?;
        let designs = Sides {
            left: &left.circuit,
            right: &right.circuit,
        };

        let both = [designs.left, designs.right];
        check_evidence_options(&self.solver, &both, &console.sources)?;
        let strategy = strategy(&self.solver, &self.common, console)?;
        let comparison = with_progress(console, || {
            equiv(&left, designs.right, self.equiv_options(), &strategy)
        })
        .map_err(|error| error.diagnostic)?;

        let mut shown = Vec::new();
        let mut replays = Vec::new();
        for side in Side::BOTH {
            if let Some(runs) = comparison.runs() {
                shown.push(ShownRun::new(designs[side], &runs[side])?);
            }
            replays.push(self.replay(side, designs[side], &comparison)?);
        }

        let scopes = shown.iter().zip(Side::BOTH);
        let waves: Vec<_> = scopes
            .map(|(run, side)| run.as_vcd_scope(side.name()))
            .collect();
        let evidence = SavedEvidence::save(&self.solver, &replays, &waves, || {
            scene(&left, designs, &comparison)
        })?;

        let status = Status::of_counterexample_search(&comparison.outcome.answer);
        let report = EquivReport {
            designs,
            states: states(&left, &comparison),
            comparison: &comparison,
            shown,
            matching: &self.matching,
            ignored_ports: &self.ignored_ports,
            shows_all_outputs: self.all_outputs,
            evidence,
        };
        Ok(console.print(&report, status))
    }

    fn equiv_options(&self) -> EquivOptions<'_> {
        let matching = if self.matching == "name" {
            Matching::Name
        } else {
            Matching::Position
        };
        EquivOptions {
            matching,
            ignored_ports: &self.ignored_ports,
            settles_all_outputs: self.all_outputs,
        }
    }

    /// The test bench applies the counterexample, and checks the bits that differ under it.
    fn replay<'a>(
        &'a self,
        side: Side,
        design: &'a Circuit,
        comparison: &Comparison,
    ) -> Result<Replay<'a>, QueryError> {
        let mut replay = Replay::new(design, &self.common.parameters);
        if self.solver.testbench.is_none() {
            return Ok(replay);
        }

        if let Some(runs) = comparison.runs() {
            replay.runs.push(testbench_run(design, &runs[side])?);
        } else if let Some(difference) = &comparison.difference {
            let pairs = comparison.differing_pairs();
            replay.steps.push(ReplayStep {
                inputs: difference.patterns[side].clone(),
                checked: pairs.filter_map(|pair| pair.bits[side]).collect(),
            });
        }
        Ok(replay)
    }
}

fn states<'a>(left: &'a Problem, comparison: &Comparison) -> States<'a> {
    match comparison.coverage {
        Coverage::AnyState | Coverage::Reachable => States::of(left),
        Coverage::AssumedStart => States::AfterAssumedStart,
        Coverage::EveryStart => States::AfterEveryStart,
    }
}

/// The picture of the first pair of outputs that differ, or else of all the pairs.
fn scene<'a>(left: &Problem, designs: Sides<&'a Circuit>, comparison: &'a Comparison) -> Scene<'a> {
    let pairs: Vec<&ComparedPair> = match comparison.differing_pairs().next() {
        Some(first) => vec![first],
        None => comparison.outputs.iter().collect(),
    };

    let mut roots = Vec::new();
    for pair in pairs {
        for side in Side::BOTH {
            let name = match pair.bits[side] {
                Some(bit) => bit.name(&designs[side].outputs),
                None => "(none)".into(),
            };
            roots.push((format!("{} {name}", side.name()), pair.nodes[side]));
        }
    }

    let answer = &comparison.outcome.answer;
    let verdict = Decision::new(&comparison.outcome, &VERDICTS).verdict;
    let picture = AnswerPicture {
        headline: format!("{verdict}, with {} on the right", designs.right.name),
        roots,
        pattern: answer.witness(),
        explanations: comparison.why.as_slice(),
        is_explainable: *answer == Answer::Unsatisfiable,
    };
    picture.into_scene(left, DesignMap::of_miter(&comparison.arena, designs))
}
