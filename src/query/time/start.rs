//! How a machine starts, and what the user's constraints leave of its inputs.

use super::builder::MachineBuilder;
use crate::circuit::{Answer, Circuit, Goal, Initial, Machine, Node, NodeId};
use crate::diagnostic::{Code, Diagnostic};
use crate::engine::{Reach, Settings, decide, decide_over_time};
use crate::query::constraints::{Feasibility, conflicting_constraints};
use crate::query::error::QueryError;
use crate::query::problem::Problem;
use crate::support::budget::Limit;

/// For each register, its declared value, or else an input of its own.
pub(in crate::query) fn first_values(
    design: &Circuit,
    builder: &mut MachineBuilder,
) -> Result<Vec<NodeId>, QueryError> {
    let mut values = Vec::new();
    for register in &design.registers {
        values.push(match register.initial {
            Initial::Value(value) => NodeId::constant(value),
            Initial::Any => builder.fresh_input(),
            Initial::Unread(place) => {
                let name = design.register_name(register);
                let message = format!("the initial value of `{name}` cannot be worked out");
                return Err(Diagnostic::new(Code::Unsupported, message)
                    .label(
                        place,
                        "this may give it one, and a question over time needs that",
                    )
                    .help("give it one constant, in its declaration or in one `initial` block")
                    .into());
            }
        });
    }
    Ok(values)
}

/// The design's inputs in a judged cycle. One that the constraints fix, as `!scan && mode == 2` do,
/// is a constant. Random runs would otherwise stand still nearly all the time.
pub(in crate::query) fn judged_inputs(problem: &Problem) -> Vec<NodeId> {
    let arena = &problem.circuit.arena;
    let mut inputs = arena.inputs();
    if problem.constraints.is_empty() {
        return inputs;
    }

    let aliases = arena.aliases();
    let mut is_seen = vec![false; arena.len()];
    let constraints = problem.constraints.iter();
    let mut required: Vec<Goal> = constraints.map(|target| Goal::one(target.node)).collect();

    while let Some(goal) = required.pop() {
        let alias = aliases[goal.node.index()];
        let value = goal.value != alias.is_inverted;
        if std::mem::replace(&mut is_seen[alias.node.index()], true) {
            continue;
        }

        match (arena.node(alias.node), value) {
            (Node::Input(position), _) => inputs[position as usize] = NodeId::constant(value),
            (Node::And(a, b), true) | (Node::Or(a, b), false) => {
                required.extend([a, b].map(|node| Goal { node, value }));
            }
            _ => {}
        }
    }
    inputs
}

/// Fails if the reset cannot hold, or if no first cycle meets the constraints. Either would make
/// any claim true.
pub(in crate::query) fn check_can_start(
    problem: &Problem,
    machine: &Machine,
    allowed: NodeId,
    settings: &Settings,
) -> Result<Feasibility, QueryError> {
    let settings = settings.aside();

    if let Some(reset) = problem.time.as_ref().and_then(|time| time.reset.as_ref()) {
        let goal = Goal::one(machine.may_start);
        match decide(&machine.arena, &[goal], &settings).remove(0).answer {
            Answer::Satisfiable(_) => {}
            Answer::Unknown(limit) => return Ok(Feasibility::Unknown(limit)),
            Answer::Unsatisfiable => {
                let message = "no input makes the reset hold at the start";
                return Err(Diagnostic::new(Code::ConflictingConstraints, message)
                    .label(reset.span, "this is always 0")
                    .help("write the condition that resets the design, as in `--reset '!rst_n'`")
                    .into());
            }
        }
    }
    if problem.constraints.is_empty() {
        return Ok(Feasibility::Shown);
    }

    // Until the constraints are met the machine stands still, so one frame tells all.
    match decide_over_time(machine, &[allowed], Some(1), &settings)
        .remove(0)
        .answer
    {
        Reach::Reached(_) => Ok(Feasibility::Shown),
        Reach::Never | Reach::Unknown(Limit::Cycles) => Err(conflicting_constraints(problem)
            .help("they must hold in every cycle, and cannot in the first")
            .into()),
        Reach::Unknown(limit) => Ok(Feasibility::Unknown(limit)),
    }
}
