//! Why goals cannot be met together: a few gates and goals that conflict whatever the rest do.
//!
//! The clauses come in groups, and each group is switched on by assuming its selector variable.
//! The groups that a refutation needs are then dropped one at a time, and a group is kept only if
//! the conflict goes with it.

use cadical_sys::{CaDiCal, Status};

use super::setup::quiet_solver;
use crate::circuit::{Arena, Goal, NodeId, Tseitin};
use crate::support::budget::Stop;

const FIRST_REFUTATION_CONFLICTS: i32 = 300_000;
const CONFLICTS_PER_TRIAL: i32 = 2_000;
const MOST_TRIALS: usize = 2_000;

/// The work of all the trials together. Each assumes every group that is left, so its cost grows
/// with the circuit.
const TRIAL_WORK: usize = 30_000_000;
const TRIAL_WORK_PER_NODE: usize = 10;

/// A trial that runs out of conflicts counts as this many more.
const UNDECIDED_TRIAL_PENALTY: usize = 50;

/// Groups of clauses that cannot all hold.
pub(crate) struct UnsatCore {
    /// The numbers of the groups, in ascending order. The goals are groups 0, 1 and so on.
    pub groups: Vec<usize>,
    /// Whether each of them was shown to be needed.
    pub is_minimal: bool,
}

/// Finds a core and makes it as small as the budget allows. Returns `None` if no conflict is found
/// within the budget.
///
/// `group_of` numbers the groups of gates from `goals.len()` up. A gate without one always holds.
pub(crate) fn minimal_core(
    arena: &Arena,
    goals: &[Goal],
    group_of: impl FnMut(NodeId) -> Option<usize>,
    stop: &Stop,
) -> Option<UnsatCore> {
    let mut formula = GroupedFormula::new(arena, goals, group_of, stop);

    let all_groups: Vec<_> = (0..formula.group_count).collect();
    match formula.solve(&all_groups, FIRST_REFUTATION_CONFLICTS) {
        Trial::Refuted { used_groups } => Some(minimise(&mut formula, used_groups, stop)),
        Trial::Satisfiable | Trial::Undecided => None,
    }
}

/// Tries to do without each of the groups, the last first.
fn minimise(formula: &mut GroupedFormula, mut groups: Vec<usize>, stop: &Stop) -> UnsatCore {
    let work_per_trial = formula.node_count * TRIAL_WORK_PER_NODE + 1;
    let mut trials_left = (TRIAL_WORK / work_per_trial).min(MOST_TRIALS);
    let mut is_minimal = true;

    for candidate in groups.clone().into_iter().rev() {
        // An earlier trial may have dropped it together with its own candidate.
        let Ok(place) = groups.binary_search(&candidate) else {
            continue;
        };
        if trials_left == 0 || stop.check().is_err() {
            is_minimal = false;
            break;
        }
        trials_left -= 1;

        let mut others = groups.clone();
        others.remove(place);
        match formula.solve(&others, CONFLICTS_PER_TRIAL) {
            Trial::Refuted { used_groups } => groups = used_groups,
            Trial::Satisfiable => {}
            Trial::Undecided => {
                is_minimal = false;
                trials_left = trials_left.saturating_sub(UNDECIDED_TRIAL_PENALTY);
            }
        }
    }
    UnsatCore { groups, is_minimal }
}

/// What the solver says of some groups.
enum Trial {
    Refuted { used_groups: Vec<usize> },
    Satisfiable,
    Undecided,
}

/// A solver that holds the goals and the clauses of their cones, each under its group's selector.
struct GroupedFormula {
    solver: CaDiCal,
    /// The selector of group 0. The others follow it.
    first_selector: i32,
    group_count: usize,
    node_count: usize,
}

impl GroupedFormula {
    fn new(
        arena: &Arena,
        goals: &[Goal],
        mut group_of: impl FnMut(NodeId) -> Option<usize>,
        stop: &Stop,
    ) -> Self {
        let encoding = Tseitin::new(arena, goals.iter().map(|goal| goal.node));
        let mut groups = Vec::new();
        for node in encoding.nodes() {
            let is_gate = arena.node(node).is_gate();
            groups.push(if is_gate { group_of(node) } else { None });
        }

        let last_group = groups.iter().flatten().max();
        let mut formula = Self {
            solver: quiet_solver(stop),
            first_selector: encoding.variable_count() + 1,
            group_count: last_group.map_or(goals.len(), |last| last + 1),
            node_count: groups.len(),
        };
        let variable_count = formula.selector(formula.group_count);
        formula.solver.declare_more_variables(variable_count);

        for (node, group) in encoding.nodes().zip(groups) {
            for clause in encoding.clauses(node) {
                formula.add(&clause, group);
            }
        }
        for (group, &goal) in goals.iter().enumerate() {
            formula.add(&[encoding.literal(goal)], Some(group));
        }
        formula
    }

    fn selector(&self, group: usize) -> i32 {
        self.first_selector + group as i32
    }

    fn add(&mut self, clause: &[i32], group: Option<usize>) {
        for &literal in clause {
            self.solver.add(literal);
        }
        if let Some(group) = group {
            self.solver.add(-self.selector(group));
        }
        self.solver.add(0);
    }

    /// Solves with only these groups switched on.
    fn solve(&mut self, groups: &[usize], conflicts: i32) -> Trial {
        for &group in groups {
            self.solver.assume(self.selector(group));
        }
        self.solver.limit("conflicts", conflicts);

        match self.solver.solve() {
            Status::UNSATISFIABLE => {
                let mut used_groups = groups.to_vec();
                used_groups.retain(|&group| self.solver.failed(self.selector(group)));
                Trial::Refuted { used_groups }
            }
            Status::SATISFIABLE => Trial::Satisfiable,
            Status::UNKNOWN => Trial::Undecided,
        }
    }
}
