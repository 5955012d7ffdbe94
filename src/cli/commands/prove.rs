//! `gatesat prove` decides whether claims hold for every input, and shows a counterexample if not.

use std::io::{self, Write};

use clap::Args;
use serde::Serialize;

use crate::circuit::{Answer, Circuit, Role};
use crate::cli::console::{Console, Report, TextOutput};
use crate::cli::loading::load;
use crate::cli::options::{DesignOptions, SolverOptions};
use crate::cli::output::counterexample::Counterexample;
use crate::cli::output::cycles::{Column, START_MATTERS, ShownRun, write_cycles};
use crate::cli::output::decision::{Decision, VerdictWords};
use crate::cli::output::evidence::{SavedEvidence, check_evidence_options, testbench_run};
use crate::cli::output::plain::write_trace;
use crate::cli::output::scene::AnswerPicture;
use crate::cli::output::summary::{DesignJson, DesignSummary, States, reset_hint};

use crate::cli::progress::with_progress;
use crate::cli::status::{Failure, Status};
use crate::cli::strategy::strategy;
use crate::diagnostic::Located;
use crate::formats::{Replay, ReplayStep};
use crate::picture::Scene;
use crate::query::{
    DesignMap, NamedRun, Problem, ProveResult, QueryError, QuestionText, Values, prove,
};
use crate::source::Sources;
use crate::support::text::printable;

const VERDICTS: VerdictWords = VerdictWords {
    proved: "holds",
    counterexample: "fails",
};

#[derive(Args)]
pub(crate) struct Prove {
    #[command(flatten)]
    design: DesignOptions,
    /// The claim: an expression over ports and nets that should never be 0
    #[arg(
        long = "that",
        value_name = "EXPR",
        required = true,
        allow_hyphen_values = true
    )]
    claims: Vec<String>,
    #[command(flatten)]
    solver: SolverOptions,
}

impl Prove {
    pub fn run(&self, console: &mut Console) -> Result<Status, Failure> {
        let text = QuestionText {
            constraints: self.solver.constraints.clone(),
            claims: self.claims.clone(),
            time: self.solver.time(),
            ..QuestionText::default()
        };
        let problem = load(&self.design, &text, console)?;
        let circuit = &problem.circuit;

        check_evidence_options(&self.solver, &[circuit], &console.sources)?;
        let strategy = strategy(&self.solver, &self.design.common, console)?;
        let result = with_progress(console, || prove(&problem, &strategy))?;

        let run = result.run.as_ref();
        let shown = run.map(|run| ShownRun::new(circuit, run)).transpose()?;
        let waves = shown
            .as_ref()
            .map(|shown| shown.as_vcd_scope(&circuit.name));
        let replays = [self.replay(circuit, &result)?];
        let evidence = SavedEvidence::save(&self.solver, &replays, waves.as_slice(), || {
            scene(&problem, &result)
        })?;

        let status = Status::of_counterexample_search(&result.outcome.answer);
        let report = ProveReport {
            problem: &problem,
            circuit,
            claims: &self.claims,
            result: &result,
            shown,
            evidence,
        };
        Ok(console.print(&report, status))
    }

    /// The test bench applies the counterexample, and checks every output that has a value.
    fn replay<'a>(
        &'a self,
        circuit: &'a Circuit,
        result: &ProveResult,
    ) -> Result<Replay<'a>, QueryError> {
        let mut replay = Replay::new(circuit, &self.design.common.parameters);
        if self.solver.testbench.is_none() {
            return Ok(replay);
        }

        if let Some(run) = &result.run {
            replay.runs.push(testbench_run(circuit, run)?);
        } else if let Some(pattern) = result.outcome.answer.witness() {
            replay.steps.push(ReplayStep {
                inputs: pattern.clone(),
                checked: circuit.known_output_bits(),
            });
        }
        Ok(replay)
    }
}

/// The picture of the claims' cones.
fn scene<'a>(problem: &'a Problem, result: &'a ProveResult) -> Scene<'a> {
    let answer = &result.outcome.answer;
    let headline = match answer {
        Answer::Unsatisfiable => "the claim holds",
        Answer::Satisfiable(_) => "the claim fails",
        Answer::Unknown(_) => "the claim is not settled",
    };
    let roots = problem
        .claims
        .iter()
        .map(|claim| (format!("({})", claim.name), claim.node))
        .collect();

    let picture = AnswerPicture {
        headline: headline.into(),
        roots,
        pattern: answer.witness(),
        explanations: &result.why,
        is_explainable: *answer == Answer::Unsatisfiable,
    };
    picture.into_scene(problem, DesignMap::alone(&problem.circuit))
}

