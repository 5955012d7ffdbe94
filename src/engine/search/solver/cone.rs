//! Keeps a search within the cone of its question.
//!
//! Earlier questions leave gates active and clauses learnt, which would all take part in
//! propagation. Those outside the cone are masked for as long as the question lasts.

use super::Solver;
use super::variable::{Truth, unassign};
use crate::engine::graph::{Graph, Lit, Var};

/// Walking this many vertices of a cone counts as one propagation.
const VERTICES_PER_PROPAGATION: u64 = 8;

impl Solver<'_> {
    /// Whether the variable is in the cone that was walked last.
    pub(super) fn is_in_cone(&self, var: Var) -> bool {
        self.cone_numbers.get(var.index()) == Some(&self.cone_count)
    }

    /// Keeps propagation out of the active gates that the question does not depend on.
    pub(super) fn mask_outside_cone(&mut self, graph: &Graph, assumptions: &[Lit]) {
        self.walk_cone(graph, assumptions);

        for &var in &self.active {
            let lit = Lit::of(var);
            if !self.is_in_cone(var) && self.truths[lit.index()] == Truth::Open {
                self.truths[lit.index()] = Truth::True;
                self.truths[(!lit).index()] = Truth::True;
                self.masked.push(var);
            }
        }
    }

    pub(super) fn unmask(&mut self) {
        for var in self.masked.drain(..) {
            unassign(&mut self.truths, Lit::of(var));
        }
    }

    fn walk_cone(&mut self, graph: &Graph, roots: &[Lit]) {
        self.cone_numbers.resize(graph.len(), 0);
        self.cone_count = self.cone_count.wrapping_add(1);
        if self.cone_count == 0 {
            self.cone_numbers.fill(0);
            self.cone_count = 1;
        }

        for root in roots {
            graph.collect_cone(root.var(), &mut self.seen, |var| {
                let number = &mut self.cone_numbers[var.index()];
                std::mem::replace(number, self.cone_count) != self.cone_count
            });
        }
        self.last_cone_size = self.seen.len();
        self.work += self.last_cone_size as u64 / VERTICES_PER_PROPAGATION;
        self.seen.clear();
    }
}
