//! The errors for two designs whose ports cannot be paired.

use super::unpaired::Unpaired;
use crate::circuit::{Circuit, Port, PortBit};
use crate::diagnostic::{Code, Diagnostic};
use crate::query::error::QueryError;
use crate::query::sides::{Side, Sides};
use crate::source::Span;
use crate::support::text::{counted, quoted_list};
use crate::support::typo::nearest_name;

/// For how many of the left design's inputs, and of its outputs, a similar name is looked for.
const MOST_HINTS: usize = 4;
/// Among how many of the right design's names it is looked for.
const MOST_HINT_CANDIDATES: usize = 5000;

/// A port, or a bit of one, that the other design does not have.
struct LonePort {
    name: String,
    /// The declaration.
    span: Span,
}

/// The error of pairing by position, when the designs have these `counts` of `noun`.
pub(super) fn count_mismatch(noun: &str, counts: Sides<usize>) -> QueryError {
    let message = format!(
        "the left design has {}, and the right one {}",
        counted(counts.left, noun),
        counts.right
    );
    Diagnostic::new(Code::PortMismatch, message)
        .help("compare modules with the same numbers of bits; see `gatesat stats`")
        .into()
}

/// The error of pairing by name, which lists what is left over.
pub(super) fn name_mismatch(designs: Sides<&Circuit>, unpaired: &Unpaired) -> QueryError {
    let inputs = Sides::from_fn(|side| lone_ports(&designs[side].inputs, &unpaired.inputs[side]));
    let outputs =
        Sides::from_fn(|side| lone_ports(&designs[side].outputs, &unpaired.outputs[side]));

    let message = "the two designs' ports do not match by name";
    let mut error = Diagnostic::new(Code::PortMismatch, message);
    error = with_lone_ports(error, "input", &inputs);
    error = with_lone_ports(error, "output", &outputs);

    let mut help = "rename them, leave one out with `--ignore-port NAME`, or pair them in header \
                    order with `--match position`"
        .to_owned();
    let hints = [similar_names(&inputs), similar_names(&outputs)].concat();
    if !hints.is_empty() {
        help = format!("some names are near, {}; {help}", hints.join(", "));
    }
    error.help(help).into()
}

/// Names the bits one by one, except that a port that is missing as a whole goes by its own name.
fn lone_ports(ports: &[Port], bits: &[PortBit]) -> Vec<LonePort> {
    let mut lone = Vec::new();
    for bits_of_port in bits.chunk_by(|a, b| a.port == b.port) {
        let port = &ports[bits_of_port[0].port];
        let named = |name| LonePort {
            name,
            span: port.span,
        };

        if bits_of_port.len() == port.nodes.len() {
            lone.push(named(port.name.clone()));
        } else {
            lone.extend(bits_of_port.iter().map(|bit| named(bit.name(ports))));
        }
    }
    lone
}

/// Adds a label on each side's first lone port, and a note that lists them all.
fn with_lone_ports(
    mut error: Diagnostic,
    direction: &str,
    lone: &Sides<Vec<LonePort>>,
) -> Diagnostic {
    for side in Side::BOTH {
        let Some(first) = lone[side].first() else {
            continue;
        };
        let names = quoted_list(lone[side].iter().map(|port| &port.name));
        let side = side.name();

        // The library finds the right design's labels by the words "right design".
        let label = format!(
            "only the {side} design has the {direction} `{}`",
            first.name
        );
        error = error
            .label(first.span, label)
            .note(format!("{direction}s only on the {side}: {names}"));
    }
    error
}

/// Hints such as "`cin` like `c_in`".
fn similar_names(lone: &Sides<Vec<LonePort>>) -> Vec<String> {
    let candidates = || {
        let ports = lone.right.iter().take(MOST_HINT_CANDIDATES);
        ports.map(|port| port.name.as_str())
    };

    lone.left
        .iter()
        .take(MOST_HINTS)
        .filter_map(|port| {
            let nearest = nearest_name(&port.name, candidates())?;
            Some(format!("`{}` like `{nearest}`", port.name))
        })
        .collect()
}
