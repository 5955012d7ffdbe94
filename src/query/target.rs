//! The bits that a question is about.

use crate::circuit::{Circuit, NodeId, PortBit, Probe};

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
}

impl Target {
    pub(super) fn of_output(circuit: &Circuit, bit: PortBit) -> Self {
        let port = &circuit.outputs[bit.port];
        Self {
            name: bit.name(&circuit.outputs),
            node: bit.node(&circuit.outputs),
            bit: Some(bit),
            span: port.span,
        }
    }

    pub(super) fn of_probe(name: &str, probe: &Probe) -> Self {
        Self {
            name: name.into(),
            node: probe.node,
            bit: None,
            span: probe.span,
        }
    }

    /// A target for each output bit of the circuit.
    pub fn all(circuit: &Circuit) -> Vec<Self> {
        PortBit::all(&circuit.outputs)
            .map(|bit| Self::of_output(circuit, bit))
            .collect()
    }
}
