//! A polynomial over the vertices of a graph, with an index of the terms that each occurs in.
//!
//! A vertex is 0 or 1, so it has no powers. It occurs either always plain or always negated, which
//! is its phase. For given phases, a function of independent vertices has just one polynomial.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use hashbrown::hash_table::Entry;
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use super::coefficient::Coefficient;
use crate::engine::graph::{Lit, Var};
use crate::support::index::index_type;

/// A product of literals, which are in ascending order.
pub(super) type Monomial = SmallVec<[Lit; 4]>;

index_type! {
    /// The place of a term. It is used again once that term is gone.
    TermId
}

/// A monomial with its coefficient, which is zero only in a free place.
#[derive(Default)]
pub(super) struct Term {
    pub monomial: Monomial,
    pub coefficient: Coefficient,
}

pub(super) struct Polynomial {
    terms: Vec<Term>,
    free_places: Vec<TermId>,
    by_monomial: HashTable<TermId>,
    variables: Vec<Variable>,
    /// How many literals all the monomials have together.
    literal_count: usize,
}

#[derive(Clone, Default)]
struct Variable {
    is_negated: bool,
    occurrences: u32,
    /// The terms that it occurs in, among places that it has left and repeated ones.
    places: Vec<TermId>,
}

impl Polynomial {
    pub fn zero(vertex_count: usize) -> Self {
        Self {
            terms: Vec::new(),
            free_places: Vec::new(),
            by_monomial: HashTable::new(),
            variables: vec![Variable::default(); vertex_count],
            literal_count: 0,
        }
    }

    pub fn term_count(&self) -> usize {
        self.by_monomial.len()
    }

    pub fn literal_count(&self) -> usize {
        self.literal_count
    }

    pub fn term(&self, id: TermId) -> &Term {
        &self.terms[id.index()]
    }

    pub fn terms(&self) -> impl Iterator<Item = &Term> {
        self.terms.iter().filter(|term| !term.coefficient.is_zero())
    }

    /// The literal that stands for the vertex in all monomials.
    pub fn phase(&self, var: Var) -> Lit {
        Lit::of(var).negated_if(self.variables[var.index()].is_negated)
    }

    /// Sets the phase of a vertex that occurs in no term.
    pub fn set_phase(&mut self, lit: Lit) {
        let variable = &mut self.variables[lit.var().index()];
        assert_eq!(variable.occurrences, 0);
        variable.is_negated = lit.is_negated();
    }

    pub fn occurrences(&self, var: Var) -> usize {
        self.variables[var.index()].occurrences as usize
    }

    /// The terms that the vertex occurs in.
    pub fn terms_with(&mut self, var: Var) -> &[TermId] {
        let lit = self.phase(var);
        let variable = &mut self.variables[var.index()];
        if variable.places.len() > variable.occurrences as usize {
            variable.tidy(lit, &self.terms);
        }
        &variable.places
    }

    pub fn coefficient(&self, monomial: &[Lit]) -> Option<Coefficient> {
        let is_it = |&id: &TermId| *self.term(id).monomial == *monomial;
        let id = self.by_monomial.find(hash(monomial), is_it)?;
        Some(self.term(*id).coefficient)
    }

    /// Adds a multiple of a literal of either phase, or of a constant.
    pub fn add_literal(&mut self, lit: Lit, coefficient: Coefficient) {
        let phase = self.phase(lit.var());
        if lit != phase {
            self.add(Monomial::new(), coefficient);
        }
        if !lit.is_constant() {
            let sign = if lit == phase { 1 } else { -1 };
            self.add(Monomial::from_elem(phase, 1), coefficient.times(sign));
        }
    }

    /// Adds a term whose literals are in phase.
    pub fn add(&mut self, monomial: Monomial, coefficient: Coefficient) {
        if coefficient.is_zero() {
            return;
        }

        let terms = &mut self.terms;
        let entry = self.by_monomial.entry(
            hash(&monomial),
            |id| terms[id.index()].monomial == monomial,
            |id| hash(&terms[id.index()].monomial),
        );
        match entry {
            Entry::Occupied(entry) => {
                let id = *entry.get();
                terms[id.index()].coefficient += coefficient;
                if terms[id.index()].coefficient.is_zero() {
                    entry.remove();
                    self.vacate(id);
                }
            }
            Entry::Vacant(entry) => {
                let id = self.free_places.pop().unwrap_or_else(|| {
                    terms.push(Term::default());
                    TermId::new(terms.len() - 1)
                });
                entry.insert(id);
                terms[id.index()] = Term {
                    monomial,
                    coefficient,
                };
                self.index(id);
            }
        }
    }

    pub fn remove(&mut self, id: TermId) -> Term {
        let hash = hash(&self.term(id).monomial);
        if let Ok(entry) = self.by_monomial.find_entry(hash, |&other| other == id) {
            entry.remove();
        }
        self.vacate(id)
    }

    fn index(&mut self, id: TermId) {
        let monomial = &self.terms[id.index()].monomial;
        self.literal_count += monomial.len();

        for &lit in monomial {
            let variable = &mut self.variables[lit.var().index()];
            debug_assert_eq!(variable.is_negated, lit.is_negated());
            variable.occurrences += 1;
            variable.places.push(id);

            let is_mostly_stale = variable.places.len() > 4 * variable.occurrences as usize + 64;
            if is_mostly_stale {
                variable.tidy(lit, &self.terms);
            }
        }
    }

    fn vacate(&mut self, id: TermId) -> Term {
        let term = std::mem::take(&mut self.terms[id.index()]);
        self.free_places.push(id);
        self.literal_count -= term.monomial.len();

        for lit in &term.monomial {
            let variable = &mut self.variables[lit.var().index()];
            variable.occurrences -= 1;
            if variable.occurrences == 0 {
                variable.places = Vec::new();
            }
        }
        term
    }
}

impl Variable {
    /// Leaves one place for each term that has the variable's literal.
    fn tidy(&mut self, lit: Lit, terms: &[Term]) {
        self.places
            .retain(|id| terms[id.index()].monomial.contains(&lit));
        self.places.sort_unstable();
        self.places.dedup();
    }
}

fn hash(monomial: &[Lit]) -> u64 {
    FxBuildHasher.hash_one(monomial)
}
