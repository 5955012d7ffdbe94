//! The bits that a question is about, and the check that each has a definite value.

use super::error::QueryError;
use crate::circuit::{Circuit, NodeId, PortBit, Probe};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;

/// One bit that is asked about: an output bit, an inner net, or the truth of an expression.
#[derive(Clone, Debug)]
pub(crate) struct Target {
    /// The name of the bit, or the text of the expression.
    pub name: String,
    pub node: NodeId,
    /// Which bit of the circuit's outputs it is, if it is one.
    pub bit: Option<PortBit>,
    /// The port's declaration, or the expression.
    pub span: Span,
    /// Where an `x` or `z` that reaches it is written.
    pub unknown: Option<Span>,
}

impl Target {
    pub(super) fn of_output(circuit: &Circuit, bit: PortBit) -> Self {
        let port = &circuit.outputs[bit.port];
        let unknown = port
            .unknown
            .binary_search_by_key(&bit.position, |unknown| unknown.position)
            .ok()
            .map(|index| port.unknown[index].source);

        Self {
            name: bit.name(&circuit.outputs),
            node: bit.node(&circuit.outputs),
            bit: Some(bit),
            span: port.span,
            unknown,
        }
    }

    pub(super) fn of_probe(name: &str, probe: &Probe) -> Self {
        Self {
            name: name.into(),
            node: probe.node,
            bit: None,
            span: probe.span,
            unknown: probe.unknown,
        }
    }

    /// A target for each output bit of the circuit.
    pub fn all(circuit: &Circuit) -> Vec<Self> {
        PortBit::all(&circuit.outputs)
            .map(|bit| Self::of_output(circuit, bit))
            .collect()
    }

    /// The error to report if an `x` or `z` reaches this bit.
    pub(super) fn unknown_value_error(&self) -> Option<Diagnostic> {
        let source = self.unknown?;
        let message = format!("an unknown value reaches `{}`", self.name);
        let error = Diagnostic::new(Code::UnknownValue, message)
            .label(source, "this is neither 0 nor 1")
            .label(self.span, "so this has no definite value")
            .help("write 0 or 1, or give every `x` and `z` a value with `--x-as 0` or `--x-as 1`");
        Some(error)
    }
}

/// Fails at the first target that an `x` or `z` reaches, since its node means nothing.
pub(super) fn check_known(targets: &[Target]) -> Result<(), QueryError> {
    match targets.iter().find_map(Target::unknown_value_error) {
        Some(error) => Err(error.into()),
        None => Ok(()),
    }
}

/// Fails if an `x` or `z` reaches any output of the circuit.
pub(crate) fn check_outputs_known(circuit: &Circuit) -> Result<(), QueryError> {
    check_known(&Target::all(circuit))
}