struct ProveReport<'a> {
    problem: &'a Problem,
    circuit: &'a Circuit,
    claims: &'a [String],
    result: &'a ProveResult,
    shown: Option<ShownRun<'a>>,
    evidence: SavedEvidence,
}

#[derive(Serialize)]
struct ProveJson<'a> {
    #[serde(flatten)]
    design: DesignJson<'a>,
    #[serde(flatten)]
    decision: Decision,
    #[serde(skip_serializing_if = "Option::is_none")]
    counterexample: Option<Values>,
    #[serde(skip_serializing_if = "Option::is_none")]
    run: Option<NamedRun>,
    #[serde(skip_serializing_if = "Option::is_none")]
    hint: Option<&'static str>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    why: Vec<Located>,
    #[serde(skip_serializing_if = "Option::is_none")]
    trace: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    claim_values: Option<Values>,
}

impl Report for ProveReport<'_> {
    fn json(&self, sources: &Sources) -> impl Serialize {
        let result = &self.result;
        let counterexample = result.outcome.answer.witness();
        let why = result.why.iter();

        ProveJson {
            design: DesignJson::covering(self.circuit, States::of(self.problem)),
            decision: Decision::new(&result.outcome, &VERDICTS),
            counterexample: counterexample.map(|pattern| Values::of_inputs(self.circuit, pattern)),
            run: result
                .run
                .as_ref()
                .map(|run| NamedRun::new(self.circuit, run)),
            hint: self.hint(),
            why: why.map(|why| Located::new(&why.note, sources)).collect(),
            trace: result.trace.as_deref(),
            claim_values: self.counterexample().map(|it| it.readings_by_name()),
        }
    }

    fn write_text(&self, out: &mut TextOutput) -> io::Result<()> {
        let result = &self.result;
        write_trace(result.trace.as_deref(), out)?;
        DesignSummary::new(self.circuit).write_covering(States::of(self.problem), out)?;

        let claims = if result.failed_claims.is_empty() {
            self.claims
        } else {
            &result.failed_claims
        };
        let decision = Decision::new(&result.outcome, &VERDICTS);
        decision.write(&printable(&claims.join(", and ")), out)?;

        match (&self.shown, self.counterexample()) {
            (Some(shown), Some(last_cycle)) => {
                self.write_run(shown, out)?;
                last_cycle.write_last_cycle(out)?;
            }
            (None, Some(counterexample)) => counterexample.write(out)?,
            (_, None) => {}
        }
        if let Some(hint) = self.hint() {
            writeln!(out, "\n{hint}")?;
        }
        for why in &result.why {
            out.write_note(&why.note)?;
        }
        self.evidence.write(out)
    }
}

impl ProveReport<'_> {
    fn counterexample(&self) -> Option<Counterexample<'_>> {
        let pattern = self.result.outcome.answer.witness()?;
        Some(Counterexample::new(self.problem, pattern))
    }

    fn hint(&self) -> Option<&'static str> {
        let Problem {
            claims,
            constraints,
            time,
            ..
        } = self.problem;
        if time.is_some() || self.result.outcome.answer.witness().is_none() {
            return None;
        }

        let nodes = claims.iter().chain(constraints).map(|target| target.node);
        reset_hint(self.circuit, &self.circuit.arena, nodes)
    }

    /// Beside the inputs, the table has the flip-flops that the claims read, and then the outputs.
    fn write_run(&self, shown: &ShownRun, out: &mut dyn Write) -> io::Result<()> {
        let Circuit {
            arena,
            inputs,
            outputs,
            ..
        } = self.circuit;
        let is_read = arena.cone(self.problem.claims.iter().map(|claim| claim.node));

        let mut columns = Column::of_buses(inputs, &shown.waveform, |bus| {
            let is_state = inputs[bus.bits[0].port].role == Role::State;
            let is_output = outputs.iter().any(|port| port.name == bus.name);
            is_state && !is_output && bus.bits.iter().any(|bit| is_read[bit.node(inputs).index()])
        });
        columns.extend(Column::of_outputs(self.circuit, &shown.waveform));

        writeln!(out, "\nIt fails in the last cycle of this run.")?;
        if shown.depends_on_start(self.problem.claims.iter().map(|claim| claim.node)) {
            writeln!(out, "{START_MATTERS}")?;
            shown.write_start("The design", out)?;
        }
        write_cycles(self.circuit, &shown.waveform, &columns, out)
    }
}
