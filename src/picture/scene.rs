//! What a command asks a picture to show.

use crate::circuit::{Arena, Assignment, NodeId};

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

impl Scene<'_> {
    /// The name of the net that carries this node.
    pub(super) fn name_of(&self, node: NodeId) -> Option<&str> {
        self.names.get(node.index())?.as_deref()
    }
}
