//! The error for a target that may be unknown.

use super::Embedding;
use super::rail::UnknownRail;
use crate::circuit::{Assignment, Bus, Circuit, NodeId, UnknownSource};
use crate::diagnostic::{Code, Diagnostic};
use crate::query::target::Target;
use crate::query::values::{NodeValues, bits_of};
use crate::support::text::{quoted_list, shortened};

const LONGEST_VALUE: usize = 70;

/// Inputs under which a target is unknown, and the source that makes it so.
pub(super) struct Evidence<'a> {
    embedding: &'a Embedding<'a>,
    source: &'a UnknownSource,
    values: NodeValues,
}

impl<'a> Evidence<'a> {
    pub fn new(
        embedding: &'a Embedding<'a>,
        rail: &UnknownRail,
        target: &Target,
        inputs: &Assignment,
    ) -> Self {
        let values = NodeValues::evaluate(&rail.arena, inputs);
        let node = rail.source_of(embedding.copy_of(target.node), &values);

        let mut sources = embedding.design.unknowns.sources.iter();
        let source = sources.find(|source| embedding.copy_of(source.node) == node);
        Self {
            embedding,
            source: source.unwrap_or_else(|| source_in_cone(embedding.design, target)),
            values,
        }
    }

    /// The value of a node of the design.
    fn value(&self, node: NodeId) -> bool {
        self.values.get(self.embedding.copy_of(node))
    }

    /// Each input that the node depends on, as in `a = 2'b10`.
    fn inputs_of(&self, node: NodeId) -> Vec<String> {
        let design = self.embedding.design;
        let in_cone = design.arena.cone([node]);

        let mut settings = Vec::new();
        for bus in Bus::group(&design.inputs) {
            let nodes = bus.bits.iter().map(|bit| bit.node(&design.inputs));
            if !nodes.clone().any(|node| in_cone[node.index()]) {
                continue;
            }

            let bits = bits_of(nodes, |node| self.value(node));
            settings.push(match bits.len() {
                1 => format!("{} = {bits}", bus.name),
                width => format!(
                    "{} = {width}'b{}",
                    bus.name,
                    shortened(&bits, LONGEST_VALUE)
                ),
            });
        }
        settings
    }
}

fn source_in_cone<'a>(design: &'a Circuit, target: &Target) -> &'a UnknownSource {
    &design.unknowns.sources[design.unknowns.suspects[&target.node]]
}

/// Without `evidence`, the engines could not settle whether the target is ever unknown.
pub(super) fn unknown_value_error(
    design: &Circuit,
    target: &Target,
    evidence: Option<Evidence>,
) -> Diagnostic {
    let Some(evidence) = evidence else {
        return written_unknown(source_in_cone(design, target), target)
            .note("no input was found that lets it through, but nor was it proved that none does");
    };

    let error = written_unknown(evidence.source, target);
    let inputs = evidence.inputs_of(target.node);
    if inputs.is_empty() {
        return error;
    }
    error.note(format!("that happens for {}", quoted_list(inputs)))
}

fn written_unknown(source: &UnknownSource, target: &Target) -> Diagnostic {
    let message = format!("an unknown value reaches `{}`", target.name);
    Diagnostic::new(Code::UnknownValue, message)
        .label(source.span, "this is neither 0 nor 1")
        .label(target.span, "so this has no definite value")
        .help("write 0 or 1, or give every `x` and `z` a value with `--x-as 0` or `--x-as 1`")
}
