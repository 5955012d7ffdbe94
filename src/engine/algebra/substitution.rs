//! The two ways to change a polynomial and keep its value: putting a block's leaves in place of
//! its outputs, and changing the phase of a vertex.
//!
//! A substitution is worked out apart from the polynomial, so that it can be judged by its growth
//! and then dropped.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::blocks::Block;
use super::coefficient::Coefficient;
use super::polynomial::{Monomial, Polynomial, Term, TermId};
use super::table::{Product, Table};
use super::vanishing::Exclusions;
use crate::engine::graph::{Lit, Var};
use crate::support::budget::{Budget, Limit};

/// Terms whose monomials are all different.
type Sum = FxHashMap<Monomial, Coefficient>;

/// Some terms of a polynomial, and others of the same value.
pub(super) struct Substitution {
    old_terms: Vec<TermId>,
    new_terms: Sum,
}

impl Substitution {
    /// Replaces the terms that have an output of the block.
    pub fn of_block(
        block: &Block,
        polynomial: &mut Polynomial,
        exclusions: &mut Exclusions,
        budget: &mut Budget,
    ) -> Result<Self, Limit> {
        let mut old_terms = Vec::new();
        for output in &block.outputs {
            old_terms.extend(polynomial.terms_with(output.var));
        }
        old_terms.sort_unstable();
        old_terms.dedup();

        choose_free_phases(block, polynomial);
        let phases = block.leaves.iter().map(|&leaf| polynomial.phase(leaf));
        let phases: SmallVec<[Lit; 6]> = phases.collect();

        let mut expansions: FxHashMap<Table, SmallVec<[Product; 8]>> = FxHashMap::default();
        let mut expanded = Sum::default();
        for &id in &old_terms {
            let term = polynomial.term(id);
            let (table, outside) = split(&term.monomial, block);
            let products = expansions
                .entry(table)
                .or_insert_with(|| expand(table, &phases));
            budget.spend(products.len() * cost(&term.monomial))?;

            for product in products.iter() {
                let monomial = multiply(&outside, &phases, product.variables);
                *expanded.entry(monomial).or_default() +=
                    term.coefficient.times(product.coefficient);
            }
        }

        let new_terms = simplify(expanded, &block.leaves, exclusions, budget)?;
        Ok(Self {
            old_terms,
            new_terms,
        })
    }

    /// By how many terms it would make the polynomial longer.
    pub fn growth(&self, polynomial: &Polynomial) -> i64 {
        let mut growth = -(self.old_terms.len() as i64);
        for (monomial, &coefficient) in &self.new_terms {
            match polynomial.coefficient(monomial) {
                None => growth += 1,
                Some(present) if present.cancels(coefficient) => growth -= 1,
                Some(_) => {}
            }
        }
        growth
    }

    /// Also adds to `touched` the vertices of all the terms that come or go.
    pub fn apply(self, polynomial: &mut Polynomial, touched: &mut Vec<Var>) {
        for id in self.old_terms {
            let term = polynomial.remove(id);
            touched.extend(term.monomial.iter().map(|lit| lit.var()));
        }
        for (monomial, coefficient) in self.new_terms {
            touched.extend(monomial.iter().map(|lit| lit.var()));
            polynomial.add(monomial, coefficient);
        }
    }
}

/// Writes `x` as `1 - !x` in every term, if that makes the polynomial shorter. A chain of ORs then
/// becomes one monomial. Adds to `touched` as [`Substitution::apply`] does.
pub(super) fn flip_if_shorter(
    var: Var,
    polynomial: &mut Polynomial,
    exclusions: &mut Exclusions,
    touched: &mut Vec<Var>,
    budget: &mut Budget,
) -> Result<(), Limit> {
    let ids = polynomial.terms_with(var).to_vec();

    // Each term stays, and adds itself without the vertex.
    let mut growth = 0_i64;
    for (done, &id) in ids.iter().enumerate() {
        if growth >= (ids.len() - done) as i64 {
            break;
        }
        let term = polynomial.term(id);
        budget.spend(cost(&term.monomial))?;
        match polynomial.coefficient(&without(&term.monomial, var)) {
            None => growth += 1,
            Some(present) if present.cancels(term.coefficient) => growth -= 1,
            Some(_) => {}
        }
    }
    if growth >= 0 {
        return Ok(());
    }

    let terms: Vec<Term> = ids.into_iter().map(|id| polynomial.remove(id)).collect();
    let flipped = !polynomial.phase(var);
    polynomial.set_phase(flipped);

    for term in terms {
        touched.extend(term.monomial.iter().map(|lit| lit.var()));
        let rest = without(&term.monomial, var);
        if let Some(monomial) = exclusions.simplify(multiply(&rest, &[flipped], 1), &[var]) {
            polynomial.add(monomial, term.coefficient.times(-1));
        }
        polynomial.add(rest, term.coefficient);
    }
    Ok(())
}

