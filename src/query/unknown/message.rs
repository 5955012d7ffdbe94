//! The error for a target that may be unknown.

use super::Embedding;
use super::rail::UnknownRail;
use crate::circuit::{Assignment, Bus, BusFault, BusState, Circuit, NodeId, UnknownSource};
use crate::diagnostic::{Code, Diagnostic};
use crate::query::target::Target;
use crate::query::values::NodeValues;
use crate::source::Span;
use crate::support::text::{quoted_list, setting};

const MOST_DRIVERS_SHOWN: usize = 6;

const GIVE_A_VALUE: &str =
    "write 0 or 1, or give every `x` and `z` a value with `--x-as 0` or `--x-as 1`";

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

            settings.push(setting(&bus.name, nodes.rev().map(|node| self.value(node))));
        }
        settings
    }
}

fn source_in_cone<'a>(design: &'a Circuit, target: &Target) -> &'a UnknownSource {
    &design.unknowns.sources[design.unknowns.suspects[&target.node]]
}

/// Without `evidence`, the engines could not settle whether the target is ever unknown.
pub(super) fn unknown_value_error(
    embedding: &Embedding,
    target: &Target,
    evidence: Option<Evidence>,
) -> Diagnostic {
    let source = match &evidence {
        Some(evidence) => evidence.source,
        None => source_in_cone(embedding.design, target),
    };
    let error = match &source.bus {
        Some(bus) => bus_without_value(source, bus, target, evidence.as_ref()),
        // Only the right design of a comparison is a copy.
        None if source.is_x && embedding.copies.is_some() => written_unknown(source.span, target).help(
            "only the first design's `x` means \"any value\": if this one is the specification, put it first",
        ),
        None => written_unknown(source.span, target).help(GIVE_A_VALUE),
    };

    match evidence.map(|evidence| evidence.inputs_of(target.node)) {
        Some(inputs) if inputs.is_empty() => error,
        Some(inputs) => error.note(format!("that happens for {}", quoted_list(inputs))),
        None => error.note("no input was found for which that happens, but nor was it ruled out"),
    }
}

/// The error for a run that makes the target unknown in this cycle.
pub(in crate::query) fn unknown_in_run(
    source: Option<&UnknownSource>,
    target: &Target,
    cycle: usize,
) -> Diagnostic {
    let error = match source {
        Some(source @ UnknownSource { bus: Some(bus), .. }) => {
            bus_without_value(source, bus, target, None)
        }
        _ => {
            let place = source.map_or(Span::NONE, |source| source.span);
            written_unknown(place, target).help(GIVE_A_VALUE)
        }
    };
    error.note(format!("that can happen in cycle {cycle}"))
}

fn written_unknown(source: Span, target: &Target) -> Diagnostic {
    let message = format!("an unknown value reaches `{}`", target.name);

    Diagnostic::new(Code::UnknownValue, message)
        .label(source, "this is neither 0 nor 1")
        .label(target.span, "so this has no definite value")
}

fn bus_without_value(
    source: &UnknownSource,
    bus: &BusState,
    target: &Target,
    evidence: Option<&Evidence>,
) -> Diagnostic {
    let (problem, cure) = match bus.fault {
        BusFault::Floats => ("can float", "add a driver or a `pullup` for that case"),
        BusFault::Fought => (
            "can be driven to 0 and to 1 at once",
            "turn on only one driver at a time",
        ),
    };
    let message = match &bus.net {
        Some(net) if *net == target.name => format!("`{net}` {problem}"),
        Some(net) => format!("`{net}` {problem}, and that reaches `{}`", target.name),
        None => format!(
            "a tri-state output {problem}, and that reaches `{}`",
            target.name
        ),
    };

    let mut error = Diagnostic::new(Code::TriState, message).help(format!(
        "{cure}, rule those inputs out with `--require`, or choose a value with `--x-as 0`"
    ));
    if let Some(evidence) = evidence {
        error = with_drivers(error, bus, evidence);
    }
    if error.labels.is_empty() {
        let label = if bus.net.is_some() {
            "it is driven here"
        } else {
            "while this is off, nothing drives its net"
        };
        error = error.label(source.span, label);
    }
    error
}

/// Labels the drivers that are to blame: all of them if the net floats, and else those that fight.
fn with_drivers(mut error: Diagnostic, bus: &BusState, evidence: &Evidence) -> Diagnostic {
    let mut to_blame: Vec<_> = bus.drivers.iter().collect();
    if bus.fault == BusFault::Fought {
        to_blame.retain(|driver| evidence.value(driver.enable));
        if to_blame.iter().any(|driver| !driver.is_weak) {
            to_blame.retain(|driver| !driver.is_weak);
        }
    }

    for driver in to_blame.into_iter().take(MOST_DRIVERS_SHOWN) {
        let mut label = match bus.fault {
            BusFault::Floats => "this driver is off".to_owned(),
            BusFault::Fought => format!("this drives {}", u8::from(evidence.value(driver.value))),
        };
        if !driver.instance.is_empty() {
            label = format!("in `{}`, {label}", driver.instance);
        }
        error = error.label(driver.span, label);
    }
    error
}
