//! The options of `solve`, its steps, and what its test bench and its picture hold.

use clap::Args;

use super::report::SolveReport;
use crate::circuit::Circuit;
use crate::cli::console::Console;
use crate::cli::loading::load;
use crate::cli::options::{DesignOptions, SolverOptions};
use crate::cli::output::cycles::ShownRun;
use crate::cli::output::evidence::{SavedEvidence, check_evidence_options, testbench_run};
use crate::cli::output::scene::AnswerPicture;
use crate::cli::output::summary::States;
use crate::cli::progress::with_progress;
use crate::cli::status::{Failure, Status};
use crate::cli::strategy::strategy;
use crate::formats::{Replay, ReplayStep};
use crate::picture::Scene;
use crate::query::{DesignMap, OutputResult, Problem, QueryError, QuestionText, Verdict, solve};

#[derive(Args)]
pub(crate) struct Solve {
    #[command(flatten)]
    design: DesignOptions,
    /// Ask only about this output, bit or inner net
    #[arg(long = "output", value_name = "NAME")]
    outputs: Vec<String>,
    /// Give every output bit its own line, with its whole witness
    #[arg(long)]
    all_outputs: bool,
    #[command(flatten)]
    solver: SolverOptions,
}

impl Solve {
    pub fn run(&self, console: &mut Console) -> Result<Status, Failure> {
        let text = QuestionText {
            outputs: self.outputs.clone(),
            constraints: self.solver.constraints.clone(),
            time: self.solver.time(),
            ..QuestionText::default()
        };
        let problem = load(&self.design, &text, console)?;
        let circuit = &problem.circuit;

        check_evidence_options(&self.solver, &[circuit], &console.sources)?;
        let strategy = strategy(&self.solver, &self.design.common, console)?;
        let mut result = with_progress(console, || solve(&problem, &strategy))?;
        if let Some(warning) = result.warning.take() {
            console.diagnostics.report(warning);
        }

        let outputs = &result.outputs;
        let first = outputs.iter().find(|output| output.witness_run.is_some());
        let run = first.and_then(|output| output.witness_run.as_ref());
        let shown = run.map(|run| ShownRun::new(circuit, run)).transpose()?;
        let waves = shown
            .as_ref()
            .map(|shown| shown.as_vcd_scope(&circuit.name));

        let replays = [self.replay(circuit, outputs)?];
        let evidence = SavedEvidence::save(&self.solver, &replays, waves.as_slice(), || {
            scene(&problem, outputs)
        })?;

        let report = SolveReport {
            result: &result,
            states: States::of(&problem),
            shown: first.zip(shown),
            shows_all_outputs: self.all_outputs,
            are_outputs_named: !self.outputs.is_empty(),
            evidence,
        };
        Ok(console.print(&report, status(outputs)))
    }

    /// The test bench applies each witness, and checks the output bit that it is for. A run, and a
    /// witness for an inner net or for the constraints, check every output that has a value.
    fn replay<'a>(
        &'a self,
        circuit: &'a Circuit,
        outputs: &[OutputResult],
    ) -> Result<Replay<'a>, QueryError> {
        let mut replay = Replay::new(circuit, &self.design.common.parameters);
        if self.solver.testbench.is_none() {
            return Ok(replay);
        }

        for output in outputs {
            if let Some(run) = &output.witness_run {
                replay.runs.push(testbench_run(circuit, run)?);
            } else if let Some(witness) = &output.witness {
                let checked = match output.target.bit {
                    Some(bit) => vec![bit],
                    None => circuit.known_output_bits(),
                };
                replay.steps.push(ReplayStep {
                    inputs: witness.clone(),
                    checked,
                });
            }
        }
        Ok(replay)
    }
}

/// The answer is "yes" if every output can be 1.
fn status(outputs: &[OutputResult]) -> Status {
    let any_is = |verdict| outputs.iter().any(|output| output.verdict == verdict);
    if any_is(Verdict::Contradiction) {
        Status::No
    } else if any_is(Verdict::Unknown) {
        Status::Undecided
    } else {
        Status::Yes
    }
}

/// Each output has its own witness, so only one is drawn: the first that is explained, or else the
/// first of all.
fn scene<'a>(problem: &'a Problem, outputs: &'a [OutputResult]) -> Scene<'a> {
    let explained = outputs.iter().find(|output| output.why.is_some());
    let output = explained.unwrap_or(&outputs[0]);
    let target = &output.target;

    // Each constraint is drawn in any case, so their conjunction needs no root of its own.
    let roots = if problem.asks_about_constraints() {
        Vec::new()
    } else {
        vec![(target.name.clone(), target.node)]
    };
    let picture = AnswerPicture {
        headline: format!("{}, {}", target.name, output.verdict.name()),
        roots,
        pattern: output.witness.as_ref(),
        explanations: output.why.as_slice(),
        is_explainable: output.verdict == Verdict::Contradiction,
    };

    let mut scene = picture.into_scene(problem, DesignMap::alone(&problem.circuit));
    if outputs.len() > 1 {
        let hint = "`--output` chooses another output.";
        scene.captions.push(hint.into());
    }
    scene
}
