//! Section 6 of the paper: the pre-processor, which looks for gates that are constant.
//!
//! A gate may seem to have a freedom that it lacks, because one of its inputs is always 0 (a
//! contradiction) or always 1 (a tautology). The pre-processor tests each gate after its operands:
//!
//! - It runs the heuristic for a 1 on an AND. After a conflict, it takes the gate for always 0.
//! - It runs the heuristic for a 0 on an OR. After a conflict, it takes the gate for always 1.
//! - It passes over a NOT, which gets its value by step 3.1 if its operand is constant.
//!
//! A constant stays in the tables, with all that step 3.1 derives from it. For m gates there are up
//! to m runs of the heuristic, so the time is O(m²).

use super::basis::{Basis, Halt};
use super::step::{Cause, Purpose};
use super::tables::Tables;
use crate::circuit::{Goal, Node, NodeId};
use crate::support::budget::{Budget, Limit};

/// Which conflicts make a gate a constant.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Trust {
    /// Every conflict does, as published. Some of the constants may then be false.
    AnyConflict,
    /// Only a conflict that is a proof does.
    ProofsOnly,
}

impl Tables<'_> {
    /// Enters the design's own literals 0 and 1 as constants. The paper's circuits have none.
    pub fn enter_literals(&mut self, budget: &mut Budget) -> Result<(), Limit> {
        for (net, value) in [(NodeId::FALSE, false), (NodeId::TRUE, true)] {
            if self.has_column(net) {
                self.fix_constant(net, value, Basis::Proof, budget)?;
            }
        }
        Ok(())
    }

    /// The paper's recursive function, which reaches each gate once and after its operands. The
    /// arena is in such an order already, so a loop does the same.
    pub fn preprocess(&mut self, trust: Trust, budget: &mut Budget) -> Result<(), Limit> {
        for (gate, node) in self.arena().iter() {
            let value = match node {
                Node::And(..) => true,
                Node::Or(..) => false,
                Node::Not(_) | Node::Input(_) | Node::Constant(_) => continue,
            };

            if self.has_column(gate) && self.value(gate).is_none() {
                self.test_gate(Goal { node: gate, value }, trust, budget)?;
            }
        }
        Ok(())
    }

    /// Runs the heuristic, and after a trusted conflict fixes the gate at the other value.
    fn test_gate(&mut self, goal: Goal, trust: Trust, budget: &mut Budget) -> Result<(), Limit> {
        let outcome = self.run_heuristic(goal, Purpose::PreProcess, budget);
        self.restore();

        let basis = match outcome {
            Err(Halt::Conflict(Basis::Proof)) => Basis::Proof,
            Err(Halt::Conflict(_)) if trust == Trust::AnyConflict => Basis::UnprovedConstant,
            Err(Halt::Conflict(_)) | Ok(()) => return Ok(()),
            Err(Halt::Limit(limit)) => return Err(limit),
        };
        self.fix_constant(goal.node, !goal.value, basis, budget)
    }

    /// Enters a constant for good, with all that step 3.1 derives from it.
    fn fix_constant(
        &mut self,
        net: NodeId,
        value: bool,
        basis: Basis,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        let outcome = self
            .assign(net, value, Cause::Constant(basis), budget)
            .and_then(|()| self.propagate(budget));

        match outcome {
            Ok(()) => self.keep_as_constants(basis),
            // Only a false constant can conflict. The paper has no rule for that, so the tables
            // stay as they were.
            Err(Halt::Conflict(_)) => self.restore(),
            Err(Halt::Limit(limit)) => {
                self.restore();
                return Err(limit);
            }
        }
        Ok(())
    }
}
