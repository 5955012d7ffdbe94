//! A circuit as a list of named single-bit nets, each defined by one gate, as BLIF and BENCH have
//! it.

use super::names::{WantedName, distinct_names, inner_net_prefix};
use crate::circuit::{Circuit, Node, NodeId};

/// Which names a format can hold.
pub(crate) struct NameRules {
    /// Whether a name may contain the character.
    pub is_allowed: fn(char) -> bool,
    /// Whether the name means something else to the format's readers. It then gets a leading `_`.
    pub is_reserved: fn(&str) -> bool,
}

/// A name for every net of a circuit.
pub(crate) struct NamedNets<'a> {
    circuit: &'a Circuit,
    /// The name of each input bit.
    pub inputs: Vec<String>,
    /// The name of each output bit.
    pub outputs: Vec<String>,
    /// Any other net is called this, followed by the number of its node.
    inner_prefix: String,
}

/// A net, and the gate that drives it.
pub(crate) struct Definition {
    pub net: String,
    pub function: Function,
    pub operands: Vec<String>,
}

/// What a gate computes. AND and OR have two operands.
#[derive(Clone, Copy)]
pub(crate) enum Function {
    Constant(bool),
    Buffer,
    Not,
    And,
    Or,
}

impl<'a> NamedNets<'a> {
    pub fn new(circuit: &'a Circuit, rules: &NameRules) -> Self {
        let mut wanted = WantedName::of_input_bits(circuit);
        let input_count = wanted.len();
        wanted.extend(WantedName::of_output_bits(circuit));

        for WantedName { name, .. } in &mut wanted {
            if (rules.is_reserved)(name) {
                name.insert(0, '_');
            }
        }
        let mut names = distinct_names(&wanted, rules.is_allowed);

        // An output that is just the input of the same name stays one net with it, which these
        // formats allow. Of their two names, the shorter is the one without a number added.
        for (output, node) in (input_count..).zip(circuit.output_nodes()) {
            let Node::Input(position) = circuit.arena.node(node) else {
                continue;
            };
            let input = position as usize;
            if wanted[input].name != wanted[output].name {
                continue;
            }

            if names[output].len() < names[input].len() {
                names[input] = names[output].clone();
            } else {
                names[output] = names[input].clone();
            }
        }

        let inner_prefix = inner_net_prefix(&names);
        let outputs = names.split_off(input_count);
        Self {
            circuit,
            inputs: names,
            outputs,
            inner_prefix,
        }
    }

    /// The gates that the outputs depend on, each after its operands, and then the buffers that
    /// give the outputs their names.
    pub fn definitions(&self) -> impl Iterator<Item = Definition> {
        let arena = &self.circuit.arena;
        let is_needed = arena.cone(self.circuit.output_nodes());
        let gates = arena
            .iter()
            .filter(move |(id, _)| is_needed[id.index()])
            .filter_map(|(id, node)| self.gate(id, node));

        let outputs = self.outputs.iter().zip(self.circuit.output_nodes());
        let buffers = outputs.filter_map(|(name, driver)| self.output_buffer(name, driver));

        gates.chain(buffers)
    }

    /// `None` for an input, which nothing defines.
    fn gate(&self, id: NodeId, node: Node) -> Option<Definition> {
        let function = match node {
            Node::Input(_) => return None,
            Node::Constant(value) => Function::Constant(value),
            Node::Not(_) => Function::Not,
            Node::And(..) => Function::And,
            Node::Or(..) => Function::Or,
        };

        Some(Definition {
            net: self.name(id),
            function,
            operands: node.operands().map(|operand| self.name(operand)).collect(),
        })
    }

    /// `None` if the output is one net with its driver.
    fn output_buffer(&self, output: &str, driver: NodeId) -> Option<Definition> {
        let driver = self.name(driver);
        if driver == output {
            return None;
        }

        Some(Definition {
            net: output.into(),
            function: Function::Buffer,
            operands: vec![driver],
        })
    }

    fn name(&self, node: NodeId) -> String {
        match self.circuit.arena.node(node) {
            Node::Input(position) => self.inputs[position as usize].clone(),
            _ => format!("{}{}", self.inner_prefix, node.index()),
        }
    }
}
