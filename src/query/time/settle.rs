//! What a design's flip-flops hold once their asynchronous resets and sets have acted.
//!
//! A control may come from another flip-flop that has one, as in a reset synchroniser. So the gates
//! are copied depth first, and a flip-flop waits for its controls like a gate for its operands.

use rustc_hash::FxHashMap;

use super::clocks::unsupported;
use crate::circuit::{Arena, Circuit, Node, NodeId, Register};
use crate::query::error::QueryError;

/// `inputs` has a node of `arena` for each input of the design. Each flip-flop's is replaced by
/// what it settles to. Fails if a flip-flop's control depends on that flip-flop.
///
/// Returns the copy of each `x` or `z` that a control reads, with its index among the sources.
pub(super) fn settle(
    design: &Circuit,
    inputs: &mut [NodeId],
    arena: &mut Arena,
) -> Result<Vec<(usize, NodeId)>, QueryError> {
    let controlled = || {
        design
            .registers
            .iter()
            .filter(|register| register.has_controls())
    };
    let mut copier = Copier {
        design,
        controlled: controlled()
            .map(|register| (register.state, register))
            .collect(),
        copies: FxHashMap::default(),
        arena,
    };

    for register in controlled() {
        inputs[design.position(register.state)] = copier.copy(register.state, inputs)?;
    }

    let sources = design.unknowns.sources.iter().enumerate();
    let copied = sources.filter_map(|(index, source)| Some((index, copier.copy_of(source.node)?)));
    Ok(copied.collect())
}

/// `value`, unless one of the controls overrides it.
pub(super) fn overridden(
    value: NodeId,
    clear: NodeId,
    preset: NodeId,
    arena: &mut Arena,
) -> NodeId {
    let set = arena.any([value, preset]);
    let is_released = arena.not(clear);
    arena.all([set, is_released])
}

struct Copier<'a> {
    design: &'a Circuit,
    /// By the node of what each holds.
    controlled: FxHashMap<NodeId, &'a Register>,
    /// A node that is being copied has `None`.
    copies: FxHashMap<NodeId, Option<NodeId>>,
    arena: &'a mut Arena,
}

impl Copier<'_> {
    fn copy(&mut self, root: NodeId, inputs: &[NodeId]) -> Result<NodeId, QueryError> {
        let mut path = vec![root];
        while let Some(&node) = path.last() {
            if self.copies.entry(node).or_default().is_some() {
                path.pop();
                continue;
            }

            let mut operands = self.operands(node).into_iter();
            match operands.find(|&operand| self.copy_of(operand).is_none()) {
                Some(operand) if self.copies.contains_key(&operand) => {
                    return Err(self.loop_error(&path));
                }
                Some(operand) => path.push(operand),
                None => {
                    let copy = self.add(node, inputs);
                    self.copies.insert(node, Some(copy));
                }
            }
        }
        Ok(self.copy_of(root).unwrap_or(root))
    }

    fn copy_of(&self, node: NodeId) -> Option<NodeId> {
        *self.copies.get(&node)?
    }

    fn operands(&self, node: NodeId) -> Vec<NodeId> {
        match self.controlled.get(&node) {
            Some(register) => vec![register.clear, register.preset],
            None => self.design.arena.node(node).operands().collect(),
        }
    }

    /// The node's operands must have their copies.
    fn add(&mut self, node: NodeId, inputs: &[NodeId]) -> NodeId {
        let operands = self.operands(node).into_iter();
        let copies: Vec<NodeId> = operands
            .filter_map(|operand| self.copy_of(operand))
            .collect();

        match (self.design.arena.node(node), &copies[..]) {
            (Node::Input(position), &[clear, preset]) => {
                overridden(inputs[position as usize], clear, preset, self.arena)
            }
            (Node::Input(position), _) => inputs[position as usize],
            (Node::And(..), &[a, b]) => self.arena.push(Node::And(a, b)),
            (Node::Or(..), &[a, b]) => self.arena.push(Node::Or(a, b)),
            (Node::Not(_), &[a]) => self.arena.push(Node::Not(a)),
            _ => node,
        }
    }

    /// The last flip-flop of the path is in the loop, since the gates alone have none.
    fn loop_error(&self, path: &[NodeId]) -> QueryError {
        let mut error = unsupported("a flip-flop's reset or set depends on that flip-flop");
        if let Some(register) = path.iter().rev().find_map(|node| self.controlled.get(node)) {
            let name = self.design.register_name(register);
            error = error.label(
                register.span,
                format!("`{name}` can change without a clock"),
            );
        }
        error.into()
    }
}
