//! The solver's main loop, which answers one question under assumptions.

use std::sync::atomic::Ordering;

use super::variable::{Truth, VarState};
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

/// What was learnt in a search of fewer conflicts is quicker to learn again than to share.
const FEWEST_CONFLICTS_TO_SHARE: usize = 20;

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

/// How long a search may go on. A conflict takes a hundred times longer in a large cone than in a
/// small one, so neither measure would do alone.
#[derive(Clone, Copy, Debug)]
pub(in crate::engine) struct Allowance {
    pub conflicts: u64,
    pub propagations: u64,
}

impl Allowance {
    pub const fn of_conflicts(conflicts: u64) -> Self {
        Self {
            conflicts,
            propagations: u64::MAX,
        }
    }

    pub fn divided_by(self, divisor: u64) -> Self {
        Self {
            conflicts: self.conflicts / divisor,
            propagations: self.propagations / divisor,
        }
    }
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
        let learnt_before = self.learnt_count();
        let solution = self.search(graph, assumptions, most_conflicts);

        self.backjump(0);
        self.unmask();
        self.frontier.clear();
        if self.work - work_before > LONG_SEARCH {
            self.frontier.forget_activity();
        }

        let has_learnt_much =
            self.learnt_count().abs_diff(learnt_before) >= FEWEST_CONFLICTS_TO_SHARE;
        match &mut self.member {
            Some(member) if has_learnt_much => {
                if matches!(solution, Solution::Unsatisfiable) {
                    let refutation: Vec<Lit> = assumptions.iter().map(|&lit| !lit).collect();
                    member.note_learnt(&refutation, 1);
                }
                member.send();
            }
            Some(member) => member.forget_unsent(),
            None => {}
        }

        if let Some(proof) = self.proof
            && matches!(solution, Solution::Unsatisfiable)
        {
            proof.add(assumptions.iter().map(|&lit| graph.proof_literal(!lit)));
        }
        solution
    }

    /// As [`Solver::solve`], but it also gives up after this many propagations.
    pub fn solve_within(
        &mut self,
        graph: &Graph,
        assumptions: &[Lit],
        allowance: Allowance,
    ) -> Solution {
        self.work_limit = self.work.saturating_add(allowance.propagations);
        let solution = self.solve(graph, assumptions, allowance.conflicts);
        self.work_limit = u64::MAX;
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
            } else if conflicts > most_conflicts
                || self.work > self.work_limit
                || self.is_overtaken()
            {
                return Solution::Unknown(Limit::Budget);
            } else if may_mask && self.work > mask_after {
                may_mask = false;
                self.backjump(0);
                self.mask_outside_cone(graph, assumptions);
                self.receive();
            } else if conflicts >= restarts.due_at {
                restarts.start_next_run(conflicts);
                self.restart(graph);
                if !may_mask {
                    self.exchange_clauses();
                }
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

    pub fn is_overtaken(&self) -> bool {
        self.is_overtaken
            .is_some_and(|flag| flag.load(Ordering::Relaxed))
    }

    fn exchange_clauses(&mut self) {
        if let Some(member) = &mut self.member {
            member.send();
        }
        self.receive();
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
}
