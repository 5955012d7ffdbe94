//! Why goals cannot be met together: a few gates and goals that conflict whatever the rest do.
//!
//! Each group of gates is switched on by an assumption. Those that a refutation needs are then
//! dropped one at a time, and kept only if the conflict goes with them.

use cadical_sys::Status;

use super::cadical::quiet_solver;
use crate::circuit::{Arena, Goal, NodeId, Tseitin};
use crate::support::budget::Stop;

const FIRST_CONFLICTS: i32 = 300_000;
const CONFLICTS_A_TRIAL: i32 = 2_000;
/// Each trial assumes every group that is left, so its cost grows with the circuit.
const TRIAL_WORK: usize = 30_000_000;

pub(crate) struct Core {
    /// Ascending. The goals are groups 0, 1, ...
    pub groups: Vec<usize>,
    pub is_minimal: bool,
}

/// `group_of` numbers the groups of gates from `goals.len()` up; a gate without one always holds.
/// `None` if no conflict is found within the budget.
pub(crate) fn minimal_core(
    arena: &Arena,
    goals: &[Goal],
    mut group_of: impl FnMut(NodeId) -> Option<usize>,
    stop: &Stop,
) -> Option<Core> {
    let encoding = Tseitin::new(arena, goals.iter().map(|goal| goal.node));
    let groups: Vec<_> = encoding
        .nodes()
        .map(|node| {
            (
                node,
                arena.node(node).is_gate().then(|| group_of(node)).flatten(),
            )
        })
        .collect();
    let count = groups
        .iter()
        .filter_map(|&(_, group)| Some(group? + 1))
        .max()
        .unwrap_or(goals.len());
    let switch = |group: usize| encoding.variable_count() + 1 + group as i32;
    let mut solver = quiet_solver(stop);
    solver.declare_more_variables(switch(count));
    let mut add = |clause: &[i32], group: Option<usize>| {
        clause
            .iter()
            .copied()
            .chain(group.map(|group| -switch(group)))
            .chain([0])
            .for_each(|literal| solver.add(literal));
    };
    for &(node, group) in &groups {
        encoding
            .clauses(node)
            .iter()
            .for_each(|clause| add(clause, group));
    }
    goals
        .iter()
        .enumerate()
        .for_each(|(group, &goal)| add(&[encoding.literal(goal)], Some(group)));

    let mut refute = |groups: &[usize], conflicts| {
        groups
            .iter()
            .for_each(|&group| solver.assume(switch(group)));
        solver.limit("conflicts", conflicts);
        match solver.solve() {
            Status::UNSATISFIABLE => Ok(groups
                .iter()
                .copied()
                .filter(|&group| solver.failed(switch(group)))
                .collect::<Vec<_>>()),
            status => Err(status),
        }
    };
    let mut core = Core {
        groups: refute(&(0..count).collect::<Vec<_>>(), FIRST_CONFLICTS).ok()?,
        is_minimal: true,
    };
    let mut trials = (TRIAL_WORK / (groups.len() * 10 + 1)).min(2_000);
    for candidate in core.groups.clone().into_iter().rev() {
        let Ok(at) = core.groups.binary_search(&candidate) else {
            continue;
        };
        if trials == 0 || stop.check().is_err() {
            return Some(Core {
                is_minimal: false,
                ..core
            });
        }
        trials -= 1;
        match refute(
            &[&core.groups[..at], &core.groups[at + 1..]].concat(),
            CONFLICTS_A_TRIAL,
        ) {
            Ok(smaller) => core.groups = smaller,
            Err(Status::SATISFIABLE) => {}
            Err(_) => (core.is_minimal, trials) = (false, trials.saturating_sub(50)),
        }
    }
    Some(core)
}
