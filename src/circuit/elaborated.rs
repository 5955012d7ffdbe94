//! A whole elaborated design, and the names and counts that need all of its parts.

use rustc_hash::FxHashMap;

use super::{Arena, BlackBox, Node, NodeId, Origins, Port, PortBit, Register, Unknowns};
use crate::source::Span;

/// A top module, flattened into gates, with its flip-flops and latches cut into ports.
#[derive(Clone, Debug)]
pub(crate) struct Circuit {
    /// The name of the top module.
    pub name: String,
    pub arena: Arena,
    /// The bits of these ports, in order, are the arena's inputs.
    pub inputs: Vec<Port>,
    pub outputs: Vec<Port>,
    /// The flip-flops and latches, in the order of their ports.
    pub registers: Vec<Register>,
    pub black_boxes: Vec<BlackBox>,
    /// One for each expression that was elaborated with the design, in the same order.
    pub probes: Vec<Probe>,
    pub unknowns: Unknowns,
    pub origins: Origins,
}

/// An expression that a question adds to the design, such as a constraint or a claim.
#[derive(Clone, Debug)]
pub(crate) struct Probe {
    /// The truth of the expression, which is 1 if any of its bits is.
    pub node: NodeId,
    pub span: Span,
    /// The width of the expression.
    pub width: usize,
    /// The nets that it names, the sides of its comparisons, and itself, but for any of those that an
    /// `x` or a net without a driver may reach.
    pub readings: Vec<Reading>,
}

/// A part of a question's expression whose value a result may show.
#[derive(Clone, Debug)]
pub(crate) struct Reading {
    /// As the user wrote it.
    pub text: String,
    pub span: Span,
    /// Least significant first.
    pub nodes: Vec<NodeId>,
    pub is_signed: bool,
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
    /// The bit of the input ports at each position of a pattern.
    pub fn input_bits_by_position(&self) -> Vec<PortBit> {
        let mut bits: Vec<PortBit> = PortBit::all(&self.inputs).collect();
        bits.sort_by_key(|bit| bit.node(&self.inputs));
        bits
    }

    /// The node of every output bit, in the order of [`PortBit::all`].
    pub fn output_nodes(&self) -> impl Iterator<Item = NodeId> {
        self.outputs
            .iter()
            .flat_map(|port| port.nodes.iter().copied())
    }

    /// The output bits that are sure to be 0 or 1.
    pub fn known_output_bits(&self) -> Vec<PortBit> {
        PortBit::all(&self.outputs)
            .filter(|bit| self.unknowns.is_known(bit.node(&self.outputs)))
            .collect()
    }

    /// The position of an input bit's node in an assignment.
    pub fn position(&self, input: NodeId) -> usize {
        self.arena.position(input)
    }

    pub fn register_name(&self, register: &Register) -> &str {
        &self.inputs[register.port].name
    }

    /// Marks the nodes that an `x` or `z` leads to, through gates and through registers.
    pub fn reached_by_unknowns(&self) -> Vec<bool> {
        let sources = self.unknowns.sources.iter().map(|source| source.node);
        let links = self.registers.iter().flat_map(|register| {
            [register.next, register.clear, register.preset].map(|pin| (pin, register.state))
        });
        self.arena.fan_out(sources.collect(), links)
    }

    /// Counts the gates that some output depends on.
    pub fn gate_counts(&self) -> GateCounts {
        let in_cone = self.arena.cone(self.output_nodes());

        let mut counts = GateCounts::default();
        for (_, node) in self.arena.iter().filter(|(id, _)| in_cone[id.index()]) {
            // A `match` would branch on the kind of gate, which the processor cannot predict.
            counts.and += usize::from(matches!(node, Node::And(..)));
            counts.or += usize::from(matches!(node, Node::Or(..)));
            counts.not += usize::from(matches!(node, Node::Not(_)));
        }
        counts
    }

    /// For each node, the name of the input or the outermost net that carries it, if any does. The
    /// constants are called `0` and `1`.
    pub fn net_names(&self) -> Vec<Option<String>> {
        let mut names = self.origins.net_names(self.arena.len());
        names[NodeId::FALSE.index()] = Some("0".into());
        names[NodeId::TRUE.index()] = Some("1".into());

        for port in &self.inputs {
            for (position, node) in port.nodes.iter().enumerate() {
                names[node.index()] = Some(port.bit_name(position));
            }
        }
        names
    }

    /// A name for every node. A gate inside an expression is on no net, so it is called after a net
    /// that it feeds, as in `sum#1` and `sum#2`.
    pub fn node_names(&self) -> Vec<String> {
        let net_names = self.net_names();
        let owners = self.owners(&net_names);

        let mut named_after: FxHashMap<usize, usize> = FxHashMap::default();
        let mut names = Vec::with_capacity(net_names.len());
        for (net_name, owner) in net_names.iter().zip(owners) {
            if let Some(name) = net_name {
                names.push(name.clone());
                continue;
            }

            let count = named_after.entry(owner).or_default();
            *count += 1;
            names.push(match &net_names[owner] {
                Some(owner_name) => format!("{owner_name}#{count}"),
                None => format!("n{owner}#{count}"),
            });
        }
        names
    }

    /// For each node, the index of the node that it is called after. One that is on a net, or that
    /// nothing reads, is its own owner. Any other has the owner of its first reader.
    fn owners(&self, net_names: &[Option<String>]) -> Vec<usize> {
        let mut owners: Vec<_> = (0..net_names.len()).collect();
        for (gate, node) in self.arena.iter().rev() {
            for operand in node.operands() {
                if net_names[operand.index()].is_none() {
                    owners[operand.index()] = owners[gate.index()];
                }
            }
        }
        owners
    }
}
