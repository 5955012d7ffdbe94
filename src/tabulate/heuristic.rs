//! Section 4 of the paper: the heuristic, which looks for inputs that meet a goal.
//!
//! ```text
//! 1    Assign the wanted value to the output.
//! 2    Delete the rows that disagree with it from both tables.
//! 3    While some input has no value:
//! 3.1      Assign the values that gates of degree 1 force, deleting rows as in step 2.
//! 3.2      When none is left, choose a value for an input of a gate of degree 2 or 3, and delete
//!          rows as in step 2.
//! ```
//!
//! A run ends with one row for each gate, which is a solution, or with a gate that has none, which
//! is a conflict. It never backtracks, so each net is assigned at most once, and m gates take O(m)
//! assignments.
//!
//! Step 3.2 may pick any such gate, any of its inputs and either value. Here the choices come in
//! two phases, which reproduce the paper's worked example:
//!
//! - First, each gate of degree 3, whose output still needs a reason, gets the controlling value on
//!   its first input.
//! - Then the inputs that are still open become 0, and every further choice takes the value that
//!   the inputs give.

use rustc_hash::{FxHashMap, FxHashSet};

use super::basis::Halt;
use super::step::{Cause, GateRows, Purpose, Step};
use super::tables::Tables;
use crate::circuit::{Arena, Assignment, Goal, Node, NodeId};
use crate::support::budget::{Budget, Limit};

