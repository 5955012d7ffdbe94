//! A whole elaborated design.

use super::{Arena, Node, NodeId, Origins, Port, PortBit, Role};
use rustc_hash::FxHashMap;

use crate::source::Span;

#[derive(Clone, Debug)]
pub(crate) struct Circuit {
    pub name: String,
    pub arena: Arena,
    /// Their bits, in order, are the arena's inputs.
    pub inputs: Vec<Port>,
    pub outputs: Vec<Port>,
    /// The truth of each expression that was elaborated with the design.
    pub probes: Vec<Probe>,
    pub origins: Origins,
}

#[derive(Clone, Debug)]
pub(crate) struct Probe {
    pub node: NodeId,
    pub span: Span,
    /// That of the expression, which is true if any bit is 1.
    pub width: usize,
    /// An `x` or `z` that reaches it.
    pub unknown: Option<Span>,
}

/// How many gates of each kind there are.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct GateCounts {
    pub and: usize,
    pub or: usize,
    pub not: usize,
}

impl GateCounts {
    pub fn total(self) -> usize {
        self.and + self.or + self.not
    }
}

impl Circuit {
    pub fn output_nodes(&self) -> impl Iterator<Item = NodeId> {
        self.outputs
            .iter()
            .flat_map(|port| port.nodes.iter().copied())
    }

    /// How many AND, OR and NOT gates some output depends on.
    pub fn gate_counts(&self) -> GateCounts {
        let (needed, [mut and, mut or, mut not]) = (self.arena.cone(self.output_nodes()), [0; 3]);
        for (_, node) in self.arena.iter().filter(|(id, _)| needed[id.index()]) {
            and += usize::from(matches!(node, Node::And(..)));
            or += usize::from(matches!(node, Node::Or(..)));
            not += usize::from(matches!(node, Node::Not(_)));
        }
        GateCounts { and, or, not }
    }

    /// Those of the ports that no `x` reaches.
    pub fn known_output_bits(&self) -> Vec<PortBit> {
        PortBit::all(&self.outputs)
            .filter(|bit| self.outputs[bit.port].unknown.is_empty())
            .collect()
    }

    /// The position of an input bit's node in an assignment.
    pub fn position(&self, input: NodeId) -> usize {
        input.index() - self.arena.first_input()
    }

    /// How many flip-flops and latches were cut.
    pub fn state_bits(&self) -> usize {
        self.inputs
            .iter()
            .filter(|port| port.role == Role::State)
            .count()
    }

    /// For each node, the port or outermost net that carries it.
    pub fn net_names(&self) -> Vec<Option<String>> {
        let mut names = self.origins.net_names(self.arena.len());
        names[..2].clone_from_slice(&[Some("0".into()), Some("1".into())]);
        for port in &self.inputs {
            port.nodes
                .iter()
                .enumerate()
                .for_each(|(bit, node)| names[node.index()] = Some(port.bit_name(bit)));
        }
        names
    }

    /// The name of every node: that of its net, or for a gate inside an expression, that of a net
    /// that it feeds with `#` and a number.
    pub fn node_names(&self) -> Vec<String> {
        let names = self.net_names();
        let mut owners: Vec<_> = (0..names.len()).collect();
        for (gate, node) in self.arena.iter().rev() {
            let owner = owners[gate.index()];
            node.operands()
                .filter(|net| names[net.index()].is_none())
                .for_each(|net| owners[net.index()] = owner);
        }
        let mut counts: FxHashMap<usize, usize> = FxHashMap::default();
        let name = |(node, &owner): (usize, &usize)| {
            names[node].clone().unwrap_or_else(|| {
                let count = counts
                    .entry(owner)
                    .and_modify(|count| *count += 1)
                    .or_insert(1);
                format!(
                    "{}#{count}",
                    names[owner].as_deref().unwrap_or(&format!("n{owner}"))
                )
            })
        };
        owners.iter().enumerate().map(name).collect()
    }
}
