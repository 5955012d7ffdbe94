//! Copies what CaDiCaL derives into the proof, in the proof's own variables.

use std::cell::RefCell;
use std::rc::Rc;

use cadical_sys::{CaDiCal, ProofTracer};
use rustc_hash::FxHashSet;

use crate::engine::proof::Proof;

/// The proof's literal for each of CaDiCaL's variables, starting with variable 1. The solver owns
/// its tracer, so the list is shared with whoever declares the variables.
pub(super) type ProofNames = Rc<RefCell<Vec<i32>>>;

/// Makes a new solver write to the proof. Each variable that is declared later must be added to
/// the list that this returns.
pub(super) fn trace_into(proof: &Proof, solver: &mut CaDiCal) -> ProofNames {
    // Factoring would add variables that the proof does not define.
    solver.set("factor", 0);

    let names = ProofNames::default();
    let tracer = Tracer {
        proof: proof.clone(),
        names: Rc::clone(&names),
        deletable: FxHashSet::default(),
    };
    let wants_antecedents = false;
    let wants_final_clauses = false;
    solver.connect_proof_tracer1(tracer, wants_antecedents, wants_final_clauses);
    names
}

struct Tracer {
    proof: Proof,
    names: ProofNames,
    /// The ids of the clauses that may leave the proof. Original ones are definitions that other
    /// engines rely on, and eliminated ones may be brought back.
    deletable: FxHashSet<i64>,
}

impl Tracer {
    fn translate(&self, clause: &[i32]) -> impl Iterator<Item = i32> {
        let names = self.names.borrow();
        clause
            .iter()
            .map(move |literal| literal.signum() * names[literal.unsigned_abs() as usize - 1])
    }
}

impl ProofTracer for Tracer {
    fn add_derived_clause(&mut self, id: i64, _: bool, _: i32, clause: &[i32], _: &[i64]) {
        // A shorter clause may also be one that justifies a merge, so it stays.
        if clause.len() > 2 {
            self.deletable.insert(id);
        }
        self.proof.add(self.translate(clause));
    }

    fn delete_clause(&mut self, id: i64, _: bool, clause: &[i32]) {
        if self.deletable.remove(&id) {
            self.proof.delete(self.translate(clause));
        }
    }

    /// CaDiCaL calls this for a clause that it eliminates.
    fn weaken_minus(&mut self, id: i64, _: &[i32]) {
        self.deletable.remove(&id);
    }

    fn add_assumption_clause(&mut self, _: i64, clause: &[i32], _: &[i64]) {
        self.proof.add(self.translate(clause));
    }

    // The other events have no counterpart in DRAT.
    fn add_original_clause(&mut self, _: i64, _: bool, _: &[i32], _: bool) {}
    fn strengthen(&mut self, _: i64) {}
    fn finalize_clause(&mut self, _: i64, _: &[i32]) {}
    fn add_assumption(&mut self, _: i32) {}
    fn add_constraint(&mut self, _: &[i32]) {}
    fn reset_assumptions(&mut self) {}
    fn conclude_sat(&mut self, _: i32, _: &[i32]) {}
    fn conclude_unsat(&mut self, _: i32, _: &[i64]) {}
    fn conclude_unknown(&mut self, _: &[i32]) {}
}