impl Tables<'_> {
    /// Runs the heuristic and reads off its solution. The tables are left as they were found.
    pub fn solve(&mut self, goal: Goal, budget: &mut Budget) -> Result<Assignment, Halt> {
        // Making the assignment costs a step for each of its words.
        budget.spend(self.arena().input_count() / u64::BITS as usize)?;

        let outcome = self.run_heuristic(goal, Purpose::Solve, budget);
        let solution = outcome.map(|()| self.read_inputs());
        self.restore();
        solution
    }

    /// Steps 1 to 3. The values stay in the tables until the caller restores them.
    pub(super) fn run_heuristic(
        &mut self,
        goal: Goal,
        purpose: Purpose,
        budget: &mut Budget,
    ) -> Result<(), Halt> {
        self.record(|_| Step::Begin { goal, purpose });

        self.assign_output(goal, budget)?;
        self.propagate(budget)?;
        self.choose_to_justify(budget)?;

        // While every constant is true, the remaining choices cannot end in a conflict, and only
        // a trace needs to see them made.
        if self.has_unproved_constant() || self.is_traced() {
            self.choose_the_rest(goal.node, budget)?;
        }
        Ok(())
    }

    /// As `solve`, with step 3.2 as the runs in lanes make it: on the last gate of degree 3, and on the
    /// input that `input_for` names. Gives the value of each input that has one.
    #[cfg(test)]
    pub fn solve_from_the_last_gate(
        &mut self,
        goal: Goal,
        input_for: impl Fn(NodeId) -> NodeId,
        budget: &mut Budget,
    ) -> Result<Vec<Option<bool>>, Halt> {
        let mut run = || {
            self.assign_output(goal, budget)?;
            self.propagate(budget)?;
            for (gate, node) in self.arena().iter().rev() {
                if self.has_column(gate) && self.degree(gate) == 3 {
                    self.choose(gate, input_for(gate), matches!(node, Node::Or(..)), budget)?;
                }
            }
            Ok(self
                .arena()
                .inputs()
                .into_iter()
                .map(|input| self.value(input))
                .collect())
        };

        let outcome = run();
        self.restore();
        outcome
    }

    /// Steps 1 and 2: gives the goal's net its value, unless the net is a constant.
    fn assign_output(&mut self, goal: Goal, budget: &mut Budget) -> Result<(), Halt> {
        let Some(constant) = self.binding(goal.node) else {
            return self.assign(goal.node, goal.value, Cause::Goal, budget);
        };

        self.record(|_| Step::AlreadyFixed {
            net: goal.node,
            value: constant.value,
        });
        if constant.value != goal.value {
            return Err(Halt::Conflict(constant.basis));
        }
        Ok(())
    }

    /// Step 3.1: gives the open nets of each gate of degree 1 the values in its one row, until no
    /// such gate is left.
    pub(super) fn propagate(&mut self, budget: &mut Budget) -> Result<(), Halt> {
        while let Some(gate) = self.next_forced() {
            let Some(row) = self.live_rows(gate).iter().next() else {
                continue;
            };

            let basis = self.basis_of(gate);
            let cause = Cause::Forced { gate, row, basis };
            for pin in self.pins(gate) {
                if self.value(pin.net).is_none() {
                    self.assign(pin.net, pin.value_in(row), cause, budget)?;
                }
            }
        }
        Ok(())
    }

    /// Step 3.2, first phase: justifies each gate of degree 3 by the controlling value, which is 0
    /// for an AND and 1 for an OR.
    fn choose_to_justify(&mut self, budget: &mut Budget) -> Result<(), Halt> {
        // A gate has degree 3 only when its output has a value, so this list holds all that the
        // run must justify. It grows with each choice.
        let mut next = 0;
        while let Some(&gate) = self.assigned_in_run().get(next) {
            next += 1;

            if self.degree(gate) == 3 {
                let controlling_value = matches!(self.arena().node(gate), Node::Or(..));
                let input = self.first_open_input(gate);
                self.choose(gate, input, controlling_value, budget)?;
            }
        }
        Ok(())
    }

    /// Step 3.2, second phase: leaves each gate in the cone of the root with one row.
    fn choose_the_rest(&mut self, root: NodeId, budget: &mut Budget) -> Result<(), Halt> {
        let cone = sorted_cone(self.arena(), root, budget)?;
        let values = self.evaluate_with_open_inputs_zero(&cone);

        // From the root down, a gate's output has a value by the time that the gate is reached.
        for &gate in cone.iter().rev() {
            while self.degree(gate) > 1 {
                let input = self.first_open_input(gate);
                self.choose(gate, input, values[&input], budget)?;
            }
        }

        self.record(|tables| Step::Solution {
            rows: tables.remaining_rows(&cone),
        });
        Ok(())
    }

    /// One turn of step 3: makes a choice for an input of the gate, and goes back to step 3.1.
    fn choose(
        &mut self,
        gate: NodeId,
        input: NodeId,
        value: bool,
        budget: &mut Budget,
    ) -> Result<(), Halt> {
        let degree = self.degree(gate);
        self.assign(input, value, Cause::Choice { gate, degree }, budget)?;
        self.propagate(budget)
    }

    /// The first input without a value, of a gate whose degree is 2 or more.
    fn first_open_input(&self, gate: NodeId) -> NodeId {
        self.pins(gate)
            .map(|pin| pin.net)
            .find(|&net| self.value(net).is_none())
            .expect("a gate with two live rows has a net without a value")
    }

    /// Simulates a cone from the inputs that have values, with 0 for the others.
    fn evaluate_with_open_inputs_zero(&self, cone: &[NodeId]) -> FxHashMap<NodeId, bool> {
        let mut values: FxHashMap<NodeId, bool> = FxHashMap::default();
        values.reserve(cone.len());

        for &net in cone {
            let value = match self.arena().node(net) {
                Node::Constant(value) => value,
                Node::Input(_) => self.value(net).unwrap_or(false),
                Node::And(a, b) => values[&a] && values[&b],
                Node::Or(a, b) => values[&a] || values[&b],
                Node::Not(a) => !values[&a],
            };
            values.insert(net, value);
        }
        values
    }

    fn remaining_rows(&self, cone: &[NodeId]) -> Vec<GateRows> {
        cone.iter()
            .filter(|&&net| self.arena().node(net).is_gate())
            .map(|&gate| GateRows {
                gate,
                rows: self.live_rows(gate),
            })
            .collect()
    }

    /// The values of the inputs after a run without a conflict. An input that has none is 0.
    fn read_inputs(&self) -> Assignment {
        // Only a false constant can fix an input, so the constants are passed over if all are true.
        let nets = if self.has_unproved_constant() {
            self.assigned()
        } else {
            self.assigned_in_run()
        };

        let ones = nets.iter().filter_map(|&net| match self.arena().node(net) {
            Node::Input(position) if self.value(net) == Some(true) => Some(position as usize),
            _ => None,
        });
        Assignment::with_ones(self.arena().input_count(), ones)
    }
}

/// The nets that the root depends on, in topological order.
///
/// The pre-processor may ask this of every gate. [`Arena::cone`] would pass over the whole arena
/// each time, while this search visits only the cone.
fn sorted_cone(arena: &Arena, root: NodeId, budget: &mut Budget) -> Result<Vec<NodeId>, Limit> {
    let mut cone = vec![root];
    let mut seen = FxHashSet::from_iter([root]);

    let mut next = 0;
    while let Some(&net) = cone.get(next) {
        next += 1;
        budget.spend(1)?;

        for operand in arena.node(net).operands() {
            if seen.insert(operand) {
                cone.push(operand);
            }
        }
    }

    cone.sort_unstable();
    Ok(cone)
}
