//! The options of `equiv`, its steps, and what its test bench and its picture hold.

use std::path::PathBuf;

use clap::Args;

use super::report::{EquivReport, VERDICTS};
use crate::circuit::{Answer, Circuit};
use crate::cli::console::Console;
use crate::cli::loading;
use crate::cli::options::{CommonOptions, SolverOptions};
use crate::cli::output::cycles::ShownRun;
use crate::cli::output::decision::Decision;
use crate::cli::output::evidence::{SavedEvidence, check_evidence_options, testbench_run};
use crate::cli::output::scene::AnswerPicture;
use crate::cli::output::summary::States;
use crate::cli::progress::with_progress;
use crate::cli::status::{Failure, Status};
use crate::cli::strategy::strategy;
use crate::diagnostic::{Code, Error};
use crate::formats::{Replay, ReplayStep};
use crate::load::ParsedDesign;
use crate::picture::Scene;
use crate::query::{
    ComparedPair, Comparison, Coverage, DesignMap, EquivOptions, Matching, Problem, QueryError,
    QuestionText, Side, Sides, equiv, inputs_to_borrow,
};

#[derive(Args)]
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
    #[arg(long = "match", value_name = "HOW")]
    #[arg(value_parser = ["name", "position"], default_value = "name")]
    matching: String,
    /// This port needs no partner: an input stays free, and an output is not compared
    #[arg(long = "ignore-port", value_name = "NAME")]
    ignored_ports: Vec<String>,

    /// Settle every output, and do not stop at the first difference
    #[arg(long)]
    all_outputs: bool,
    #[command(flatten)]
    solver: SolverOptions,
    #[command(flatten)]
    common: CommonOptions,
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

    /// The right design is elaborated even if the left one has errors, so that one run shows the
    /// errors of both.
    fn load(&self, console: &mut Console) -> Result<Sides<Problem>, Failure> {
        let files = self.files()?;
        let no_text = QuestionText::default();

        // Constraints are written in the left design's names, and in those of ignored inputs.
        // Which of those it lacks is known only after both designs are elaborated.
        let mut text = QuestionText {
            constraints: self.solver.constraints.clone(),
            has_dont_cares: true,
            time: self.solver.time(),
            ..QuestionText::default()
        };
        let may_borrow = !self.ignored_ports.is_empty();

        let mut parsed = loading::read(&files.left, &self.common, console)?;
        let left = self.elaborate(
            Side::Left,
            &mut parsed,
            if may_borrow { &no_text } else { &text },
            console,
        );
        let left_parsed = may_borrow.then(|| parsed.clone());

        if files.right != files.left {
            parsed = loading::read(&files.right, &self.common, console)?;
        }
        let right = self.elaborate(Side::Right, &mut parsed, &no_text, console);
        let mut problems = Sides {
            left: left?,
            right: right?,
        };

        if let Some(mut parsed) = left_parsed {
            let designs = Sides::from_fn(|side| &problems[side].circuit);
            text.borrowed_inputs = inputs_to_borrow(designs, &self.ignored_ports);
            problems.left = self.elaborate(Side::Left, &mut parsed, &text, console)?;
        }
        Ok(problems)
    }

    /// Without a file of its own, the right design is another module of the left one's files.
    fn files(&self) -> Result<Sides<Vec<PathBuf>>, Error> {
        let mut left = vec![self.left.clone()];
        left.extend_from_slice(&self.left_files);

        let mut right = match &self.right {
            Some(file) => vec![file.clone()],
            None if self.left_top.is_some() && self.right_top.is_some() => left.clone(),
            None => {
                let error = Error::new(Code::BadArgument, "there is only one design to compare");
                return Err(error.with_help(
                    "name a second file, or two modules of this one with `--left-top` and \
                     `--right-top`",
                ));
            }
        };
        right.extend_from_slice(&self.right_files);

        Ok(Sides { left, right })
    }

    fn elaborate(
        &self,
        side: Side,
        parsed: &mut ParsedDesign,
        text: &QuestionText,
        console: &mut Console,
    ) -> Result<Problem, Failure> {
        let own_top = match side {
            Side::Left => &self.left_top,
            Side::Right => &self.right_top,
        };
        parsed.options.top = own_top.as_ref().or(self.common.top.as_ref()).cloned();

        loading::elaborate(parsed, text, &self.common, console)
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
