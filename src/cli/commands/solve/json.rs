//! The result of `solve` as JSON.

use serde::{Serialize, Serializer};

use crate::circuit::{Assignment, Run};
use crate::cli::output::summary::{DesignJson, States};
use crate::diagnostic::Located;
use crate::engine::Stage;
use crate::query::{NamedRun, OutputResult, SolveResult, Values, WitnessNames};
use crate::source::Sources;
use crate::tabulate::Claim;

#[derive(Serialize)]
pub(super) struct SolveJson<'a> {
    #[serde(flatten)]
    design: DesignJson<'a>,
    outputs: OutputsJson<'a>,
    #[serde(skip_serializing_if = "Option::is_none")]
    trace: Option<&'a str>,
}

impl<'a> SolveJson<'a> {
    pub fn new(result: &'a SolveResult<'a>, states: States, sources: &'a Sources) -> Self {
        Self {
            design: DesignJson::covering(result.circuit, states),
            outputs: OutputsJson { result, sources },
            trace: result.trace.as_deref(),
        }
    }
}

/// The list of outputs. Its entries are made one at a time as they are written, since all the
/// witnesses together can be very large once they are spelled out by name.
struct OutputsJson<'a> {
    result: &'a SolveResult<'a>,
    sources: &'a Sources,
}

#[derive(Serialize)]
struct OutputJson<'a> {
    name: &'a str,
    verdict: &'static str,
    engine: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    witness: Option<Values>,
    #[serde(skip_serializing_if = "Option::is_none")]
    run: Option<NamedRun>,
    #[serde(skip_serializing_if = "Option::is_none")]
    falsifier: Option<Values>,
    #[serde(skip_serializing_if = "Option::is_none")]
    falsifier_run: Option<NamedRun>,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    paper_claim: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    why: Option<Located>,
}

impl Serialize for OutputsJson<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let outputs = self.result.outputs_with_supports();
        let names = self.result.witness_names();
        serializer
            .collect_seq(outputs.map(|(output, support)| self.entry(output, &support, &names)))
    }
}

impl OutputsJson<'_> {
    /// The entry's patterns give only the inputs in `support`.
    fn entry<'a>(
        &self,
        output: &'a OutputResult,
        support: &[usize],
        names: &WitnessNames,
    ) -> OutputJson<'a> {
        let circuit = self.result.circuit;
        let by_name = |pattern: &Assignment| names.values(pattern, support);
        let named = |run: &Run| NamedRun::new(circuit, run);
        let why = output.why.as_ref();

        OutputJson {
            name: &output.target.name,
            verdict: output.verdict.name(),
            engine: output.stage.map(Stage::name),
            witness: output.witness.as_ref().map(by_name),
            falsifier: output.falsifier.as_ref().map(by_name),
            run: output.witness_run.as_ref().map(named),
            falsifier_run: output.falsifier_run.as_ref().map(named),
            reason: output.limit.map(|limit| limit.to_string()),
            paper_claim: output.paper_claim.map(Claim::name),
            why: why.map(|why| Located::new(&why.note, self.sources)),
        }
    }
}
