//! Copies what CaDiCaL derives into the proof, in the proof's own variables.

use std::cell::RefCell;
use std::rc::Rc;

use cadical_sys::ProofTracer;
use rustc_hash::FxHashSet;

use super::proof::Proof;

pub(super) struct Tracer {
    pub proof: Proof,
    /// The proof's variable for each of CaDiCaL's, from 1.
    pub variables: Rc<RefCell<Vec<i32>>>,
    /// The clauses that may leave the proof. Original ones are definitions that others rely on,
    /// and eliminated ones may be brought back.
    pub deletable: FxHashSet<i64>,
}

impl Tracer {
    fn write(&self, is_deletion: bool, clause: &[i32]) {
        let variables = self.variables.borrow();
        self.proof.write(
            is_deletion,
            clause
                .iter()
                .map(|literal| literal.signum() * variables[literal.unsigned_abs() as usize - 1]),
        );
    }
}

impl ProofTracer for Tracer {
    fn add_derived_clause(&mut self, id: i64, _: bool, _: i32, clause: &[i32], _: &[i64]) {
        self.deletable.extend((clause.len() > 2).then_some(id));
        self.write(false, clause);
    }

    fn delete_clause(&mut self, id: i64, _: bool, clause: &[i32]) {
        if self.deletable.remove(&id) {
            self.write(true, clause);
        }
    }

    fn weaken_minus(&mut self, id: i64, _: &[i32]) {
        self.deletable.remove(&id);
    }

    fn add_assumption_clause(&mut self, _: i64, clause: &[i32], _: &[i64]) {
        self.write(false, clause);
    }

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
