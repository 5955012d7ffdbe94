//! Simplifies monomials by what their literals imply about each other.
//!
//! The sum and the carry of a half adder are never both 1, so a monomial that has both is zero.
//! Left alone, it would grow at every step until its factors met. Simulation suggests such pairs,
//! and a short search proves each.

use rustc_hash::FxHashMap;

use super::polynomial::Monomial;
use super::signatures::Signatures;
use crate::engine::graph::{Graph, Lit, Var};
use crate::engine::search::{Solution, Solver};
use crate::engine::settings::Settings;

// What one search may see and spend.
const MOST_GATES: usize = 40;
const MOST_CONFLICTS: u64 = 20;

/// Knows which pairs of literals exclude each other.
pub(super) struct Exclusions<'a> {
    graph: &'a Graph,
    signatures: Signatures<16>,
    solver: Solver<'a>,
    /// For each pair that the solver was asked about, whether it proved them exclusive.
    answers: FxHashMap<[Lit; 2], bool>,
}

impl<'a> Exclusions<'a> {
    pub fn new(graph: &'a Graph, settings: &'a Settings) -> Self {
        Self {
            graph,
            signatures: Signatures::of(graph, settings.seed),
            solver: Solver::with_most_gates(settings, MOST_GATES),
            answers: FxHashMap::default(),
        }
    }

    /// The propagations of all the searches so far.
    pub fn work(&self) -> u64 {
        self.solver.work()
    }

    /// The monomial without the literals that others in it imply, or `None` if it is zero. Only
    /// the pairs with one of the `fresh` vertices are looked at.
    pub fn simplify(&mut self, mut monomial: Monomial, fresh: &[Var]) -> Option<Monomial> {
        for &var in fresh {
            let Some(&lit) = monomial.iter().find(|lit| lit.var() == var) else {
                continue;
            };

            for place in (0..monomial.len()).rev() {
                let other = monomial[place];
                if other == lit {
                    continue;
                }

                if self.exclude(lit, other) {
                    return None;
                } else if self.exclude(lit, !other) {
                    monomial.remove(place);
                } else if self.exclude(!lit, other) {
                    monomial.retain(|kept| *kept != lit);
                    break;
                }
            }
        }
        Some(monomial)
    }

    /// Whether the two are known never to be true together.
    #[inline]
    fn exclude(&mut self, a: Lit, b: Lit) -> bool {
        if self.signatures.overlap(a, b) {
            return false;
        }

        let pair = [a.min(b), a.max(b)];
        *self.answers.entry(pair).or_insert_with(|| {
            let solution = self.solver.solve(self.graph, &pair, MOST_CONFLICTS);
            self.solver.recycle(self.graph);
            matches!(solution, Solution::Unsatisfiable)
        })
    }
}
