//! The solver's main loop, which answers one question under assumptions.

use super::variable::{Truth, VarState, unassign};
use super::{Solver, UNLIMITED, delete_from_proof};
use crate::engine::graph::{Graph, Lit, Vertex};
use crate::support::budget::Limit;

/// The shortest run between two restarts, in conflicts.
const RESTART_INTERVAL: u64 = 100;

const CONFLICTS_BETWEEN_STOP_CHECKS: u64 = 256;

/// A search of more propagations than this leaves activity far and wide, which would draw the next
/// search away from its own gates.
const LONG_SEARCH: u64 = 10_000;

/// Masking waits until the question has cost a fair part of what masking will: one propagation for
/// this many of the vertices that it is expected to visit.
const MASKING_DELAY_DIVISOR: u64 = 32;

/// Walking this many vertices of a cone counts as one propagation.
const VERTICES_PER_PROPAGATION: u64 = 8;

/// The solver's answer to whether some literals can all be true.
pub(in crate::engine) enum Solution {
    Satisfiable(Model),
    Unsatisfiable,
    Unknown(Limit),
}

/// Values for the inputs that matter. The others may be anything.
pub(in crate::engine) type Model = Vec<InputValue>;

#[derive(Clone, Copy)]
pub(in crate::engine) struct InputValue {
    /// The input's position in an assignment.
    pub position: u32,
    pub value: bool,
}

/// When to restart. Every second run is twice as long, every fourth four times, and so on.
struct Restarts {
    run: u64,
    /// The number of conflicts at which this run ends.
    due_at: u64,
}

impl Restarts {
    const FIRST: Self = Self {
        run: 1,
        due_at: RESTART_INTERVAL,
    };

    fn start_next_run(&mut self, conflicts: u64) {
        self.run += 1;
        self.due_at = conflicts + RESTART_INTERVAL * (1 << self.run.trailing_zeros());
    }
}

impl Solver<'_> {
    /// Decides whether the assumptions can all be true. None of them may be a constant.
    pub fn solve(&mut self, graph: &Graph, assumptions: &[Lit], most_conflicts: u64) -> Solution {
        self.grow(graph.len());

        let work_before = self.work;
        let solution = self.search(graph, assumptions, most_conflicts);

        self.backjump(0);
        self.unmask();
        self.frontier.clear();
        if self.work - work_before > LONG_SEARCH {
            self.frontier.forget_activity();
        }

        if let Some(proof) = self.proof
            && matches!(solution, Solution::Unsatisfiable)
        {
            proof.add(assumptions.iter().map(|&lit| graph.proof_literal(!lit)));
        }
        solution
    }

    fn grow(&mut self, variables: usize) {
        self.truths.resize(2 * variables, Truth::Open);
        self.states.resize(variables, VarState::FRESH);
        self.clauses.grow(variables);
        self.frontier.grow(variables);
    }

    /// The assumptions are the first decisions, one at each level.
    fn search(&mut self, graph: &Graph, assumptions: &[Lit], most_conflicts: u64) -> Solution {
        let mut conflicts = 0;
        let mut restarts = Restarts::FIRST;

        let masking_size = (self.active.len() + self.last_cone_size) as u64;
        let mask_after = self.work + masking_size / MASKING_DELAY_DIVISOR;
        let mut may_mask = self.most_active == UNLIMITED;

        loop {
            if let Err(conflict) = self.propagate(graph) {
                // The circuit alone has no conflict, so one before any choice is the assumptions'.
                if self.level() as usize <= assumptions.len() {
                    return Solution::Unsatisfiable;
                }
                self.learn(graph, conflict);

                conflicts += 1;
                if conflicts % CONFLICTS_BETWEEN_STOP_CHECKS == 0
                    && let Err(limit) = self.stop.check()
                {
                    return Solution::Unknown(limit);
                }
            } else if conflicts > most_conflicts {
                return Solution::Unknown(Limit::Budget);
            } else if may_mask && self.work > mask_after {
                may_mask = false;
                self.backjump(0);
                self.mask_outside_cone(graph, assumptions);
            } else if conflicts >= restarts.due_at {
                restarts.start_next_run(conflicts);
                self.restart(graph);
            } else if let Some(&assumed) = assumptions.get(self.level() as usize) {
                if self.truth(assumed) == Truth::False {
                    return Solution::Unsatisfiable;
                }
                self.decide(assumed);
            } else if let Some(choice) = self.choose() {
                self.decide(choice);
            } else {
                return Solution::Satisfiable(self.model(graph));
            }
        }
    }

    fn restart(&mut self, graph: &Graph) {
        self.backjump(0);
        self.clauses
            .reduce(|clause| delete_from_proof(self.proof, graph, clause));
    }

    /// The inputs that have values. When no gate needs a reason, these are enough.
    fn model(&self, graph: &Graph) -> Model {
        let mut model = Model::new();
        for lit in &self.trail {
            if let Vertex::Input(position) = graph.vertex(lit.var()) {
                let value = !lit.is_negated();
                model.push(InputValue { position, value });
            }
        }
        model
    }

    /// Keeps propagation out of the active gates that the question does not depend on.
    fn mask_outside_cone(&mut self, graph: &Graph, assumptions: &[Lit]) {
        let states = &mut self.states;
        for assumed in assumptions {
            graph.collect_cone(assumed.var(), &mut self.seen, |var| {
                !std::mem::replace(&mut states[var.index()].is_seen, true)
            });
        }
        self.last_cone_size = self.seen.len();
        self.work += self.last_cone_size as u64 / VERTICES_PER_PROPAGATION;

        for &var in &self.active {
            let lit = Lit::of(var);
            if !states[var.index()].is_seen && self.truths[lit.index()] == Truth::Open {
                self.truths[lit.index()] = Truth::True;
                self.truths[(!lit).index()] = Truth::True;
                self.masked.push(var);
            }
        }

        self.clear_seen();
    }

    fn unmask(&mut self) {
        for var in self.masked.drain(..) {
            unassign(&mut self.truths, Lit::of(var));
        }
    }
}
