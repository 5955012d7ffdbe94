//! The heuristic of the paper's section 4, which never backtracks.
//!
//! Step 3.2 may pick any gate of degree 2 or 3, any of its inputs and either value. This takes
//! first the gates of degree 3, whose output still needs a reason, and gives the first input the
//! controlling value. Once none is left, the remaining inputs become 0, and every further choice
//! takes the value that these inputs give. That reproduces the paper's worked example.

use rustc_hash::FxHashMap;

use super::basis::Halt;
use super::rows::pins;
use super::step::{Cause, Purpose, Step};
use super::tables::Tables;
use crate::circuit::{Assignment, Goal, Node, NodeId};
use crate::support::budget::Budget;

impl Tables<'_> {
    /// Looks for inputs that meet the goal, and leaves the tables as it found them.
    pub fn solve(&mut self, goal: Goal, budget: &mut Budget) -> Result<Assignment, Halt> {
        let input_count = self.arena.input_count();
        budget.spend(input_count / 64)?;
        // Only a false constant can fix an input.
        let first = if self.has_unproved_constant {
            0
        } else {
            self.fixed
        };
        let outcome = self
            .run(goal, Purpose::Solve, budget)
            .map(|()| Assignment::with_ones(input_count, self.ones_among(&self.trail[first..])));
        self.restore();
        outcome
    }

    /// Steps 1 to 3. The caller restores the tables.
    pub(super) fn run(
        &mut self,
        goal: Goal,
        purpose: Purpose,
        budget: &mut Budget,
    ) -> Result<(), Halt> {
        self.record(|_| Step::Begin { goal, purpose });
        match self.entry(goal.node) {
            None => self.assign(goal.node, goal.value, Cause::Goal, budget)?,
            Some((value, basis)) => {
                self.record(|_| Step::AlreadyFixed {
                    net: goal.node,
                    value,
                });
                if value != goal.value {
                    return Err(Halt::Conflict(basis));
                }
            }
        }
        self.give_reasons(budget)?;
        // While every constant is true, the remaining choices cannot end in a conflict.
        if self.has_unproved_constant || self.trace.is_some() {
            self.assign_the_rest(goal.node, budget)?;
        }
        Ok(())
    }

    fn give_reasons(&mut self, budget: &mut Budget) -> Result<(), Halt> {
        // A gate has degree 3 only when its output has a value, so the trail lists them all.
        let mut next = self.fixed;
        while let Some(&gate) = self.trail.get(next) {
            next += 1;
            if self.live_rows(gate).degree() == 3 {
                let controlling = matches!(self.arena.node(gate), Node::Or(..));
                self.choose(gate, |_| controlling, budget)?;
            }
        }
        Ok(())
    }

    fn assign_the_rest(&mut self, root: NodeId, budget: &mut Budget) -> Result<(), Halt> {
        let (cone, values) = self.evaluate_cone(root, budget)?;
        // From the root down, a gate's output has a value by the time that the gate is reached.
        for &gate in cone.iter().rev() {
            while self.live_rows(gate).degree() > 1 {
                self.choose(gate, |net| values[&net], budget)?;
            }
        }
        self.record(|tables| {
            let gates = cone.iter().filter(|&&net| tables.arena.node(net).is_gate());
            Step::Solution {
                rows: gates.map(|&gate| (gate, tables.live_rows(gate))).collect(),
            }
        });
        Ok(())
    }

    /// Step 3.2, on the gate's first input without a value.
    fn choose(
        &mut self,
        gate: NodeId,
        value: impl Fn(NodeId) -> bool,
        budget: &mut Budget,
    ) -> Result<(), Halt> {
        let open = pins(gate, self.arena.node(gate)).find(|pin| self.value(pin.net).is_none());
        let net = open
            .expect("a gate with two live rows has a net without a value")
            .net;
        let cause = Cause::Choice {
            gate,
            degree: self.live_rows(gate).degree(),
        };
        self.assign(net, value(net), cause, budget)
    }

    /// The root's cone in topological order, and its values when the open inputs are 0.
    fn evaluate_cone(
        &self,
        root: NodeId,
        budget: &mut Budget,
    ) -> Result<(Vec<NodeId>, FxHashMap<NodeId, bool>), Halt> {
        let mut values = FxHashMap::from_iter([(root, false)]);
        let mut cone = vec![root];
        let mut next = 0;
        while let Some(&net) = cone.get(next) {
            next += 1;
            budget.spend(1)?;
            let operands = self.arena.node(net).operands();
            cone.extend(operands.filter(|&operand| values.insert(operand, false).is_none()));
        }
        cone.sort_unstable();
        for &net in &cone {
            let value = match self.arena.node(net) {
                Node::Constant(value) => value,
                Node::Input(_) => self.value(net).unwrap_or(false),
                Node::And(a, b) => values[&a] && values[&b],
                Node::Or(a, b) => values[&a] || values[&b],
                Node::Not(a) => !values[&a],
            };
            values.insert(net, value);
        }
        Ok((cone, values))
    }
}
