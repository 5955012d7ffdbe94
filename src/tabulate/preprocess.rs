//! The pre-processor of the paper's section 6, which looks for constant sub-circuits.

use super::basis::{Basis, Halt};
use super::step::Purpose;
use super::tables::Tables;
use crate::circuit::{Goal, Node};
use crate::support::budget::{Budget, Limit};

/// Which conflicts make a gate a constant.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Trust {
    /// As published.
    AnyConflict,
    ProofsOnly,
}

impl Tables<'_> {
    /// The paper's recursion reaches a gate after its operands, as this loop does.
    pub fn preprocess(&mut self, trust: Trust, budget: &mut Budget) -> Result<(), Limit> {
        for (gate, node) in self.arena.iter() {
            let value = match node {
                Node::And(..) => true,
                Node::Or(..) => false,
                _ => continue,
            };
            if !self.included[gate.index()] || self.value(gate).is_some() {
                continue;
            }
            let outcome = self.run(Goal { node: gate, value }, Purpose::PreProcess, budget);
            self.restore();
            match outcome {
                Err(Halt::Limit(limit)) => return Err(limit),
                Err(Halt::Conflict(Basis::Proof)) => {
                    self.fix(gate, !value, Basis::Proof, budget)?
                }
                Err(Halt::Conflict(_)) if trust == Trust::AnyConflict => {
                    self.fix(gate, !value, Basis::UnprovedConstant, budget)?;
                }
                Ok(()) | Err(Halt::Conflict(_)) => {}
            }
        }
        Ok(())
    }
}
