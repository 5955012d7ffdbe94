//! What a command asks a picture to show.

use crate::circuit::{Arena, Assignment, Bus, Circuit, NodeId, Role};

/// Some nodes of an arena, and all that is to be said about the logic that feeds them.
pub(crate) struct Scene<'a> {
    pub arena: &'a Arena,
    /// The name of the net that carries each node, by index. The list may be shorter than the
    /// arena, and the nodes past its end have no name.
    pub names: Vec<Option<String>>,
    /// The nodes that stand on the right as outputs, each with its name.
    pub roots: Vec<(String, NodeId)>,
    /// Values for the inputs. If there are any, every wire shows the value that it then carries.
    pub pattern: Option<&'a Assignment>,
    /// The unsat core: the gates to mark as the reason for a verdict.
    pub core: Vec<NodeId>,
    /// Whether this is a whole design, and not the logic behind one answer. If so, inputs that no
    /// root reads are drawn too, and Graphviz is given every gate.
    pub is_whole_design: bool,
    /// The title, and then any remarks.
    pub captions: Vec<String>,
}

impl<'a> Scene<'a> {
    /// A whole design, without any values. The next values of its flip-flops come bus by bus, most
    /// significant first. Their clocks only repeat an input, and are left out.
    pub fn of_design(circuit: &'a Circuit) -> Self {
        let ports = &circuit.outputs;
        let mut roots = Vec::new();
        for mut bus in Bus::group(ports) {
            match ports[bus.bits[0].port].role {
                Role::Clock => continue,
                role if role.is_of_register() => bus.bits.reverse(),
                _ => {}
            }
            roots.extend(
                bus.bits
                    .iter()
                    .map(|bit| (bit.name(ports), bit.node(ports))),
            );
        }

        Self {
            arena: &circuit.arena,
            names: circuit.net_names(),
            roots,
            pattern: None,
            core: Vec::new(),
            is_whole_design: true,
            captions: vec![circuit.name.clone()],
        }
    }

    /// The name of the net that carries this node.
    pub(super) fn name_of(&self, node: NodeId) -> Option<&str> {
        self.names.get(node.index())?.as_deref()
    }
}