/// A leaf that is not yet in the polynomial may take the phase that gives the fewest terms.
fn choose_free_phases(block: &Block, polynomial: &mut Polynomial) {
    let phases = block.leaves.iter().map(|&leaf| polynomial.phase(leaf));
    let mut phases: SmallVec<[Lit; 6]> = phases.collect();
    let length = |phases: &[Lit], polynomial: &Polynomial| -> usize {
        let lengths = block.outputs.iter().map(|output| {
            let table = output.table.signed_like(polynomial.phase(output.var));
            polynomial.occurrences(output.var) * expand(table, phases).len()
        });
        lengths.sum()
    };

    let mut shortest = None;
    for (index, &leaf) in block.leaves.iter().enumerate() {
        if polynomial.occurrences(leaf) > 0 {
            continue;
        }
        let before = *shortest.get_or_insert_with(|| length(&phases, polynomial));

        phases[index] = !phases[index];
        let after = length(&phases, polynomial);
        if after < before {
            shortest = Some(after);
            polynomial.set_phase(phases[index]);
        } else {
            phases[index] = !phases[index];
        }
    }
}

/// The product of the literals that belong to the block, as a table, and the other literals.
fn split(monomial: &[Lit], block: &Block) -> (Table, Monomial) {
    let mut table = Table::TRUE;
    let mut outside = Monomial::new();

    for &lit in monomial {
        let var = lit.var();
        if let Some(output) = block.outputs.iter().find(|output| output.var == var) {
            table = table & output.table.signed_like(lit);
        } else if let Some(index) = block.leaves.iter().position(|&leaf| leaf == var) {
            table = table & Table::variable(index).signed_like(lit);
        } else {
            outside.push(lit);
        }
    }
    (table, outside)
}

/// The polynomial of a table in these literals of its leaves.
fn expand(mut table: Table, phases: &[Lit]) -> SmallVec<[Product; 8]> {
    for (index, phase) in phases.iter().enumerate() {
        if phase.is_negated() {
            table = table.flip(index);
        }
    }
    table.polynomial(phases.len())
}

/// The monomial times each of the `factors` whose bit is set in `chosen`. It has none of them yet.
fn multiply(monomial: &[Lit], factors: &[Lit], chosen: u8) -> Monomial {
    let mut product = Monomial::with_capacity(monomial.len() + chosen.count_ones() as usize);
    let mut rest = monomial.iter().copied().peekable();

    for (index, &factor) in factors.iter().enumerate() {
        if chosen >> index & 1 == 1 {
            while let Some(lit) = rest.next_if(|&lit| lit < factor) {
                product.push(lit);
            }
            product.push(factor);
        }
    }
    product.extend(rest);
    product
}

fn without(monomial: &[Lit], var: Var) -> Monomial {
    let others = monomial.iter().filter(|lit| lit.var() != var);
    others.copied().collect()
}

fn simplify(
    terms: Sum,
    fresh: &[Var],
    exclusions: &mut Exclusions,
    budget: &mut Budget,
) -> Result<Sum, Limit> {
    let mut simplified = Sum::default();
    for (monomial, coefficient) in terms {
        if coefficient.is_zero() {
            continue;
        }

        let work_before = exclusions.work();
        if let Some(monomial) = exclusions.simplify(monomial, fresh) {
            *simplified.entry(monomial).or_default() += coefficient;
        }
        budget.spend(1 + (exclusions.work() - work_before) as usize)?;
    }

    simplified.retain(|_, coefficient| !coefficient.is_zero());
    Ok(simplified)
}

/// The steps that making or finding a monomial is charged.
fn cost(monomial: &[Lit]) -> usize {
    1 + monomial.len() / 4
}
